"""Short trains for the tests."""

import hump
from hump.model.train import Train, TrainWagon


def train_of(*wagons):
    """Each wagon is (track, mass) or (track, mass, other fields)."""
    return Train(wagons=[TrainWagon(track=w[0], mass_t=w[1], **dict(*w[2:])) for w in wagons])


def at_speed(speed_m_s, name="reference", **fields):
    return hump.Scenario(hump=hump.example_hump(name).replace(humping_speed_m_s=speed_m_s), **fields)


# Light and heavy wagons in turn that part at the last switch: the hardest order for the retarders.
ALTERNATING = train_of((1, 24), (2, 88), (1, 25), (2, 90), (1, 23))

"""A scenario on each kind of route."""

import hump
from hump import Scenario

BRANCHED = hump.example_hump("branched")
_ONE_TRACK = BRANCHED.replace(
    name="One track",
    tracks=[{"number": 7}],
    profile=[slope.replace(tracks=None) for slope in BRANCHED.route(3).profile],
    switches=[],
    curves=[],
    retarders=[BRANCHED.route(3).positions[3].replace(tracks=None)],
)
ROUTES = {
    "three positions": Scenario(hump=BRANCHED, track=11),
    "no position 2": Scenario(hump=BRANCHED, track=22),
    "no position 1": Scenario(hump=BRANCHED, track=1),
    "position 3 alone": Scenario(hump=BRANCHED, track=3),
    "one track": Scenario(hump=_ONE_TRACK, track=7),
}

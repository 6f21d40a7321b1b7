"""The retarders: the braking shares that make each replica leave at its targets."""

import numpy as np

from hump.kernels.lanes import least, load, most, size, some, spread, store, where
from hump.kernels.layout import Block, Route, part
from hump.kernels.motion import advance, first_tied

LOWEST_TARGET_M_S = 0.001
OUT_OF_REACH = 1e9  # J/kg: the target of `free`, and its negative that of `full`
_TOLERANCE = 2e-4  # J/kg: 0.2 mm/s at 1 m/s


@part
def command(block: Block, position: int, speed_m_s: float) -> None:
    """Set a position's targets. An infinite command is `free`, and zero is `full`."""
    wanted = most(speed_m_s + load(block.error_m_s, position), LOWEST_TARGET_M_S)
    target = least(0.5 * wanted * wanted, OUT_OF_REACH) if speed_m_s > 0 else spread(-OUT_OF_REACH)
    store(block.target, position, target)


@part
def drive(route: Route, block: Block, resume: bool) -> None:
    """Roll to the aim point under the block's targets, starting where they differ from the last ones.

    To `resume` from the last shares saves a pass, but lets earlier modes show in the last digits.
    """
    resume = resume and some(load(block.solved, 0) > -np.inf)
    first = np.int64(3)
    for p in range(2, -1, -1):
        if some(load(block.target, p) != load(block.solved, p)):
            first = first_tied(route, p)
        store(block.solved, p, load(block.target, p))
    while first < 3:
        last = first
        while last < 2 and route.exit[last] > route.entry[last + 1]:
            last += 1
        if resume:
            _correct(route, block, first, last)
        else:
            for p in range(first, last + 1):
                store(block.share, p, where(load(block.target, p) < 0, 1, 0))
        _settle(route, block, first, last)
        advance(route, block, route.exit[last], route.entry[last + 1] if last < 2 else len(block.keep))
        first, resume = last + 1, False


@part
def _settle(route: Route, block: Block, first: int, last: int) -> None:
    """Roll through tied positions. Exit energy is linear in the shares, or nearly so in wind."""
    for _ in range(60):
        advance(route, block, route.entry[first], route.exit[last])
        if not _correct(route, block, first, last):
            break
    # A creeping exit is finer than float32 resolves, and must not round to a stop.
    for p in range(first, last + 1):
        share, target, energy = load(block.share, p), load(block.target, p), load(block.energy, route.exit[p])
        met = (share > 0) & (share < 1) & (size(energy - target) < 10 * _TOLERANCE)
        store(block.energy, route.exit[p], where(met, target, energy))


@part
def _correct(route: Route, block: Block, first: int, last: int) -> bool:
    """Solve the linear model for shares within 0..1 by Gauss–Seidel. Says whether any moved."""
    for p in range(first, last + 1):
        store(block.excess, p, load(block.energy, route.exit[p]) - load(block.target, p))
    for sweep in range(500):
        moved = False
        for q in range(first, last + 1):
            share, response = load(block.share, q), load(block.response, (q, q))
            better = least(most(share + load(block.excess, q) / response, 0), 1)
            store(block.share, q, better)
            moved |= some(size(better - share) * response > _TOLERANCE)
            for p in range(first, last + 1):
                store(
                    block.excess, p, load(block.excess, p) - load(block.response, (p, q)) * (better - share)
                )
        if not moved or first == last:
            return moved or sweep > 0
    return True

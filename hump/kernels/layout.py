"""The arrays that the kernels work on, and how they are compiled.

The state is the energy e = v²/2 in J/kg. Replicas lie along the last axis of every array, whose length is a
multiple of LANES.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numba
import numpy as np
from numba.core import event

from hump.kernels import cache
from hump.kernels.store import Store

f32 = np.float32


class _Announcer(event.Listener):
    def on_start(self, _: event.Event) -> None:
        while cache.before_compiling:
            cache.before_compiling.pop()()

    def on_end(self, _: event.Event) -> None:
        pass


event.register("numba:compile", _Announcer())


def _compiled(function: Callable[..., Any], **options: Any) -> Any:
    options |= {"error_model": "numpy", "no_cfunc_wrapper": True}
    return numba.njit(**options)(function)


def kernel(function: Callable[..., Any]) -> Any:
    """An entry from Python, kept on disk once compiled."""
    compiled = _compiled(function, nogil=True)
    ours = str(cache.folder_for(function.__code__.co_filename))
    theirs, numba.config.CACHE_DIR = numba.config.CACHE_DIR, ours  # type: ignore[attr-defined]
    try:
        compiled._cache = Store(function)  # what `cache=True` does, but with our store
    finally:
        numba.config.CACHE_DIR = theirs  # type: ignore[attr-defined]
    return compiled


def inlined(function: Callable[..., Any]) -> Any:
    """A piece that only kernels call. It allocates nothing, so it need not count references to its arrays.

    It is inlined, because passing a Course and a Block costs more than a dozen steps.
    """
    return _compiled(function, no_cpython_wrapper=True, forceinline=True, _nrt=False)


def called(function: Callable[..., Any]) -> Any:
    """Like `inlined`, for a long piece that has many callers: a copy in each would be slow to compile."""
    return _compiled(function, no_cpython_wrapper=True, _nrt=False)


class Air(NamedTuple):
    """The air load Σ Cx(α) S · v_rel², in m⁴/s², as a function of speed."""

    along_m_s: np.float32
    across_m_s: np.float32
    base_m2: np.float32  # Σ Cx S is piecewise linear in α: base + Σ bend · max(α, knot)
    knots_rad: np.ndarray  # those that α can pass
    bends_m2: np.ndarray
    offset: np.float32  # offset + rate · e is a line close to the load; without wind it is the load
    rate: np.float32


class Course(NamedTuple):
    """A route in steps, as one cut meets it. Forces are means over a wagon and a step, in N/kN."""

    node_m: np.ndarray  # [steps + 1]
    slope: np.ndarray  # [step, wagon]: gradient less snow
    bend: np.ndarray  # [step, wagon, element]: per (m/s)²
    brake: np.ndarray  # [position, step, wagon]: at full power
    entry: tuple[int, int, int]  # nodes
    exit: tuple[int, int, int]
    start_energy: np.float32
    gravity: np.float32  # per N/kN, in m/s²
    rotating_mass_t: np.float32
    air_factor: np.float32  # N/kN per unit of air load and per tonne
    air: Air


class Draws(NamedTuple):
    """The random properties of some replicas, as float32."""

    mass_t: np.ndarray  # [wagon, replica]
    resistance_n_kn: np.ndarray  # [wagon, replica]
    bend: np.ndarray  # [wagon, element, replica]; switches first, then curves
    braking: np.ndarray  # [position, replica]
    air: np.ndarray  # [replica]
    exit_error_m_s: np.ndarray  # [position, replica]


class Block(NamedTuple):
    """LANES replicas. A step is e' = keep · e + gain − Σ share · brake − span · air · (load − line)."""

    keep: np.ndarray  # [step, lane]
    gain: np.ndarray
    span_m: np.ndarray  # its length, a little shortened by the drag
    brake: np.ndarray  # [position, step, lane]
    response: np.ndarray  # [p, q, lane]: energy that full power at q takes from the exit of p
    error_m_s: np.ndarray  # [position, lane]
    target: np.ndarray  # [position, lane]: the exit energies asked for
    solved: np.ndarray  # the targets that `share` and `energy` answer
    share: np.ndarray
    excess: np.ndarray  # [position, lane]: exit energy over the target
    braking: np.ndarray  # [position, lane]: the random factor
    air: np.ndarray  # [1, lane]: the cut's deceleration per unit of air load
    load: np.ndarray  # [wagon, lane]: the cut's acceleration per N/kN under this wagon
    bend: np.ndarray  # [wagon and element, lane]: twice that load, times the random factor
    # Few wagons are in a switch or curve at once, so these list them: those of step j start at first_in[j].
    first_in: np.ndarray  # [step + 1]
    row_in: np.ndarray  # of `bend`
    force_in: np.ndarray  # from the course's `bend`
    energy: np.ndarray  # [node, lane]; it runs on below zero past a stop, which keeps it linear
    pushed: np.ndarray  # [node, lane]: 1 until the cut detaches
    any_pushed: np.ndarray  # [node]
    reached: np.ndarray  # [1]: the node up to which the energies answer the solved targets

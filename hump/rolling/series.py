"""A series: replicas of one cut, drawn once and rolled under any number of modes.

Commands are speeds in m/s, [mode, position], where FREE (infinity) and FULL (zero) stand for those words.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property, lru_cache
from itertools import chain
from typing import NamedTuple, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from hump.kernels import roll as roll_kernel
from hump.kernels import thresholds
from hump.kernels.lanes import LANES
from hump.kernels.layout import Course, Draws, f32
from hump.model import Consist, Cut, Route, Scenario, Weather, geometry
from hump.model.cut import check_fits
from hump.rolling import draws
from hump.rolling.course import lay_course
from hump.work import in_threads, thread_count

FREE, FULL = np.inf, 0.0
CHUNK = 16_384  # replicas to a seed and to a task; fixed, so that threads change no number
_PADDING = 128  # a multiple of LANES; fixed, because it decides which bits a replica gets
_KEPT_DRAWS_BYTES = 6e6  # a larger series is drawn again, which costs no more than new memory does
_CHUNKS_AT_A_TIME = 8  # for a thread, since handing work over can take as long as a chunk does
_BATCH_NUMBERS = 4_000_000
_REMEMBERED_WAGON_REPLICAS = 20_000
Outcome = TypeVar("Outcome")


class Rolls(NamedTuple):
    speed_m_s: np.ndarray  # [mode, point, replica]; 0 past a stop
    time_s: np.ndarray  # NaN past a stop
    stop_m: np.ndarray  # [mode, replica]; infinite for one that reaches the aim point
    share: np.ndarray  # [mode, position, replica]: of full braking power
    sums: np.ndarray  # [mode, summed point, speed or time, 3], for `statistics.moments`


class Event(NamedTuple):
    """What can happen to a replica: a kind of `kernels.thresholds`, its place, and an energy in J/kg."""

    kind: int
    place: int
    level: float = 0.0


class Chunk(NamedTuple):
    course: Course
    draws: Draws  # padded to whole blocks of lanes
    size: int

    def roll(self, commands_m_s: ArrayLike, at_m: ArrayLike = (), summed_m: ArrayLike = ()) -> Rolls:
        *each, sums = self.roll_padded(commands_m_s, at_m, summed_m)
        speed, time, stop, share = (part[..., : self.size] for part in each)
        return Rolls(speed, time, stop, share, sums)

    def roll_padded(
        self, commands_m_s: ArrayLike, at_m: ArrayLike, summed_m: ArrayLike, timed_m: float = np.inf
    ) -> Rolls:
        """With the replicas past `size` left in, for another kernel. See the kernel for `timed_m`."""
        commands = np.array(commands_m_s, float, order="C").reshape(-1, 3)
        points_m = np.concatenate([np.ravel(at_m), np.ravel(summed_m)], dtype=float)
        steps = np.searchsorted(self.course.node_m[1:-1], points_m)
        kept = np.size(at_m)
        return Rolls(
            *roll_kernel.roll(
                self.course, self.draws, self.size, commands, points_m, steps, kept, float(timed_m)
            )
        )


class Series:
    def __init__(
        self,
        route: Route,
        consist: Consist,
        weather: Weather,
        replicas: int,
        seed: int,
        stream: Sequence[int] = (),
    ) -> None:
        """Series of one seed are independent if their `stream`s differ."""
        check_fits(consist, route)
        self.route, self.consist, self.weather = route, consist, weather
        self.replicas, self.seed, self.stream = replicas, seed, tuple(stream)
        self.geometry = geometry(consist, route.assumptions)
        self.course = lay_course(route, consist, weather)
        self.factors = draws.RandomFactors(route, consist)
        # These include any absent position, as the kernel has it; `route.positions` are the real ones.
        self.entry_m = self.course.node_m[list(self.course.entry)]
        self.exit_m = self.course.node_m[list(self.course.exit)]
        self.is_nominal = False
        self.with_margin = False  # modes found on it keep the limits with room to spare
        self._chunks: dict[int, Draws] = {}

    @staticmethod
    def of(scenario: Scenario) -> "Series":
        return series_key(scenario).series

    def _sibling(self, replicas: int, **changes: object) -> "Series":
        """The same cut on the same route, which is not laid again."""
        other = object.__new__(Series)
        vars(other).update(vars(self), replicas=replicas, is_nominal=False, with_margin=False, _chunks={})
        vars(other).update(changes)
        vars(other).pop("nominal", None)
        return other

    def with_draws(self, given: Draws) -> "Series":
        """The same cut with replicas of the caller's making."""
        count = len(given.air)
        expected = self.nominal._chunks[0]
        if [part.shape for part in given] != [(*part.shape[:-1], count) for part in expected]:
            raise ValueError("the draws do not have this cut's shape")
        chunks = {}
        for index, first in enumerate(range(0, count, CHUNK)):
            taken = np.minimum(first + np.arange(_padded(min(CHUNK, count - first))), count - 1)
            chunks[index] = Draws(
                *(np.ascontiguousarray(np.take(part, taken, axis=-1), f32) for part in given)
            )
        return self._sibling(count, _chunks=chunks)

    def first(self, count: int) -> "Series":
        """Its first few replicas."""
        count = min(count, self.replicas, CHUNK)
        drawn = Draws(*(np.ascontiguousarray(part[..., : _padded(count)]) for part in self._chunk(0).draws))
        return self._sibling(count, _chunks={0: drawn})

    def fresh(self, replicas: int, stream: Sequence[int], with_margin: bool = False) -> "Series":
        """The same cut with other replicas."""
        return self._sibling(replicas, stream=tuple(stream), with_margin=with_margin)

    @cached_property
    def nominal(self) -> "Series":
        """The one replica with every factor at its mean."""
        return self._sibling(1, is_nominal=True, _chunks={0: draws.nominal(self.route, self.consist, LANES)})

    def _chunk(self, index: int) -> Chunk:
        count = min(CHUNK, self.replicas - index * CHUNK)
        drawn = self._chunks.get(index)
        if drawn is None:
            seed = np.random.SeedSequence(self.seed, spawn_key=(*self.stream, index))
            drawn = self.factors.draw(_padded(count), seed)
            if sum(part.nbytes for part in drawn) / len(drawn.air) * self.replicas <= _KEPT_DRAWS_BYTES:
                self._chunks[index] = drawn
        return Chunk(self.course, drawn, count)

    def over_chunks(self, task: Callable[[Chunk], Outcome]) -> Iterator[Outcome]:
        """The task's outcome for each chunk in turn, worked out on the threads."""
        chunks, count = range(-(-self.replicas // CHUNK)), thread_count()
        size = min(-(-len(chunks) // count), _CHUNKS_AT_A_TIME) if count > 1 else 1
        runs = (chunks[first : first + size] for first in chunks[::size])
        return chain.from_iterable(in_threads(lambda run: [task(self._chunk(index)) for index in run], runs))

    def in_batches(
        self, modes: np.ndarray, task: Callable[[np.ndarray], np.ndarray], each: int
    ) -> np.ndarray:
        """The task over a few modes at a time, where it holds `each` numbers for every mode and replica."""
        size = max(1, _BATCH_NUMBERS // (each * _padded(self.replicas)))
        return np.concatenate([task(modes[first : first + size]) for first in range(0, len(modes), size)])

    def draws(self) -> Draws:
        """All the replicas' properties at once."""
        parts = zip(*self.over_chunks(lambda chunk: chunk.draws), strict=True)
        return Draws(*(_joined(part)[..., : self.replicas] for part in parts))

    def roll(self, commands_m_s: ArrayLike, at_m: ArrayLike = (), summed_m: ArrayLike = ()) -> Rolls:
        """Every replica's speed and time at `at_m`, and only their sums at `summed_m`, which take no memory.

        Modes that share their first commands are quicker next to each other.
        """
        *each, sums = zip(
            *self.over_chunks(lambda chunk: chunk.roll(commands_m_s, at_m, summed_m)), strict=True
        )
        speed, time, stop, share = map(_joined, each)
        return Rolls(speed, time, stop, share, np.sum(sums, axis=0))

    def safe_commands(self, commands_m_s: ArrayLike, position: int, events: Sequence[Event]) -> np.ndarray:
        """The lowest and highest command of `position` without the event: [line, event, 2, replica].

        The commands are [line, position], or [line, event, position]; that of `position` is passed over.
        """
        given = np.asarray(commands_m_s, float)
        commands = np.empty((len(given), len(events), 3))
        commands[:] = given.reshape(len(given), -1, 3)
        kinds, places, levels = zip(*events, strict=True)
        table = np.array(kinds, np.int64), np.array(places, np.int64), np.array(levels, float)

        def of_chunk(chunk: Chunk) -> np.ndarray:
            safe = thresholds.safe_commands(self.course, chunk.draws, commands, position, *table)
            return safe[..., : chunk.size]

        return _joined(list(self.over_chunks(of_chunk)))


class SeriesKey(NamedTuple):
    """The part of a scenario that decides its replicas."""

    route: Route
    cut: Cut
    weather: Weather
    replicas: int
    seed: int

    @property
    def series(self) -> Series:
        """Small ones are remembered, since a slider changes only the mode."""
        small = self.replicas * self.cut.wagons <= _REMEMBERED_WAGON_REPLICAS
        return (_remembered if small else _remembered.__wrapped__)(self)


def series_key(scenario: Scenario) -> SeriesKey:
    return SeriesKey(scenario.route, scenario.cut, scenario.weather, scenario.replicas, scenario.seed)


@lru_cache(128)
def _remembered(key: SeriesKey) -> Series:
    return Series(key.route, key.cut.consist, key.weather, key.replicas, key.seed)


def _padded(count: int) -> int:
    return -(-count // _PADDING) * _PADDING


def _joined(parts: Sequence[np.ndarray]) -> np.ndarray:
    return parts[0] if len(parts) == 1 else np.concatenate(parts, axis=-1)

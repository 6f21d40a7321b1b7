"""Plans of experiments, full and fractional, and the terms of their polynomials."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, reduce
from itertools import combinations, product
from math import prod
from numbers import Real
from operator import xor
from typing import Any

from hump.text import Text

Term = tuple[int, ...]  # the factors multiplied, counted from 0: () is the constant, and (0, 0) is x1²


def term_key(term: Term) -> str:
    """`1`, `x1`, `x1x2` or `x1^2`."""
    return "".join(f"x{k + 1}" + "^2" * (term.count(k) == 2) for k in sorted(set(term))) or "1"


def term_label(term: Term) -> Text:
    if not term:
        return Text("studies.constant")
    first, *rest = (Text("studies.x", number=factor + 1) for factor in term)
    if len(set(term)) < len(term):
        return Text("studies.square", factor=first)
    return reduce(lambda left, right: Text("studies.product", left=left, right=right), rest, first)


def coded(levels: Sequence[Any]) -> list[float]:
    """From −1 to 1: numbers in proportion to their size, and words evenly in the order given."""
    places = list(levels if all(isinstance(level, Real) for level in levels) else range(len(levels)))
    return [round(2 * (place - min(places)) / (max(places) - min(places)) - 1, 12) for place in places]


@dataclass(frozen=True)
class Plan:
    """All combinations of the levels; each generator makes one of the last factors a product of others."""

    levels: tuple[tuple[Any, ...], ...]
    generators: tuple[Term, ...] = ()

    @property
    def free(self) -> int:
        """How many factors are no products of others."""
        return len(self.levels) - len(self.generators)

    @property
    def size(self) -> int:
        return prod(map(len, self.levels[: self.free]))

    @property
    def coded(self) -> list[tuple[float, ...]]:
        """[point, factor]"""
        return [
            (*row, *(prod(row[factor] for factor in generator) for generator in self.generators))
            for row in product(*map(coded, self.levels[: self.free]))
        ]

    @property
    def points(self) -> list[tuple[Any, ...]]:
        by_code = [dict(zip(coded(levels), levels, strict=True)) for levels in self.levels]
        return [tuple(level[x] for level, x in zip(by_code, row, strict=True)) for row in self.coded]

    @property
    def words(self) -> list[Term]:
        """The defining relation: the products that equal 1 at every point."""
        generated = [frozenset((*word, self.free + k)) for k, word in enumerate(self.generators)]
        return [
            tuple(sorted(reduce(xor, some)))
            for count in range(1, len(generated) + 1)
            for some in combinations(generated, count)
        ]

    @property
    def resolution(self) -> int | None:
        return min(map(len, self.words), default=None)

    def aliases(self, term: Term) -> list[Term]:
        """The effects that the plan cannot tell from this one, the simplest first."""
        return sorted((tuple(sorted(set(term) ^ set(word))) for word in self.words), key=_simplest)

    @property
    def terms(self) -> list[Term]:
        """The second-degree polynomial as far as the plan shows it: of aliased terms, only the simplest."""
        factors = range(len(self.levels))
        linear = [term for degree in range(3) for term in combinations(factors, degree)]
        distinct = [term for term in linear if term == min([term, *self.aliases(term)], key=_simplest)]
        return distinct + [(factor, factor) for factor in factors if len(self.levels[factor]) > 2]


def _simplest(term: Term) -> tuple[int, Term]:
    return len(term), term


def largest_fraction(factors: int) -> int:
    """The largest p for which a 2^(k−p) plan still tells every factor from every other."""
    return factors - factors.bit_length()


@cache
def best_generators(factors: int, fraction: int) -> tuple[Term, ...]:
    """For the 2^(k−p) plan of minimum aberration: the one with the fewest short words."""
    free = range(factors - fraction)
    products = [term for degree in range(2, len(free) + 1) for term in combinations(free, degree)]
    return max(
        combinations(products, fraction),
        key=lambda generators: sorted(map(len, Plan(((-1, 1),) * factors, generators).words)),
    )

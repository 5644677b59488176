"""A class's keys, indexed by their value."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Mapping
from contextlib import suppress
from functools import cache

from checks.errors import InputError
from checks.formulas.tree import Value
from checks.solution import solve
from marking.marker.tolerance import TypedNumber
from problems.problem import Problem
from problems.set_values import read_setting

#: How many keys are tried on each side of an answer. It bounds the work, whatever the class size.
_NEAREST_KEYS = 40
#: Careless numbers are taken to fall evenly over this range, as a share of the value.
_SCATTER = 1.0

Givens = Mapping[str, str]


class Keys:
    """Every variant's numeric keys, and for each step the variants in the order of their keys."""

    def __init__(self, problem: Problem, variants: Mapping[int, Givens]) -> None:
        self.problem, self.variants = problem, variants
        nodes = problem.graph.nodes.values()
        self.steps = [node for node in nodes if node.asked and node.kind.is_quantity]
        self.place = {step.id: place for place, step in enumerate(self.steps)}
        # Reading the givens is nine tenths of restoring a variant, and a class repeats them.
        self._read = cache(lambda *given: read_setting(problem.graph, problem.givens, *given)[1])
        self.of: dict[int, list[float]] = {}
        for variant, givens in variants.items():
            with suppress(InputError):
                values = solve(problem.graph, self.inputs(givens)).values
                self.of[variant] = [float(values[step.id]) for step in self.steps]
        self._index: dict[str, tuple[list[float], list[int]]] = {}

    def inputs(self, givens: Givens) -> dict[str, Value]:
        """The values of these givens. One that a corrected problem added takes its default."""
        values: dict[str, Value] = {}
        for name, given in self.problem.givens.items():
            values |= self._read(name, givens.get(name, given.default))
        return values

    def key(self, variant: int, step: str) -> float:
        return self.of[variant][self.place[step]]

    def index(self, step: str) -> tuple[list[float], list[int]]:
        if step not in self._index:
            order = sorted(self.of, key=lambda variant: self.key(variant, step))
            self._index[step] = [self.key(variant, step) for variant in order], order
        return self._index[step]

    def nearest(self, step: str, answer: TypedNumber) -> Iterator[int]:
        keys, order = self.index(step)
        middle = bisect_left(keys, answer.value)
        near = range(max(middle - _NEAREST_KEYS, 0), min(middle + _NEAREST_KEYS, len(keys)))
        return (order[place] for place in near if answer.matches(keys[place]))

    def chance(self, step: str, answer: TypedNumber, key: float) -> float:
        """The chance that a wrong answer lands this near the key by luck.

        It is high if many variants have much the same key.
        """
        low, high = answer.precision
        reach = max(abs(key - answer.value) * (1 + 1e-9), (high - low) / 2)
        keys, _ = self.index(step)
        as_near = bisect_right(keys, answer.value + reach) - bisect_left(keys, answer.value - reach)
        by_scatter = 2 * reach / abs(answer.value) / _SCATTER if answer.value else 1
        return min(max((as_near - 1) / len(keys), by_scatter, 1e-4), 1)

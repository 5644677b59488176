"""A student's working, as far as their answers show it, and what each step gives from it."""

import math
from collections.abc import Iterable, Iterator, Sequence
from enum import IntEnum
from itertools import chain, combinations, islice, product
from typing import Any, NamedTuple

from checks.formulas.compile import UNDEFINED
from checks.formulas.tree import Value
from checks.nodes import Node
from checks.solution import Solution, accepted_alternatives
from marking.marker.matching import Answer, Span
from marking.marker.routes import Route, Routes

#: The search is bounded by these, so that the time to mark grows only with the number of steps.
MAX_MIXES = 96
MAX_CARRIED = 5
MAX_HIDDEN_DIGIT_SEARCHES = 8
_BISECTIONS = 24


class Standing(IntEnum):
    """Of a value, and so of whatever is worked out from it: the worst among its sources."""

    SOUND = 0
    ALTERNATIVE = 1
    WRONG = 2


class Carried(NamedTuple):
    """One value that a student may have taken forward from a step."""

    value: Any
    standing: Standing
    #: The digits that a typed value may hide.
    span: Span | None = None


#: One carried value for each of a route's sources.
Mix = tuple[Carried, ...]


class Result(NamedTuple):
    value: Any
    standing: Standing
    mix: Mix
    by_alternative: bool = False


class Working:
    def __init__(self, solution: Solution, routes: Routes, unanswered: frozenset[str]) -> None:
        self._solution = solution
        self._graph = solution.graph
        self._routes = routes
        self._unanswered = unanswered
        #: Each answered step's possible values, what was typed first.
        self.carried: dict[str, list[Carried]] = {}
        # Shared by every evaluation: each sets all that it reads, apart from what never moves.
        self._values = dict(solution.values)

    def route(self, step: Node) -> Route:
        return self._routes.to(step.id, self._unanswered)

    def results(self, step: Node) -> list[Result]:
        """What the step gives from each way of carrying the earlier answers, likeliest first."""
        if step.id in self._solution.pinned:
            return [Result(self._solution.values[step.id], Standing.SOUND, ())]
        route = self.route(step)
        results = []
        for mix in _mixes([self._options(name) for name in route.sources]):
            standing = max([carried.standing for carried in mix], default=Standing.SOUND)
            value = self.evaluate(step, route, [carried.value for carried in mix])
            if value is not None:
                results.append(Result(value, standing, mix))
            if step.alternatives:
                standing = max(standing, Standing.ALTERNATIVE)
                for _, value in accepted_alternatives(self._graph, step, self._values):
                    results.append(Result(value, standing, mix, by_alternative=True))
        return results

    def likeliest_sources(self, route: Route) -> Iterable[tuple[Value, ...]]:
        mixes = _consistent([self._options(name) for name in route.sources])
        return dict.fromkeys(tuple([carried.value for carried in mix]) for mix in mixes)

    def values_from(self, route: Route, sources: Iterable[Value]) -> dict[str, Value]:
        """Every name's value, given these at the route's sources. Valid until the next call."""
        values = self._values
        values.update(zip(route.sources, sources, strict=True))
        for name, function in route.between:
            try:
                values[name] = function(values)
            except UNDEFINED:
                values.pop(name, None)
        return values

    def evaluate(self, step: Node, route: Route, sources: Iterable[Value]) -> Any:
        """None where the student's numbers give no value, such as the root of a negative."""
        try:
            value = self._graph.functions[step.id](self.values_from(route, sources))
        except UNDEFINED:
            return None
        return None if value.__class__ is float and not math.isfinite(value) else value

    def from_hidden_digits(
        self, step: Node, results: Sequence[Result], answer: Answer | Value
    ) -> Result | None:
        """A result that gives the answer once its typed sources take other digits."""
        route = self.route(step)
        open_to_it = (r for r in results if not r.by_alternative and any(c.span for c in r.mix))
        value: Value | None
        for result in islice(open_to_it, MAX_HIDDEN_DIGIT_SEARCHES):
            if isinstance(answer, Answer):
                value = self._steered(step, route, result, answer)
            else:
                ends = (self.evaluate(step, route, point) for point in _ends(result.mix))
                value = answer if answer in ends else None
            if value is not None:
                return result._replace(value=value)
        return None

    def _steered(self, step: Node, route: Route, start: Result, answer: Answer) -> float | None:
        """Move one source at a time towards the answer, and bisect on passing it.

        Bisecting finds a real value, so the gap that a branch leaves is never taken for one.
        """
        point = [carried.value for carried in start.mix]
        here: float = start.value
        for index, carried in enumerate(start.mix):
            best, rising = carried.value, here < answer.value
            for end in carried.span or ():
                near, far = carried.value, end
                point[index] = end
                for attempt in range(_BISECTIONS):
                    value: float | None = self.evaluate(step, route, point)
                    if value is not None and answer.matches(value):
                        return value
                    if value is None or (value < answer.value) != rising:
                        far = point[index]
                    elif attempt:
                        near = point[index]
                    else:
                        if (value > here) == rising:
                            best, here = end, value
                        break
                    point[index] = (near + far) / 2
            point[index] = best
        return None

    def _options(self, name: str) -> list[Carried]:
        if name not in self.carried:
            # Unanswered, but with alternatives: the student may have worked it out either way.
            results = self.results(self._graph.nodes[name])
            key = Carried(self._solution.values.get(name, math.nan), Standing.SOUND)
            self.carried[name] = distinct([], results) or [key]
        return self.carried[name]


def distinct(carried: list[Carried], results: Iterable[Result]) -> list[Carried]:
    """Add the results that are not there yet, or are there only with a worse standing."""
    for value, standing, *_ in results:
        if len(carried) >= MAX_CARRIED:
            break
        if not any(c.standing <= standing and _is_same(c.value, value) for c in carried):
            carried.append(Carried(value, standing))
    return carried


def _is_same(a: Any, b: Any) -> bool:
    return bool(a == b or (a.__class__ is float and abs(a - b) <= 1e-6 * abs(b)))


def _ends(mix: Mix) -> Iterator[list[Value]]:
    point = [carried.value for carried in mix]
    for index, carried in enumerate(mix):
        for end in carried.span or ():
            yield [*point[:index], end, *point[index + 1 :]]


def _consistent(options: list[list[Carried]]) -> tuple[Mix, Mix, Mix]:
    """All as typed; the wrong ones as typed and the rest unrounded; and all unrounded."""
    typed = tuple([each[0] for each in options])
    unrounded = tuple([each[min(1, len(each) - 1)] for each in options])
    pairs = zip(typed, unrounded, strict=True)
    return typed, tuple([a if a.standing is Standing.WRONG else b for a, b in pairs]), unrounded


def _mixes(options: list[list[Carried]]) -> Iterable[Mix]:
    if math.prod(map(len, options)) <= MAX_MIXES:
        return product(*options)
    # Too many to try. Students are mostly consistent, so try that, then ever more exceptions.
    typed, habit, unrounded = _consistent(options)
    wrong_first = sorted(range(len(options)), key=lambda index: -typed[index].standing)
    exceptions = [(index, other) for index in wrong_first for other in options[index][1:]]
    varied = (
        tuple(changed.get(index, usual) for index, usual in enumerate(habit))
        for count in (1, 2, 3)
        for changed in map(dict, combinations(exceptions, count))
    )
    return islice(chain((typed, habit, unrounded), varied), MAX_MIXES)

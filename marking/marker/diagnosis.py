"""Explaining a wrong number by the slip that gives it from the student's own inputs."""

import math
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import NamedTuple

from checks.formulas.compile import UNDEFINED
from checks.formulas.tree import Value
from checks.nodes import Node
from checks.solution import Solution
from marking.marker.matching import EDGE, Answer
from marking.marker.results import Slip
from marking.marker.routes import Route
from marking.marker.slips import Candidate, neighbouring_rows, slips_of
from marking.marker.working import Result, Working

#: Likeliest first.
_LIKELIHOOD = [
    Slip.AUTHORED,
    Slip.POWER_OF_TEN,
    Slip.MISSING_LIMIT,
    Slip.MISSING_POWER,
    Slip.MISSING_ROOT,
    Slip.SWAPPED_FACTORS,
    Slip.WRONG_PROPERTY,
    Slip.WRONG_CHOICE,
    Slip.MISSING_FACTOR,
    Slip.MISSING_TERM,
    Slip.WRONG_POWER,
    Slip.WRONG_ROW,
    Slip.SIGN,
    Slip.INVERTED,
    Slip.TOO_FEW_FIGURES,
]
_RANK = {slip: rank for rank, slip in enumerate(_LIKELIHOOD)}
#: A false diagnosis is worse than none, so a fit that chance gives this often is not reported.
_MOST_CHANCE = 0.1
_WIDEST_POWER_OF_TEN = 18


class Finding(NamedTuple):
    slip: Slip
    wording: str


class Diagnoser:
    """For one variant. It remembers what each slip gives from inputs that it has seen."""

    def __init__(self, solution: Solution) -> None:
        self._solution = solution
        self._seen: dict[tuple[object, ...], list[tuple[float, Candidate]]] = {}

    def explain(
        self, step: Node, answer: Answer, working: Working, results: Sequence[Result]
    ) -> list[Finding]:
        """The likeliest slip that fits, and the next if there is one."""
        expected = [result.value for result in results]
        findings = list(_plain_findings(answer, expected))
        low, high = answer.precision
        route = working.route(step)
        for sources in working.likeliest_sources(route):
            slipped = self._slipped(step, working, route, sources)
            fitting = [(value, slip) for value, slip in slipped if low <= value <= high]
            if fitting and not _is_chance(answer, fitting, slipped):
                findings += [Finding(slip.slip, slip.wording) for _, slip in fitting]
        if not findings and any(map(answer.is_coarse_rounding_of, expected)):
            return [Finding(Slip.TOO_FEW_FIGURES, "it was rounded too far; give three figures")]
        first_of_kind = {finding.slip: finding for finding in reversed(findings)}
        ranked = sorted(first_of_kind.values(), key=lambda finding: _RANK[finding.slip])
        return ranked[: 1 if Slip.AUTHORED in first_of_kind else 2]

    def _slipped(
        self, step: Node, working: Working, route: Route, sources: tuple[Value, ...]
    ) -> list[tuple[float, Candidate]]:
        key = (step.id, route.sources, sources)
        if key not in self._seen:
            if len(self._seen) >= 2048:
                self._seen.clear()
            values = working.values_from(route, sources) | self._neighbours
            slipped = self._seen[key] = []
            for candidate in slips_of(self._solution.graph, self._solution.pinned, step):
                try:
                    slipped.append((candidate.result(values), candidate))
                except UNDEFINED:
                    continue
        return self._seen[key]

    @cached_property
    def _neighbours(self) -> dict[str, Value]:
        return neighbouring_rows(self._solution)


def _plain_findings(answer: Answer, expected: Sequence[float]) -> Iterable[Finding]:
    """Slips in writing the result down, whatever the formula."""
    low, high = answer.precision
    for value in expected:
        ratio = answer.value / value if value else 0
        if ratio < 0 and low <= -value <= high:
            yield Finding(Slip.SIGN, "the sign is wrong")
        elif 0 < ratio < math.inf:
            power = round(math.log10(ratio))
            if 0 < abs(power) <= _WIDEST_POWER_OF_TEN and low <= value * 10.0**power <= high:
                yield Finding(Slip.POWER_OF_TEN, "it is out by a power of ten; check the units")


def _is_chance(
    answer: Answer,
    fitting: Sequence[tuple[float, Candidate]],
    slipped: Sequence[tuple[float, Candidate]],
) -> bool:
    """Whether so many slips land near so coarse an answer that one of them had to fit."""
    if any(abs(value - answer.value) <= EDGE * abs(value) for value, _ in fitting):
        return False
    low, high = answer.precision
    near = {f"{value:.3g}" for value, _ in slipped if 0.5 < value / answer.value < 2}
    return (len(near) - 1) * (high - low) / abs(answer.value) / math.log(4) > _MOST_CHANCE

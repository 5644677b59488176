"""Explaining a wrong number by the slip that gives it from the student's own inputs."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property

from checks.formulas.compile import UNDEFINED
from checks.formulas.tree import Value
from checks.nodes import Node
from checks.solution import Solution
from marking.marker.diagnosis.slips import Candidate, neighbouring_rows, slips_of
from marking.marker.follow_through.carrying import consistent_mixes
from marking.marker.follow_through.working import Working
from marking.marker.results import Finding, Slip
from marking.marker.tolerance import Span, TypedNumber

#: Likeliest first.
_LIKELIHOOD = [
    Slip.AUTHORED,
    Slip.POWER_OF_TEN,
    Slip.MISSING_LIMIT,
    Slip.MISSING_POWER,
    Slip.MISSING_ROOT,
    Slip.SWAPPED_FACTORS,
    Slip.MISSING_TERM,
    Slip.MISSING_FACTOR,
    Slip.WRONG_PROPERTY,
    Slip.WRONG_CHOICE,
    Slip.WRONG_ROW,
    Slip.WRONG_POWER,
    Slip.SIGN,
    Slip.INVERTED,
    Slip.TOO_FEW_FIGURES,
]
_RANK = {slip: rank for rank, slip in enumerate(_LIKELIHOOD)}
#: A false diagnosis is worse than none, so a fit that chance gives this often is not reported.
_MOST_CHANCE = 0.1
_WIDEST_POWER_OF_TEN = 18
#: How far rounding its inputs can move what a slip gives.
_ROUNDING_REACH = 0.1


#: What each slip gives.
Slipped = list[tuple[float, Candidate]]


class Diagnoser:
    """For one variant. It remembers what the slips give from the key, where most are made."""

    def __init__(self, solution: Solution) -> None:
        self._solution = solution
        self._from_key: dict[str, Slipped] = {}

    def explain(
        self, step: Node, answer: TypedNumber, working: Working, expected: Sequence[float]
    ) -> list[Finding]:
        """The likeliest slip that fits, and the next if there is one."""
        low, high = precision = answer.precision
        findings = list(_plain_findings(answer.value, precision, expected))
        for slipped, crowd in self._slipped(step, answer, working):
            fitting = [(value, slip) for value, slip in slipped if low <= value <= high]
            if fitting and _is_chance(answer, fitting, crowd):
                fitting = [pair for pair in fitting if pair[1].slip is Slip.AUTHORED]
            term_dropped = any(slip.slip is Slip.MISSING_TERM for _, slip in fitting)
            findings += [
                Finding(slip.slip, slip.wording)
                for _, slip in fitting
                if not (term_dropped and slip.mimics_dropped_term)
            ]
        if not findings:
            nearest = min(expected, key=lambda value: abs(value - answer.value))
            shown = round(nearest / step.unit.scale, 9)
            # Nobody rounds a hole of 18 mm to 20.
            if not answer.is_coarse_rounding_of(nearest) or (
                shown.is_integer() and abs(shown) < 100
            ):
                return []
            return [Finding(Slip.TOO_FEW_FIGURES, "it was rounded too far; give three figures")]
        first_of_kind = {finding.slip: finding for finding in reversed(findings)}
        ranked = sorted(first_of_kind.values(), key=lambda finding: _RANK[finding.slip])
        # Many a slip runs into the same limit, and an author's own words need no second guess.
        return ranked[: 1 if ranked[0].slip in (Slip.AUTHORED, Slip.MISSING_LIMIT) else 2]

    def _slipped(
        self, step: Node, answer: TypedNumber, working: Working
    ) -> Iterator[tuple[Slipped, Slipped]]:
        """For each likely way of carrying: the slips worth testing, and all that might have fit."""
        solution, route = self._solution, working.route(step)
        slips = slips_of(solution.graph, solution.pinned, step)
        typed, habit, unrounded = consistent_mixes(working.options(route))
        keys = [solution.values.get(name) for name in route.sources]
        if [carried.value for carried in habit] == keys:
            if step.id not in self._from_key:
                self._from_key[step.id] = self._tried(slips, solution.values)
            usual = self._from_key[step.id]
        else:
            usual = self._tried(slips, working.values_from(route, habit))
        reach = _ROUNDING_REACH * abs(answer.value)
        low, high = answer.value - reach, answer.value + reach
        near = [pair for pair in usual if low <= pair[0] <= high]
        yield near, usual
        if near and typed != habit:
            values = working.values_from(route, typed)
            yield self._tried([slip for _, slip in near], values), usual
        if unrounded != habit:
            other = self._tried(slips, working.values_from(route, unrounded))
            yield other, other

    def _tried(self, slips: Iterable[Candidate], values: Mapping[str, Value]) -> Slipped:
        values = {**values, **self._neighbours}
        slipped = []
        for slip in slips:
            try:
                slipped.append((slip.result(values), slip))
            except UNDEFINED:
                continue
        return slipped

    @cached_property
    def _neighbours(self) -> dict[str, Value]:
        return neighbouring_rows(self._solution)


def _plain_findings(typed: float, precision: Span, expected: Sequence[float]) -> Iterator[Finding]:
    """Slips in writing the result down, whatever the formula."""
    low, high = precision
    for value in expected:
        ratio = typed / value if value else 0
        if ratio < 0 and low <= -value <= high:
            yield Finding(Slip.SIGN, "the sign is wrong")
        elif 0 < ratio < 0.2 or 5 < ratio < math.inf:
            power = round(math.log10(ratio))
            if 0 < abs(power) <= _WIDEST_POWER_OF_TEN and low <= value * 10.0**power <= high:
                yield Finding(Slip.POWER_OF_TEN, "it is out by a power of ten; check the units")


def _is_chance(
    answer: TypedNumber,
    fitting: Slipped,
    slipped: Slipped,
) -> bool:
    """Whether so many slips land near so coarse an answer that one of them had to fit."""
    if any(answer.is_exactly(value) for value, _ in fitting):
        return False
    low, high = answer.precision
    near = {f"{value:.3g}" for value, _ in slipped if 0.5 < value / answer.value < 2}
    return (len(near) - 1) * (high - low) / abs(answer.value) / math.log(4) > _MOST_CHANCE

"""Explains a wrong number by the slip that gives it from the student's own inputs."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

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
#: A false diagnosis is worse than none, so a fit is dropped if luck gives it this often.
_MOST_CHANCE = 0.1
_WIDEST_POWER_OF_TEN = 18
#: How far rounding its inputs can move what a slip gives.
_ROUNDING_REACH = 0.1


class SlipResult(NamedTuple):
    """What a step comes to with one slip in it."""

    value: float
    candidate: Candidate


Slipped = list[SlipResult]


class _Suspects(NamedTuple):
    """The slips to test for one way of carrying the earlier answers."""

    likely: Slipped
    #: Every slip that might have fitted, to tell how easily one fits by chance.
    every: Slipped


class Diagnoser:
    """Diagnoses wrong numbers on one variant.

    It caches what each slip gives from right inputs, which is the usual case.
    """

    def __init__(self, solution: Solution) -> None:
        self._solution = solution
        self._from_key: dict[str, Slipped] = {}

    def explain(
        self, step: Node, answer: TypedNumber, working: Working, expected: Sequence[float]
    ) -> list[Finding]:
        """Returns the likeliest slip that gives the answer, and the next if there is one."""
        low, high = precision = answer.precision
        findings = list(_plain_findings(answer.value, precision, expected))
        for suspects in self._suspects(step, answer, working):
            fitting = [result for result in suspects.likely if low <= result.value <= high]
            if not fitting:
                continue
            causes = [result.candidate for result in fitting]
            if _is_chance(answer, fitting, suspects.every):
                causes = [cause for cause in causes if cause.slip is Slip.AUTHORED]
            term_dropped = any(cause.slip is Slip.MISSING_TERM for cause in causes)
            findings += [
                Finding(cause.slip, cause.wording)
                for cause in causes
                if not (term_dropped and cause.mimics_dropped_term)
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
        # No second cause follows an author's own, or a limit, which many other slips also reach.
        return ranked[: 1 if ranked[0].slip in (Slip.AUTHORED, Slip.MISSING_LIMIT) else 2]

    def _suspects(self, step: Node, answer: TypedNumber, working: Working) -> Iterator[_Suspects]:
        """Works out the slips for each likely way of carrying the earlier answers."""
        solution, route = self._solution, working.route(step)
        slips = slips_of(solution.graph, solution.pinned, step)
        mixes = consistent_mixes(working.options(route))
        keys = [solution.values.get(name) for name in route.sources]
        if [carried.value for carried in mixes.usual] == keys:
            if step.id not in self._from_key:
                self._from_key[step.id] = self._tried(slips, solution.values)
            usual = self._from_key[step.id]
        else:
            usual = self._tried(slips, working.values_from(route, mixes.usual))
        reach = _ROUNDING_REACH * abs(answer.value)
        low, high = answer.value - reach, answer.value + reach
        near = [result for result in usual if low <= result.value <= high]
        yield _Suspects(near, usual)
        if near and mixes.typed != mixes.usual:
            values = working.values_from(route, mixes.typed)
            yield _Suspects(self._tried([result.candidate for result in near], values), usual)
        if mixes.unrounded != mixes.usual:
            other = self._tried(slips, working.values_from(route, mixes.unrounded))
            yield _Suspects(other, other)

    def _tried(self, slips: Iterable[Candidate], values: Mapping[str, Value]) -> Slipped:
        values = {**values, **self._neighbours}
        slipped = []
        for slip in slips:
            try:
                # `SlipResult(...)` would cost more than working the slip out.
                slipped.append(tuple.__new__(SlipResult, (slip.result(values), slip)))
            except UNDEFINED:
                continue
        return slipped

    @cached_property
    def _neighbours(self) -> dict[str, Value]:
        return neighbouring_rows(self._solution)


def _plain_findings(typed: float, precision: Span, expected: Sequence[float]) -> Iterator[Finding]:
    """Yields the slips that need no formula: a wrong sign or power of ten."""
    low, high = precision
    for value in expected:
        ratio = typed / value if value else 0
        if ratio < 0 and low <= -value <= high:
            yield Finding(Slip.SIGN, "the sign is wrong")
        elif 0 < ratio < 0.2 or 5 < ratio < math.inf:
            power = round(math.log10(ratio))
            if 0 < abs(power) <= _WIDEST_POWER_OF_TEN and low <= value * 10.0**power <= high:
                yield Finding(Slip.POWER_OF_TEN, "it is out by a power of ten; check the units")


def _is_chance(answer: TypedNumber, fitting: Slipped, every: Slipped) -> bool:
    """Whether a slip may fit the answer only by chance.

    That is likely when the answer has few figures, and many slips give results near it.
    """
    if any(answer.is_exactly(result.value) for result in fitting):
        return False
    low, high = answer.precision
    near = {f"{result.value:.3g}" for result in every if 0.5 < result.value / answer.value < 2}
    return (len(near) - 1) * (high - low) / abs(answer.value) / math.log(4) > _MOST_CHANCE

"""Searches the ways of working a step for one that gives the student's answer."""

from collections.abc import Callable, Sequence
from functools import partial
from operator import attrgetter, eq
from typing import Any, NamedTuple

from checks.formulas.tree import Value
from checks.nodes import Node
from marking.marker.follow_through.carrying import WorkedValue
from marking.marker.follow_through.hidden_digits import from_hidden_digits, value_from_hidden_digits
from marking.marker.follow_through.unseen_rounding import rounded_on_the_way
from marking.marker.follow_through.working import Working
from marking.marker.tolerance import TypedNumber

#: Earlier rounding is looked into only for a number within this share of a result.
_NEAR_MISS = 0.1
_standing = attrgetter("standing")

Results = Sequence[WorkedValue]


class Search(NamedTuple):
    #: The most nearly right working that gives the answer, if any does.
    best: WorkedValue | None
    #: What the step gives from each way of carrying the earlier answers.
    results: Results


def search_for_number(working: Working, step: Node, answer: TypedNumber) -> Search:
    """Looks for working that gives the number, within its tolerance."""
    return _search(
        working,
        step,
        matches=answer.matches,
        is_near=partial(_is_near_miss, answer),
        with_other_digits=lambda results: from_hidden_digits(working, step, results, answer),
    )


def search_for_value(working: Working, step: Node, value: Value) -> Search:
    """Looks for working that gives exactly this value, such as a verdict."""
    return _search(
        working,
        step,
        matches=partial(eq, value),
        is_near=lambda _: True,
        with_other_digits=lambda results: value_from_hidden_digits(working, step, results, value),
    )


def _search(
    working: Working,
    step: Node,
    matches: Callable[[Any], bool],
    is_near: Callable[[Results], bool],
    with_other_digits: Callable[[Results], WorkedValue | None],
) -> Search:
    """Looks for working that gives the answer, in three stages.

    It uses the earlier answers as carried, then the digits that rounding may have hidden in them,
    and then the rounding of steps that are not asked.
    """
    results = working.results(step)
    fitting = [result for result in results if matches(result.value)]
    near = not fitting and is_near(results)
    if near and working.work_out_earlier_steps(step):
        results = working.results(step)
        fitting = [result for result in results if matches(result.value)]
        near = is_near(results)
    if fitting:
        return Search(min(fitting, key=_standing), results)
    if found := with_other_digits(results):
        return Search(found, results)
    if not near:
        return Search(None, results)
    rounded = (r for r in rounded_on_the_way(working, step, results) if matches(r.value))
    return Search(min(rounded, key=_standing, default=None), results)


def _is_near_miss(answer: TypedNumber, results: Results) -> bool:
    """Whether earlier rounding could account for the gap between the answer and the results."""
    values = [result.value for result in results] or [answer.value]
    low, high = min(values), max(values)
    # The spread of the results shows how much this step magnifies earlier rounding.
    margin = _NEAR_MISS * abs(answer.value) + 2 * (high - low)
    return bool(low - margin <= answer.value <= high + margin)

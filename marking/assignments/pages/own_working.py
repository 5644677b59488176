"""Works wrong steps from the student's own earlier answers, to show beside the solution."""

from collections.abc import Mapping
from contextlib import suppress

from checks.formulas.compile import UNDEFINED
from checks.formulas.tree import Value
from marking.marker.kinds import scheme_for
from marking.marker.reading import DecimalMark, Unreadable
from marking.marker.results import Outcome, Policy
from problems.typeset.markup import Html
from problems.variants import Variant
from problems.worked.lines import own_workings


def own_working(
    variant: Variant,
    typed: Mapping[str, str],
    decimal: DecimalMark,
    outcomes: Mapping[str, Outcome],
) -> dict[str, Html]:
    """Work each wrong or followed-through step from the student's own answers, as HTML by step."""
    astray = {
        step
        for step, outcome in outcomes.items()
        if outcome in (Outcome.INCORRECT, Outcome.FOLLOW_THROUGH)
    }
    if not astray:
        return {}
    solution = variant.solution
    answers: dict[str, Value] = {}
    for name, step in solution.graph.nodes.items():
        if name not in outcomes:
            continue
        with suppress(Unreadable, *UNDEFINED):
            scheme = scheme_for(solution, step, Policy())
            if (read := scheme.read(typed.get(name, ""), decimal)) is not None:
                answers[name] = scheme.value(read, {**solution.values, **answers})
    lines = own_workings(variant, answers, astray & answers.keys())
    return {step: html for step, html in lines.items() if step in astray}

"""How each typed answer will be read, in words for the student."""

from collections.abc import Mapping
from typing import cast

from checks.nodes import Kind
from marking.common.quotes import with_quotes
from marking.marker.reading import DecimalMark, Description, describe_expression, describe_reading
from problems.problem import Problem


def readings(
    problem: Problem, answers: Mapping[str, str], decimal_mark: str
) -> dict[str, Description]:
    """How each number or formula is read. It depends on the text alone, never on the key."""
    decimal = cast(DecimalMark, decimal_mark)
    read = {
        step.id: describe_reading(text, step.unit, decimal)
        if step.kind is Kind.NUMBER
        else describe_expression(text, problem.graph.vocabulary(step), decimal)
        for step in problem.steps
        if step.kind.is_typed and (text := answers.get(step.id, "")).strip()
    }
    return {step: Description(ok, with_quotes(message)) for step, (ok, message) in read.items()}

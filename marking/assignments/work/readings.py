"""Tells the student how each typed answer will be read."""

from collections.abc import Mapping
from typing import cast

from marking.common.quotes import with_quotes
from marking.marker.kinds import describe_answer
from marking.marker.reading import DecimalMark, Description
from problems.problem import Problem


def readings(
    problem: Problem, answers: Mapping[str, str], decimal_mark: str
) -> dict[str, Description]:
    """Says how each answer will be read, where there is anything to say. No key is consulted."""
    decimal = cast(DecimalMark, decimal_mark)
    return {
        step.id: Description(read.ok, with_quotes(read.message))
        for step in problem.graph.marked_steps
        if (text := answers.get(step.id, "")).strip()
        and (read := describe_answer(problem.graph, step, text, decimal))
    }

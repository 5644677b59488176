"""The mark scheme of one step of one variant: how its answer is read, and what matches the key."""

import math
from functools import cached_property
from typing import Any

from checks.errors import listed, quoted
from checks.formulas.tree import Formula, Value
from checks.nodes import DEFAULT_TOLERANCE, Kind, Node, Tolerance
from checks.solution import Solution
from marking.marker.feedback import feedback_for
from marking.marker.kinds.equivalence import FormulaKey
from marking.marker.reading import (
    DecimalMark,
    Reading,
    Unreadable,
    read_expression,
    read_number,
    read_verdict,
)
from marking.marker.results import Policy
from marking.marker.tolerance import TypedNumber, margin


class StepScheme:
    def __init__(self, solution: Solution, step: Node, policy: Policy) -> None:
        self.step = step
        self._solution = solution
        #: In the engine's units.
        self.key: Any = solution.values[step.id]
        self.tolerance = step.tolerance or _assigned(policy.tolerance, step) or DEFAULT_TOLERANCE
        self.figures = step.figures or policy.figures
        self.feedback = feedback_for(solution.graph, step)
        self.scale = step.unit.scale
        self.is_number = step.kind is Kind.NUMBER
        #: For each set of sources, those that the key's own branch reads.
        self.sources_read: dict[tuple[str, ...], frozenset[str]] = {}
        #: In the step's unit: a number from `low` to `high` is correct, whatever else was typed.
        self.low, self.high = math.inf, -math.inf
        if isinstance(self.key, float) and self.is_number and not self.figures:
            either_side, scale = margin(self.key, self.tolerance), self.scale
            self.low, self.high = (self.key - either_side) / scale, (self.key + either_side) / scale

    def answer(self, reading: Reading) -> TypedNumber:
        return TypedNumber(reading, self.scale, self.tolerance)

    @cached_property
    def formula_key(self) -> FormulaKey:
        share = (
            self.tolerance.relative
            if self.tolerance.dimension is None
            else DEFAULT_TOLERANCE.relative
        )
        return FormulaKey(self._solution, self.step, share)

    def read(self, typed: str, decimal: DecimalMark) -> Reading | Formula | Value | None:
        """None for a blank. Raises Unreadable."""
        if self.is_number:
            return read_number(typed, self.step.unit, decimal)
        if self.step.kind is Kind.VERDICT:
            return read_verdict(typed)
        if self.step.kind is Kind.EXPRESSION:
            return read_expression(typed, self._solution.graph.vocabulary(self.step), decimal)
        text, options = " ".join(typed.split()), self.step.options
        if not text:
            return None
        fitting = (
            [text] if text in options else [o for o in options if o.casefold() == text.casefold()]
        )
        if len(fitting) != 1:
            raise Unreadable(f"Choose one of {listed(map(quoted, options), 'or')}.")
        return float(fitting[0]) if isinstance(self.key, float) else fitting[0]


def _assigned(text: str, step: Node) -> Tolerance | None:
    """An assignment's absolute tolerance holds only for the steps that it can measure."""
    tolerance = Tolerance.read(text) if text else None
    fits = tolerance and tolerance.dimension in (None, step.unit.dimension)
    return tolerance if fits else None

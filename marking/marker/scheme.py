"""The mark scheme of one step of one variant: how its answer is read, and what matches the key."""

import math
from typing import Any

from checks.errors import listed, quoted
from checks.nodes import Kind, Node, Tolerance
from checks.solution import Solution
from marking.marker.feedback import feedback_for
from marking.marker.matching import DEFAULT_TOLERANCE, Answer, margin
from marking.marker.reading import Reading, Unreadable, read_verdict
from marking.marker.results import Policy


class StepScheme:
    def __init__(self, solution: Solution, step: Node, policy: Policy) -> None:
        self.step = step
        #: In the engine's units.
        self.key: Any = solution.values[step.id]
        self.tolerance = step.tolerance or _assigned(policy.tolerance, step) or DEFAULT_TOLERANCE
        self.figures = step.figures or policy.figures
        self.feedback = feedback_for(solution.graph, step)
        self.is_number = step.kind is Kind.NUMBER
        #: In the step's unit: a number from `low` to `high` is correct, whatever else was typed.
        self.low, self.high = math.inf, -math.inf
        if isinstance(self.key, float) and not self.figures:
            either_side, scale = margin(self.key, self.tolerance), step.unit.scale
            self.low, self.high = (self.key - either_side) / scale, (self.key + either_side) / scale

    def answer(self, reading: Reading) -> Answer:
        return Answer(reading, self.step.unit.scale, self.tolerance)

    def read_word(self, typed: str) -> bool | str | None:
        """A verdict or a choice. None for a blank. Raises Unreadable."""
        if self.step.kind is Kind.VERDICT:
            return read_verdict(typed)
        text, options = " ".join(typed.split()), self.step.options
        if not text or text in options:
            return text or None
        fitting = [option for option in options if option.casefold() == text.casefold()]
        if len(fitting) != 1:
            raise Unreadable(f"Choose one of {listed(map(quoted, options), 'or')}.")
        return fitting[0]


def _assigned(tolerance: Tolerance | None, step: Node) -> Tolerance | None:
    """An assignment's absolute tolerance holds only for the steps that it can measure."""
    fits = tolerance and tolerance.dimension in (None, step.unit.dimension)
    return tolerance if fits else None

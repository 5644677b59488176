"""The mark scheme of one step of one variant: how its answer is read, and what matches the key."""

from typing import Any

from checks.errors import listed, quoted
from checks.nodes import Kind, Node, Tolerance
from checks.solution import Solution
from marking.marker.feedback import Feedback
from marking.marker.matching import DEFAULT_TOLERANCE, Answer
from marking.marker.reading import DecimalMark, Reading, Unreadable, read_number, read_verdict
from marking.marker.results import Policy

Read = Reading | bool | str


class StepScheme:
    def __init__(self, solution: Solution, step: Node, policy: Policy) -> None:
        self.step = step
        #: In the engine's units.
        self.key: Any = solution.values[step.id]
        self.tolerance = step.tolerance or _assigned(policy.tolerance, step) or DEFAULT_TOLERANCE
        self.figures = step.figures or policy.figures
        self.feedback = Feedback(solution.graph, step)

    def read(self, typed: str, decimal: DecimalMark) -> Read | None:
        """None for a blank. Raises Unreadable."""
        if self.step.kind is Kind.NUMBER:
            return read_number(typed, self.step.unit, decimal)
        if self.step.kind is Kind.VERDICT:
            return read_verdict(typed)
        return read_choice(typed, self.step.options)

    def answer(self, reading: Reading) -> Answer:
        return Answer(reading, self.step.unit.scale, self.tolerance)


def read_choice(typed: str, options: tuple[str, ...]) -> str | None:
    text = " ".join(typed.split())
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

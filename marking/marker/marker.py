"""The marker for one variant. It marks what is plainly right, and has the rest judged."""

from collections.abc import Mapping
from typing import Any

from checks.nodes import Kind
from checks.solution import Solution
from marking.marker.diagnosis import Diagnoser
from marking.marker.judging import Judge
from marking.marker.reading import DecimalMark, Unreadable, read_number
from marking.marker.results import MarkedScript, MarkedStep, Outcome, Policy
from marking.marker.routes import routes_of
from marking.marker.scheme import StepScheme
from marking.marker.working import Working

# Skips the Python frame of `MarkedStep(...)`, which would cost as much as marking a right answer.
_new = tuple.__new__


class Marker:
    """Build one for a variant and mark any number of scripts with it."""

    def __init__(self, solution: Solution, policy: Policy | None = None) -> None:
        graph = solution.graph
        self._solution = solution
        self._policy = policy or Policy()
        self._routes = routes_of(graph, solution.pinned)
        self._diagnoser = Diagnoser(solution)
        #: Each after the steps that it reads, which need not be the order on the page.
        self._schemes = {
            name: StepScheme(solution, node, self._policy)
            for name, node in graph.nodes.items()
            if node.asked
        }
        self._page_order = [step.id for step in graph.steps if step.kind is not Kind.OPEN]
        self._out_of = round(sum(scheme.step.marks for scheme in self._schemes.values()), 6)

    def mark(self, answers: Mapping[str, str], decimal: DecimalMark = "point") -> MarkedScript:
        marked: dict[str, MarkedStep] = {}
        reads: dict[str, Any] = {}
        unanswered: list[str] = []
        doubtful: list[str] = []
        correct = Outcome.CORRECT
        for name, scheme in self._schemes.items():
            typed, step = answers.get(name, ""), scheme.step
            try:
                read: Any = (
                    read_number(typed, step.unit, decimal)
                    if scheme.is_number
                    else scheme.read_word(typed)
                )
            except Unreadable as error:
                outcome, feedback = Outcome.UNREADABLE, scheme.feedback.unreadable(str(error))
            else:
                if read is not None:
                    reads[name] = read
                    if scheme.is_number:
                        shown = read[0]
                        plain = scheme.low <= shown <= scheme.high and read[3] is None
                    else:
                        shown = read
                        plain = read == scheme.key and not doubtful and not unanswered
                    if plain:
                        row = name, typed, shown, correct, step.marks, None, scheme.feedback.correct
                        marked[name] = _new(MarkedStep, row)
                    else:
                        doubtful.append(name)
                    continue
                outcome, feedback = Outcome.BLANK, scheme.feedback.blank
            marked[name] = MarkedStep(name, typed, None, outcome, 0, None, feedback)
            unanswered.append(name)
        if doubtful:
            working = Working(
                self._solution, self._routes, self._schemes, reads, frozenset(unanswered)
            )
            judge = Judge(working, self._policy, self._diagnoser, doubtful)
            for name in doubtful:
                marked[name] = _new(MarkedStep, (name, answers[name], *judge.mark(name)))
        steps = [marked[name] for name in self._page_order]
        return MarkedScript(steps, round(sum([step[4] for step in steps]), 6), self._out_of)

"""The marker for one variant. It marks what is plainly right, and has the rest judged."""

from collections.abc import Mapping
from operator import attrgetter
from typing import Any

from checks.solution import Solution
from marking.marker.diagnosis.diagnoser import Diagnoser
from marking.marker.follow_through.routes import routes_of
from marking.marker.follow_through.working import ReadAnswers, Working
from marking.marker.judging import Judge
from marking.marker.reading import DecimalMark, Reading, Unreadable
from marking.marker.results import MarkedScript, MarkedStep, Outcome, Policy
from marking.marker.scheme import StepScheme

# Skips the Python frame of `MarkedStep(...)`, which would cost as much as marking a right answer.
_new = tuple.__new__
_score = attrgetter("score")
_LONGEST_BARE = 30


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
        self._rows = [
            (name, scheme, scheme.low, scheme.high, scheme.step.marks, scheme.feedback.correct)
            for name, scheme in self._schemes.items()
        ]
        self._page_order = [step.id for step in graph.marked_steps]
        self._out_of = round(sum(scheme.step.marks for scheme in self._schemes.values()), 6)

    def mark(self, answers: Mapping[str, str], decimal: DecimalMark = "point") -> MarkedScript:
        marked: dict[str, MarkedStep] = {}
        reads: dict[str, Any] = {}
        unanswered: list[str] = []
        doubtful: list[str] = []
        correct, by_point = Outcome.CORRECT, decimal == "point"
        for name, scheme, low, high, marks, praise in self._rows:
            typed = answers.get(name, "")
            # Most answers are a bare, right number, which `float` reads as the reader would.
            if by_point and low <= high and len(typed) < _LONGEST_BARE and "_" not in typed:
                try:
                    if low <= (number := float(typed)) <= high and number:
                        reads[name] = number
                        row = name, typed, number, correct, marks, None, praise, ""
                        marked[name] = _new(MarkedStep, row)
                        continue
                except ValueError:
                    pass
            try:
                read = reads[name] = scheme.read(typed, decimal)
            except Unreadable as error:
                feedback = scheme.feedback.unreadable(str(error))
                marked[name] = MarkedStep(name, typed, None, Outcome.UNREADABLE, 0, None, feedback)
                unanswered.append(name)
                continue
            if read is None:
                feedback = scheme.feedback.blank
                marked[name] = MarkedStep(name, typed, None, Outcome.BLANK, 0, None, feedback)
                unanswered.append(name)
            elif type(read) is Reading and low <= read.number <= high and not read.wrong_dimension:
                marked[name] = MarkedStep(name, typed, read.number, correct, marks, None, praise)
            elif (
                isinstance(read, bool | str) and read == scheme.key and not (doubtful or unanswered)
            ):
                marked[name] = MarkedStep(name, typed, read, correct, marks, None, praise)
            else:
                doubtful.append(name)
        if doubtful:
            script = ReadAnswers(answers, decimal, reads, frozenset(unanswered))
            working = Working(self._solution, self._routes, self._schemes, script)
            judge = Judge(working, self._policy, self._diagnoser, doubtful)
            for name in doubtful:
                marked[name] = _new(MarkedStep, judge.mark(name))
        steps = [marked[name] for name in self._page_order]
        return MarkedScript(steps, round(sum(map(_score, steps)), 6), self._out_of)

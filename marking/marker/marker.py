"""The marker for one variant: it reads a script's answers, and has each of them judged."""

from collections.abc import Mapping

from checks.nodes import Kind
from checks.solution import Solution
from marking.marker.diagnosis import Diagnoser
from marking.marker.judging import Judge
from marking.marker.reading import DecimalMark, Unreadable
from marking.marker.results import MarkedScript, MarkedStep, Outcome, Policy
from marking.marker.routes import routes_of
from marking.marker.scheme import Read, StepScheme


class Marker:
    """Build one for a variant and mark any number of scripts with it."""

    def __init__(self, solution: Solution, policy: Policy | None = None) -> None:
        graph = solution.graph
        self._solution = solution
        self._policy = policy or Policy()
        self._routes = routes_of(graph, solution.pinned)
        self._diagnoser = Diagnoser(solution)
        #: Each after the steps that it reads, which need not be the order on the page.
        self._schemes = [
            StepScheme(solution, node, self._policy) for node in graph.nodes.values() if node.asked
        ]
        self._page_order = [step.id for step in graph.steps if step.kind is not Kind.OPEN]
        self._out_of = round(sum(scheme.step.marks for scheme in self._schemes), 6)

    def mark(self, answers: Mapping[str, str], decimal: DecimalMark = "point") -> MarkedScript:
        marked: dict[str, MarkedStep] = {}
        readable: list[tuple[StepScheme, str, Read]] = []
        for scheme in self._schemes:
            name = scheme.step.id
            typed = answers.get(name, "")
            try:
                read = scheme.read(typed, decimal)
            except Unreadable as error:
                feedback = scheme.feedback.unreadable(str(error))
                marked[name] = MarkedStep(name, typed, None, Outcome.UNREADABLE, 0, None, feedback)
                continue
            if read is None:
                feedback = scheme.feedback.blank
                marked[name] = MarkedStep(name, typed, None, Outcome.BLANK, 0, None, feedback)
            else:
                readable.append((scheme, typed, read))
        judge = Judge(
            self._solution, self._policy, self._routes, self._diagnoser, readable, frozenset(marked)
        )
        for scheme, typed, read in readable:
            marked[scheme.step.id] = judge.mark(scheme, typed, read)
        steps = [marked[name] for name in self._page_order]
        return MarkedScript(steps, round(sum([step.score for step in steps]), 6), self._out_of)

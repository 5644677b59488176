"""Judging the answers of one script, each in the light of those before it."""

from collections.abc import Sequence
from typing import Any

from checks.nodes import Kind, Node
from checks.solution import Solution
from marking.marker.diagnosis import Diagnoser
from marking.marker.guard import filler, is_believable
from marking.marker.matching import EDGE, Answer
from marking.marker.reading import Reading
from marking.marker.results import MarkedStep, Outcome, Policy, Slip
from marking.marker.routes import Routes
from marking.marker.scheme import Read, StepScheme
from marking.marker.working import Carried, Result, Standing, Working, distinct

#: An outcome, the share of the marks, the slip and the feedback.
Judgement = tuple[Outcome, float, Slip | None, str]

#: Only an answer this near a result is worth working the earlier steps out again for.
_NEAR_MISS = 0.1
_UNIT_SLIPS = (Slip.POWER_OF_TEN, Slip.WRONG_DIMENSION)


class Judge:
    def __init__(
        self,
        solution: Solution,
        policy: Policy,
        routes: Routes,
        diagnoser: Diagnoser,
        readable: Sequence[tuple[StepScheme, str, Read]],
        unanswered: frozenset[str],
    ) -> None:
        self._solution = solution
        self._policy = policy
        self._routes = routes
        self._diagnoser = diagnoser
        self._unanswered = unanswered
        self._working = Working(solution, routes, unanswered)
        numbers = [(s, read) for s, _, read in readable if isinstance(read, Reading)]
        self._answers = {scheme.step.id: scheme.answer(read) for scheme, read in numbers}
        wrong = [(s.step.id, r.number) for s, r in numbers if not self._is_key(s)]
        repeated = filler([number for _, number in wrong], len(numbers))
        #: The boxes that one wrong number fills, where it fills most of them.
        self._filled = {name for name, number in wrong if number == repeated}
        #: Wrong answers that are too far out to carry.
        self._barred: dict[str, float] = {}
        #: Steps that matched the key, and so were not worked out from the student's numbers.
        self._unworked: list[Node] = []

    def mark(self, scheme: StepScheme, typed: str, read: Read) -> MarkedStep:
        """Call it for each readable answer, in the order of the graph."""
        step = scheme.step
        shown: float | bool | str | None
        if isinstance(read, Reading):
            outcome, share, slip, feedback = self._number(scheme, read)
            shown = None if read.wrong_dimension else read.number
        else:
            outcome, share, slip, feedback = self._word(scheme, read)
            shown = read
        return MarkedStep(
            step.id, typed, shown, outcome, round(step.marks * share, 6), slip, feedback
        )

    def _is_key(self, scheme: StepScheme) -> bool:
        return self._answers[scheme.step.id].matches(scheme.key)

    def _number(self, scheme: StepScheme, reading: Reading) -> Judgement:
        answer = self._answers[scheme.step.id]
        outcome, share, slip, feedback = self._value(scheme, answer)
        if reading.wrong_dimension:
            share *= self._policy.unit_slip_share if outcome is not Outcome.INCORRECT else 0
            feedback = scheme.feedback.wrong_dimension(reading.wrong_dimension)
            return Outcome.INCORRECT, share, Slip.WRONG_DIMENSION, feedback
        if scheme.figures and outcome is not Outcome.INCORRECT and self._is_short(scheme, answer):
            feedback = scheme.feedback.too_few_figures(scheme.figures)
            return Outcome.INCORRECT, 0, Slip.TOO_FEW_FIGURES, feedback
        return outcome, share, slip, feedback

    def _is_short(self, scheme: StepScheme, answer: Answer) -> bool:
        """Fewer figures than required. 6 is enough where the value is exactly 6."""
        if answer.figures is None or answer.figures >= (scheme.figures or 0):
            return False
        values = [scheme.key, *(result.value for result in self._working.results(scheme.step))]
        return not any(abs(value - answer.value) <= EDGE * abs(value) for value in values)

    def _value(self, scheme: StepScheme, answer: Answer) -> Judgement:
        step, working = scheme.step, self._working
        if answer.matches(scheme.key):
            key = Carried(scheme.key, Standing.SOUND)
            typed = Carried(answer.value, Standing.SOUND)
            exact = abs(answer.value - scheme.key) <= EDGE * abs(scheme.key)
            working.carried[step.id] = [key] if exact else [typed, key]
            self._unworked.append(step)
            return Outcome.CORRECT, 1, None, scheme.feedback.correct
        results = working.results(step)
        fitting = [result for result in results if answer.matches(result.value)]
        if not fitting and self._unworked and _is_near_miss(answer, results):
            results = self._results_in_full(step)
            fitting = [result for result in results if answer.matches(result.value)]
        if not fitting and (found := working.from_hidden_digits(step, results, answer)):
            fitting = [found]
        if not fitting:
            return self._wrong_number(scheme, answer, results)
        best = min(fitting, key=lambda result: result.standing)
        span = answer.stands_for if best.standing is Standing.WRONG else None
        carried = distinct([Carried(answer.value, best.standing, span)], [best, *fitting])
        if best.standing is not Standing.WRONG:
            carried.append(Carried(scheme.key, Standing.SOUND))
        working.carried[step.id] = carried
        return self._earned(scheme, best)

    def _results_in_full(self, step: Node) -> list[Result]:
        """With the calculator's values behind the answers that were taken as the key."""
        working = self._working
        for earlier in self._unworked:
            answer = self._answers[earlier.id]
            fitting = (
                result for result in working.results(earlier) if answer.matches(result.value)
            )
            distinct(working.carried[earlier.id], fitting)
        self._unworked.clear()
        return working.results(step)

    def _earned(self, scheme: StepScheme, result: Result) -> Judgement:
        if result.standing is not Standing.WRONG:
            feedback = scheme.feedback
            wording = feedback.alternative if result.by_alternative else feedback.correct
            return Outcome.CORRECT, 1, None, wording
        share = self._policy.follow_through_share
        using = self._wrong_sources(scheme.step, result)
        return Outcome.FOLLOW_THROUGH, share, None, scheme.feedback.follow_through(using, share)

    def _wrong_number(
        self, scheme: StepScheme, answer: Answer, results: Sequence[Result]
    ) -> Judgement:
        step, working = scheme.step, self._working
        results = results or [Result(scheme.key, Standing.SOUND, ())]
        findings = [] if self._filled else self._diagnoser.explain(step, answer, working, results)
        expected = [scheme.key, *(result.value for result in results)]
        carried = []
        if not self._filled and is_believable(
            self._solution, step, answer.value, expected, bool(findings)
        ):
            carried.append(Carried(answer.value, Standing.WRONG, answer.stands_for))
        else:
            self._barred[step.id] = answer.value
        # It may have been only mistyped, and the right value used.
        working.carried[step.id] = distinct(carried, results)
        if findings:
            slip = findings[0].slip
            share = self._policy.unit_slip_share if slip in _UNIT_SLIPS else 0
            return Outcome.INCORRECT, share, slip, scheme.feedback.slipped(findings)
        if self._filled:
            feedback = scheme.feedback.filled()
        elif barred := self._barred_behind(step, answer):
            feedback = scheme.feedback.not_carried(barred)
        else:
            feedback = scheme.feedback.unexplained(self._wrong_sources(step, results[0]))
        return Outcome.INCORRECT, 0, None, feedback

    def _word(self, scheme: StepScheme, said: bool | str) -> Judgement:
        """A verdict or a choice."""
        step, working, feedback = scheme.step, self._working, scheme.feedback
        results = working.results(step)
        if all(result.value != said for result in results):
            results = self._results_in_full(step)
        fitting = [result for result in results if result.value == said]
        best = min(fitting, key=lambda result: result.standing, default=None)
        best = best or working.from_hidden_digits(step, results, said)
        is_key = said == scheme.key
        standing = Standing.SOUND if is_key else best.standing if best else Standing.WRONG
        carried = [] if self._filled and not is_key else [Carried(said, standing)]
        others = [] if best else results or [Result(scheme.key, Standing.SOUND, ())]
        working.carried[step.id] = distinct(carried, others) or [
            Carried(scheme.key, Standing.SOUND)
        ]

        compared = self._routes.compared_by(step.id)
        if step.kind is Kind.VERDICT and not self._is_supported(compared):
            wording = feedback.filled() if self._filled else feedback.unsupported(compared)
            return Outcome.INCORRECT, 0, None, wording
        if is_key and (best or not results or step.kind is Kind.CHOICE):
            return Outcome.CORRECT, 1, None, feedback.correct
        if not best:
            own = self._working.route(step).sources if step.kind is Kind.VERDICT else ()
            wording = feedback.contradicted([name for name in own if name not in self._unanswered])
            return Outcome.INCORRECT, 0, None, wording
        if best.standing is Standing.SOUND and step.kind is Kind.VERDICT:
            # Honest rounding took it over the limit, and that never costs a mark.
            return Outcome.FOLLOW_THROUGH, 1, None, feedback.follow_through(compared, 1)
        return self._earned(scheme, best)

    def _is_supported(self, compared: Sequence[str]) -> bool:
        """A verdict needs a number that it compares, or every step that directly gives one."""

        def is_answered(name: str) -> bool:
            return name not in self._unanswered and name not in self._filled

        return not compared or any(
            is_answered(name)
            or ((behind := self._routes.compared_by(name)) and all(map(is_answered, behind)))
            for name in compared
        )

    def _wrong_sources(self, step: Node, result: Result) -> list[str]:
        """The student's own wrong answers that a result was worked out from."""
        working = self._working
        wrong = []
        for name, carried in zip(working.route(step).sources, result.mix, strict=False):
            if carried.standing is not Standing.WRONG:
                continue
            if name in self._unanswered or not self._solution.graph.nodes[name].asked:
                node = self._solution.graph.nodes[name]
                wrong += [
                    n for r in working.results(node)[:1] for n in self._wrong_sources(node, r)
                ]
            else:
                wrong.append(name)
        return wrong

    def _barred_behind(self, step: Node, answer: Answer) -> list[str]:
        """The answers too far out to carry, if this one does follow from them."""
        working = self._working
        route = working.route(step)
        barred = [name for name in route.sources if name in self._barred]
        if not barred:
            return []
        typed: list[Any] = [self._barred.get(n, working.carried[n][0].value) for n in route.sources]
        value = working.evaluate(step, route, typed)
        return barred if value is not None and answer.matches(value) else []


def _is_near_miss(answer: Answer, results: Sequence[Result]) -> bool:
    """The spread of the results shows how much this step magnifies earlier rounding."""
    values = [result.value for result in results] or [answer.value]
    low, high = min(values), max(values)
    margin = _NEAR_MISS * abs(answer.value) + 2 * (high - low)
    return low - margin <= answer.value <= high + margin

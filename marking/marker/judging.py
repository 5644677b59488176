"""Judging the answers that are not plainly right, each in the light of those before it."""

from collections.abc import Callable, Sequence
from functools import partial
from operator import attrgetter, eq
from typing import Any

from checks.formulas.compile import compile_formula
from checks.formulas.printing import plain_text
from checks.formulas.tree import Formula, Value
from checks.nodes import Kind, Node
from marking.marker.diagnosis.diagnoser import Diagnoser
from marking.marker.follow_through.carrying import (
    ALTERNATIVE,
    SOUND,
    WRONG,
    Carried,
    WorkedValue,
    with_results,
)
from marking.marker.follow_through.guard import filled_boxes, is_believable, is_supported
from marking.marker.follow_through.hidden_digits import from_hidden_digits
from marking.marker.follow_through.sources import named_sources, wrong_sources
from marking.marker.follow_through.unseen_rounding import rounded_on_the_way
from marking.marker.follow_through.working import SAME, Working
from marking.marker.results import Finding, Outcome, Policy, Slip
from marking.marker.scheme import StepScheme
from marking.marker.tolerance import TypedNumber

#: An outcome, the share of the marks, the slip and the feedback.
Judgement = tuple[Outcome, float, Finding | None, str]

#: Only an answer this near a result is worth working the earlier steps out again for.
_NEAR_MISS = 0.1
#: Rounding alone seldom takes sound working further from the key than this.
_ROUNDING_DRIFT = 0.03
#: Values that a mistyped answer may have been meant as are one, if they are this close.
_MEANT_ALIKE = 1e-3
_UNIT_SLIPS = (Slip.POWER_OF_TEN, Slip.WRONG_DIMENSION)
_WRONG_UNIT = Finding(Slip.WRONG_DIMENSION, "the unit is of the wrong kind")
_TOO_SHORT = Finding(Slip.TOO_FEW_FIGURES, "too few significant figures were given")
_standing = attrgetter("standing")


class Judge:
    """For one script."""

    def __init__(
        self, working: Working, policy: Policy, diagnoser: Diagnoser, doubtful: Sequence[str]
    ) -> None:
        self._working = working
        self._policy = policy
        self._diagnoser = diagnoser
        self._filled = filled_boxes(working, doubtful)
        self._took_alternative = False
        #: Wrong answers that are too far out to carry.
        self._barred: dict[str, float] = {}

    def mark(self, name: str) -> tuple[object, ...]:
        """The fields of the answer's MarkedStep. Go in the graph's order."""
        typed, _, reads, _ = self._working.script
        scheme, read = self._working.schemes[name], reads[name]
        if scheme.is_number:
            answer = scheme.answer(read)
            outcome, share, finding, feedback = self._number(scheme, answer)
            earned = outcome is not Outcome.INCORRECT
            if read.wrong_dimension:
                share *= self._policy.unit_slip_share * earned
                outcome, finding = Outcome.INCORRECT, _WRONG_UNIT
                feedback = scheme.feedback.wrong_dimension(read.wrong_dimension)
            elif earned and scheme.figures and self._is_short(scheme, answer, scheme.figures):
                outcome, share, finding = Outcome.INCORRECT, 0, _TOO_SHORT
                feedback = scheme.feedback.too_few_figures(scheme.figures)
            read = None if read.wrong_dimension else read.number
        elif scheme.step.kind is Kind.EXPRESSION:
            outcome, share, finding, feedback = self._expression(scheme, read)
            read = plain_text(read)
        else:
            outcome, share, finding, feedback = self._word(scheme, read)
        score = scheme.step.marks if share == 1 else round(scheme.step.marks * share, 6)
        slip, wording = finding or (None, "")
        return name, typed[name], read, outcome, score, slip, feedback, wording

    def _is_short(self, scheme: StepScheme, answer: TypedNumber, required: int) -> bool:
        """Fewer figures than required. 6 is enough where the value is exactly 6."""
        if answer.figures is None or answer.figures >= required:
            return False
        values = [scheme.key, *(result.value for result in self._working.results(scheme.step))]
        return not any(map(answer.is_exactly, values))

    def _number(self, scheme: StepScheme, answer: TypedNumber) -> Judgement:
        step, working = scheme.step, self._working
        if answer.matches(scheme.key):
            return Outcome.CORRECT, 1, None, scheme.feedback.correct
        route = working.route(step)
        plain = working.plain_follow_through(route)
        # Near the key, or with alternatives, sound working may give the same, and comes first.
        if (
            plain is not None
            and answer.matches(plain)
            and abs(plain - scheme.key) > _ROUNDING_DRIFT * abs(scheme.key)
            and not (step.alternatives or self._took_alternative)
        ):
            working.follow(step.id, answer, plain)
            wrong = [name for name in route.sources if name in working.wrong]
            return self._followed(scheme, named_sources(working, scheme, route, wrong))
        best, results = self._search(step, answer)
        if not best:
            return self._in_hindsight(scheme, answer) or self._wrong_number(scheme, answer, results)
        if best.standing is WRONG:
            working.follow(step.id, answer, best.value)
        else:
            self._took_alternative |= best.standing is ALTERNATIVE
            fitting = [result for result in results if answer.matches(result.value)]
            carried = with_results([Carried(answer.value, best.standing)], [best, *fitting], SAME)
            working.carry(step.id, [*carried, Carried(scheme.key, SOUND)])
        return self._earned(scheme, best)

    def _search(
        self, step: Node, answer: TypedNumber | Value
    ) -> tuple[WorkedValue | None, list[WorkedValue]]:
        """The soundest working that gives the answer, if any does, and all that was tried."""
        working = self._working
        gives = answer.matches if isinstance(answer, TypedNumber) else partial(eq, answer)
        results = working.results(step)
        fitting = [result for result in results if gives(result.value)]
        if (
            not fitting
            and (not isinstance(answer, TypedNumber) or _is_near_miss(answer, results))
            and working.work_out_earlier_steps(step)
        ):
            results = working.results(step)
            fitting = [result for result in results if gives(result.value)]
        if fitting:
            return min(fitting, key=_standing), results
        if found := from_hidden_digits(working, step, results, answer):
            return found, results
        if isinstance(answer, TypedNumber) and not _is_near_miss(answer, results):
            return None, results
        rounded = (r for r in rounded_on_the_way(working, step, results) if gives(r.value))
        return min(rounded, key=_standing, default=None), results

    def _in_hindsight(self, scheme: StepScheme, answer: TypedNumber) -> Judgement | None:
        for later, value in self._working.in_hindsight(scheme):
            if answer.matches(value) and not self._filled:
                self._working.follow(scheme.step.id, answer, value)
                return self._followed(scheme, (later,))
        return None

    def _earned(self, scheme: StepScheme, result: WorkedValue) -> Judgement:
        feedback = scheme.feedback
        if result.standing is not WRONG:
            wording = feedback.alternative if result.by_alternative else feedback.correct
            return Outcome.CORRECT, 1, None, wording
        return self._followed(scheme, wrong_sources(self._working, scheme, result.mix))

    def _followed(self, scheme: StepScheme, using: tuple[str, ...]) -> Judgement:
        share = self._policy.follow_through_share
        return Outcome.FOLLOW_THROUGH, share, None, scheme.feedback.follow_through(using, share)

    def _wrong_number(
        self, scheme: StepScheme, answer: TypedNumber, results: Sequence[WorkedValue]
    ) -> Judgement:
        step, working, feedback = scheme.step, self._working, scheme.feedback
        results = results or [WorkedValue(scheme.key, SOUND, ())]
        expected = [result.value for result in results]
        findings = [] if self._filled else self._diagnoser.explain(step, answer, working, expected)
        carried = []
        if not self._filled and is_believable(
            working.solution, step, answer.value, [scheme.key, *expected], bool(findings)
        ):
            carried.append(Carried(answer.value, WRONG, answer))
        else:
            self._barred[step.id] = answer.value
        # It may have been only mistyped, and the right value used.
        working.carry(step.id, with_results(carried, results, _MEANT_ALIKE))
        if findings:
            share = self._policy.unit_slip_share if findings[0].slip in _UNIT_SLIPS else 0
            return Outcome.INCORRECT, share, findings[0], feedback.slipped(findings, scheme.key)
        if self._filled:
            wording = feedback.filled()
        elif barred := self._barred_behind(step, answer.matches):
            wording = feedback.not_carried(barred)
        else:
            wording = feedback.unexplained(wrong_sources(working, scheme, results[0].mix))
        return Outcome.INCORRECT, 0, None, wording

    def _barred_behind(self, step: Node, gives: Callable[[Any], bool]) -> list[str]:
        """The answers too far out to carry, if this one does follow from them."""
        working = self._working
        route = working.route(step)
        barred = [name for name in route.sources if name in self._barred]
        if not barred:
            return []
        mix = [
            Carried(self._barred[name], WRONG) if name in barred else options[0]
            for name, options in zip(route.sources, working.options(route), strict=True)
        ]
        value = working.evaluate(route, mix)
        return barred if value is not None and gives(value) else []

    def _expression(self, scheme: StepScheme, typed: Formula) -> Judgement:
        """A formula is right or wrong whatever the numbers, but its value is carried as any is."""
        step, working = scheme.step, self._working
        results = working.results(step) or [WorkedValue(scheme.key, SOUND, ())]
        accepted = scheme.formula_key.accepts(typed)
        finding = None if accepted else scheme.formula_key.explain(typed)
        route = working.route(step)._replace(formula=compile_formula(typed))
        own = [
            result._replace(value=value, standing=result.standing if accepted else WRONG)
            for result in results
            if (value := working.evaluate(route, result.mix)) is not None
            and (
                accepted
                or is_believable(working.solution, step, value, [result.value], bool(finding))
            )
        ]
        working.carry(step.id, with_results([], [*own[:2], *results], SAME))
        if accepted:
            return Outcome.CORRECT, 1, None, scheme.feedback.correct
        if finding:
            return Outcome.INCORRECT, 0, finding, scheme.feedback.slipped([finding], scheme.key)
        return Outcome.INCORRECT, 0, None, scheme.feedback.unexplained(())

    def _word(self, scheme: StepScheme, said: Value) -> Judgement:
        """A verdict or a choice."""
        step, working, feedback = scheme.step, self._working, scheme.feedback
        is_verdict = step.kind is Kind.VERDICT
        compared = working.routes.compared_by(step.id)
        supported = not is_verdict or is_supported(
            working, compared, (*self._barred, *self._filled)
        )
        if supported and said == scheme.key == working.plain_follow_through(working.route(step)):
            return Outcome.CORRECT, 1, None, feedback.correct
        best, results = self._search(step, said)
        is_key = said == scheme.key
        standing = SOUND if is_key else best.standing if best else WRONG
        carried = [] if self._filled and not is_key else [Carried(said, standing)]
        if not (best and carried):
            with_results(carried, results or [WorkedValue(scheme.key, SOUND, ())], 0)
        working.carry(step.id, carried)

        if not supported:
            barred = [name for name in compared if name in self._barred]
            wording = feedback.filled() if self._filled else feedback.unsupported(compared, barred)
            return Outcome.INCORRECT, 0, None, wording
        if is_key and (best or not results or not is_verdict):
            return Outcome.CORRECT, 1, None, feedback.correct
        if not best and (barred := self._barred_behind(step, lambda value: value == said)):
            return Outcome.INCORRECT, 0, None, feedback.not_carried(barred)
        if not best:
            own = [name for name in working.route(step).sources if working.is_answered(name)]
            return Outcome.INCORRECT, 0, None, feedback.contradicted(own if is_verdict else ())
        if best.standing is SOUND and is_verdict:
            # Honest rounding took it over the limit, and that never costs a mark.
            return Outcome.FOLLOW_THROUGH, 1, None, feedback.follow_through(compared, 1)
        return self._earned(scheme, best)


def _is_near_miss(answer: TypedNumber, results: Sequence[WorkedValue]) -> bool:
    """The spread of the results shows how much this step magnifies earlier rounding."""
    values = [result.value for result in results] or [answer.value]
    low, high = min(values), max(values)
    margin = _NEAR_MISS * abs(answer.value) + 2 * (high - low)
    return bool(low - margin <= answer.value <= high + margin)

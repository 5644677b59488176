"""A number: a box with its unit, and the checks that its tolerance is fair in every variant."""

from collections.abc import Sequence
from html import escape

from checks.fairness import is_true_zero, is_upset_by_rounding
from checks.nodes import Node
from checks.units import format_number
from problems.kinds.base import AnswerSpace, KindDisplay
from problems.report import Remark, Report, StepRange, share_with_seeds
from problems.typeset.markup import Html
from problems.typeset.prose import Prose
from problems.typeset.values import value_text
from problems.variants import Variant

#: Rounding may tip any step over a branch now and then. More often than this is a fault.
_MOST_UPSET = 0.05


class NumberDisplay(KindDisplay):
    def note(self, prose: Prose, step: Node) -> Html:
        notes = [f"Give {step.figures} or more significant figures."] if step.figures else []
        if tolerance := step.tolerance:
            amount = f"{tolerance.relative * 100:.6g}%"
            if tolerance.dimension is not None:
                amount = value_text(tolerance.absolute, step.unit)
            notes.append(f"The tolerance is {amount}.")
        return Html(escape(" ".join(notes)))

    def answer_space(self, step: Node) -> AnswerSpace:
        return AnswerSpace(small_box=True)

    def check_defaults(self, step: Node, defaults: Variant, report: Report) -> None:
        if _is_unfair_zero(defaults, step):
            message = f"with the defaults, `{step.id}` is zero and has no absolute tolerance"
            report.warnings.append(Remark(step.place.line, message))

    def check_variants(self, step: Node, drawn: Sequence[Variant], report: Report) -> None:
        keys = [float(variant.solution.key(step) or 0) for variant in drawn]
        report.ranges.append(StepRange(step.id, min(keys), max(keys), step.unit.text))
        largest = max(map(abs, keys))
        amount = f"`tolerance: {format_number(largest / 100 or 0.01, 1)} {step.unit.text}"
        advice = f"such as {amount.strip()}`"

        if step.tolerance and 0 < largest * step.unit.scale <= step.tolerance.absolute:
            message = f"the tolerance of `{step.id}` is larger than any key, so it can be guessed"
            report.warnings.append(Remark(step.place.line, message))

        if by_chance := [variant for variant in drawn if _is_unfair_zero(variant, step)]:
            message = (
                f"`{step.id}` is zero in {share_with_seeds(by_chance, drawn)}, where a percentage "
                f"allows for no rounding; give it an absolute tolerance, {advice}"
            )
            report.faults.append(Remark(step.place.line, message))

        upset = [
            variant
            for variant, key in zip(drawn, keys, strict=True)
            if key and is_upset_by_rounding(variant.solution, step)
        ]
        if upset:
            message = (
                f"`{step.id}` is ill-conditioned in {share_with_seeds(upset, drawn)}: working to "
                "three figures moves it far beyond its tolerance; narrow the givens or widen that, "
                f"{advice}"
            )
            often = len(upset) > _MOST_UPSET * len(drawn)
            (report.faults if often else report.warnings).append(Remark(step.place.line, message))


def _is_unfair_zero(variant: Variant, step: Node) -> bool:
    return (
        variant.solution.values[step.id] == 0
        and not (step.tolerance and step.tolerance.absolute)
        and not is_true_zero(variant.solution, step)
    )

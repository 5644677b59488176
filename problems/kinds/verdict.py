"""A verdict: Yes and No to tick, and the checks that it cannot be guessed or tipped by rounding."""

from collections.abc import Sequence

from checks.fairness import is_near_limit
from checks.nodes import Node
from problems.kinds.base import AnswerSpace, KindDisplay
from problems.report import Remark, Report, percent, share_with_seeds
from problems.variants import Variant

_CHOICES = ("yes", "Yes"), ("no", "No")
_GUESSABLE = 0.8


class VerdictDisplay(KindDisplay):
    def default_ask(self, step: Node) -> str:
        return super().default_ask(step) + "?"

    def choices(self, options: Sequence[str]) -> tuple[tuple[str, str], ...]:
        return _CHOICES

    def answer_space(self, step: Node) -> AnswerSpace:
        return AnswerSpace(ticks=tuple(label for _, label in _CHOICES))

    def check_variants(self, step: Node, drawn: Sequence[Variant], report: Report) -> None:
        share = sum(bool(variant.solution.values[step.id]) for variant in drawn) / len(drawn)
        report.verdicts[step.id] = share
        if max(share, 1 - share) > _GUESSABLE and report.different > 1:
            usual = f"{'yes' if share > 0.5 else 'no'} in {percent(max(share, 1 - share))}"
            message = f"`{step.id}` is {usual} of variants, so it can be guessed"
            report.warnings.append(Remark(step.place.line, message))
        if close := [variant for variant in drawn if is_near_limit(variant.solution, step)]:
            message = (
                f"`{step.id}` is within 1% of its limit in {share_with_seeds(close, drawn)}, "
                "so rounding may decide it; keep clear with `require`"
            )
            report.warnings.append(Remark(step.place.line, message))

"""What sheets, solutions, papers and `validate` ask of a kind of step."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from html import escape

from checks.nodes import Node
from problems.report import Report
from problems.typeset.markup import Html
from problems.typeset.prose import Prose
from problems.typeset.values import name_in_words, value_text
from problems.variants import Variant


@dataclass(frozen=True)
class AnswerSpace:
    """What a paper draws for the answer. A box has the step's symbol before it, if it shows one."""

    #: Beside the question: a small box, and then the unit.
    small_box: bool = False
    #: Beside the question: a tick box for each of these.
    ticks: tuple[str, ...] = ()
    #: Under the question: the height of a box as wide as the page.
    wide_box_mm: float = 0


class KindDisplay(ABC):
    #: Whether the solution shows the step's formula with the numbers put in.
    shows_working = True

    def default_ask(self, step: Node) -> str:
        """Return the question, in Markdown, for a step whose author wrote none."""
        return f"Find ${step.id}$" if step.kind.is_typed else name_in_words(step.id)

    def note(self, prose: Prose, step: Node) -> Html:
        """Tell the student how to give the answer."""
        return Html()

    def choices(self, options: Sequence[str]) -> tuple[tuple[str, str], ...]:
        """List what the student may tick: each answer as it is stored, and its label."""
        return tuple((option, option) for option in options)

    @abstractmethod
    def answer_space(self, step: Node) -> AnswerSpace:
        """Say what a paper draws for the answer."""

    def key(self, prose: Prose, step: Node) -> Html:
        """Typeset the key, if the step has one."""
        key = prose.variant.solution.values.get(step.id)
        return Html("" if key is None else escape(value_text(key, step.unit)))

    def also_accepted(self, prose: Prose, step: Node) -> list[Html]:
        """Typeset the other answers that this variant accepts."""
        return [
            Html(escape(value_text(value, step.unit)) + (a.note and f" ({prose.line(a.note)})"))
            for a, value in prose.variant.solution.alternatives(step)
        ]

    def check_defaults(self, step: Node, defaults: Variant, report: Report) -> None:
        """Report what would be unfair about the step if everyone had the default givens."""
        return

    def check_variants(self, step: Node, drawn: Sequence[Variant], report: Report) -> None:
        """Report how the step's key varies, and what would be unfair about it."""
        return

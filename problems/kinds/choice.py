"""A choice: a tick box for each option."""

from checks.nodes import Node
from problems.kinds.base import AnswerSpace, KindDisplay


class ChoiceDisplay(KindDisplay):
    def answer_space(self, step: Node) -> AnswerSpace:
        return AnswerSpace(ticks=step.options)

"""An open part: room to write, which grows with the marks."""

from checks.nodes import Node
from problems.kinds.base import AnswerSpace, KindDisplay


class OpenDisplay(KindDisplay):
    shows_working = False

    def answer_space(self, step: Node) -> AnswerSpace:
        return AnswerSpace(wide_box_mm=min(14 + 12 * step.marks, 110))

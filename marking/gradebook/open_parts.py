"""Which answers to an open part need a hand mark, and the order in which each person gets them."""

from collections.abc import Sequence
from dataclasses import dataclass
from hashlib import blake2b

from checks.nodes import Node
from marking.assignments.models import Assignment, Question
from marking.assignments.scores.totals import question_marks
from marking.courses.models import User
from marking.gradebook.review import counting_attempts


@dataclass(frozen=True, slots=True)
class OpenAnswer:
    #: A try that has this answer.
    submission_id: int
    is_marked: bool


@dataclass(frozen=True)
class OpenPart:
    question: Question
    step: Node
    number: int
    #: Blank answers are left out: they earn nothing, and need no marking.
    answers: Sequence[OpenAnswer]
    blanks: int

    @property
    def marked(self) -> int:
        return sum(answer.is_marked for answer in self.answers)

    @property
    def left(self) -> int:
        return len(self.answers) - self.marked

    @property
    def first(self) -> OpenAnswer | None:
        """The first unmarked answer, or the first of all if every one is marked."""
        return min(self.answers, key=lambda answer: answer.is_marked, default=None)

    def after(self, submission_id: int) -> OpenAnswer | None:
        """The next unmarked answer, wrapping round. If all are marked, the next answer."""
        return min(self._others(submission_id), key=lambda answer: answer.is_marked, default=None)

    def before(self, submission_id: int) -> OpenAnswer | None:
        others = self._others(submission_id)
        return others[-1] if others else None

    def _others(self, submission_id: int) -> list[OpenAnswer]:
        ids = [answer.submission_id for answer in self.answers]
        if submission_id not in ids:
            return list(self.answers)
        here = ids.index(submission_id)
        return [*self.answers[here + 1 :], *self.answers[:here]]


def open_parts(assignment: Assignment, marker: User) -> list[OpenPart]:
    questions = assignment.questions.filter(open_marks__gt=0).select_related("version")
    return [part for question in questions for part in open_parts_of(question, marker)]


def open_parts_of(question: Question, marker: User) -> list[OpenPart]:
    """The question's open parts, with the answers to mark.

    Each person gets the answers in a shuffled order of their own, so two seldom open the same one.
    """
    attempts = counting_attempts(question.assignment.course).filter(question=question)
    marks = question_marks(list(attempts.prefetch_related("question__assignment__course")))
    marks.sort(key=lambda mark: blake2b(f"{marker.pk} {mark.attempt_id}".encode()).digest())

    def part(number: int, step: Node) -> OpenPart:
        scripts = [mark.to_mark(step.id) for mark in marks if mark.tries]
        tries = (try_ for script in scripts for try_ in script)
        answers = [OpenAnswer(try_.submission_id, step.id not in try_.unmarked) for try_ in tries]
        return OpenPart(question, step, number, answers, blanks=scripts.count([]))

    steps = enumerate(question.problem.steps, start=1)
    return [part(number, step) for number, step in steps if step.kind.is_marked_by_hand]

"""The class's scripts: for each student and question, the try that counts."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from django.urls import reverse

from marking.assignments.models import Assignment, Question
from marking.assignments.scores.scoring import Try
from marking.assignments.scores.totals import Total, totals
from marking.courses.models import User


class CountedScript(NamedTuple):
    student: User
    attempt_id: int
    try_: Try
    #: The marks on this question and on the whole assignment. The costs of retries and lateness are
    #: left out, since they say nothing about what a student knows.
    earned: float
    earned_in_all: float

    @property
    def url(self) -> str:
        return reverse("script-try", args=[self.attempt_id, self.try_.number])


@dataclass(frozen=True)
class Cohort:
    """An assignment's questions, and every student's total on it."""

    questions: list[Question]
    totals: list[Total]

    @classmethod
    def of(cls, assignment: Assignment) -> "Cohort":
        questions = list(assignment.questions.select_related("version"))
        return cls(questions, totals([assignment], assignment.course.students(), questions))

    @property
    def scores(self) -> list[float]:
        return [score for total in self.totals if (score := total.score) is not None]

    @property
    def provisional(self) -> int:
        return sum(total.provisional for total in self.totals)

    def scripts(self, question: Question) -> dict[int, CountedScript]:
        """Each student's try that counts at the question, keyed by marking id, in class order."""
        place, scripts = self.questions.index(question), {}
        for total in self.totals:
            mark = total.marks[place]
            if mark.attempt_id and mark.counted and mark.counted.marking_id:
                scripts[mark.counted.marking_id] = CountedScript(
                    total.student,
                    mark.attempt_id,
                    mark.counted,
                    _earned([mark.counted]),
                    _earned(other.counted for other in total.marks),
                )
        return scripts


def _earned(tries: Iterable[Try | None]) -> float:
    return sum(try_.earned or 0 for try_ in tries if try_)

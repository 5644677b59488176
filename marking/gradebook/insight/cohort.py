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
    #: On this question and on them all, before the costs of retries and lateness, which say
    #: nothing about what a student knows.
    earned: float
    earned_in_all: float

    @property
    def url(self) -> str:
        return reverse("script-try", args=[self.attempt_id, self.try_.number])


@dataclass(frozen=True)
class Cohort:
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
        """By the id of the marking that stands, in the order of the class list."""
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

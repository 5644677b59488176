"""A student's exam answers without the questions, for the overview and the receipt.

No problem is solved to build them.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from marking.assignments.models import Attempt, Question, Sitting, Submission
from marking.assignments.timing import Timetable
from marking.assignments.work.attempts import latest_attempts, submissions_at
from marking.assignments.work.readings import readings
from marking.marker.reading import Description
from problems.sheets import StepView, unworded_steps


class OutlineStep(NamedTuple):
    number: int
    step: StepView
    typed: str
    reading: Description | None
    sketched: bool

    @property
    def is_blank(self) -> bool:
        return not (self.typed.strip() or self.sketched)


@dataclass(frozen=True)
class Outline:
    """One question's answers: the draft while the exam is open, and then the submission."""

    attempt: Attempt
    submission: Submission | None
    is_open: bool

    @cached_property
    def rows(self) -> list[OutlineStep]:
        problem, draft = self.attempt.question.problem, self.attempt.draft
        work = draft if self.is_open else self.submission
        answers, sketches = (work.answers, work.sketches) if work else ({}, {})
        decimal_mark = self.submission.decimal_mark if self.submission else draft.read_with
        read = readings(problem, answers, decimal_mark)
        return [
            OutlineStep(
                number, step, answers.get(step.id, ""), read.get(step.id), step.id in sketches
            )
            for number, step in enumerate(unworded_steps(problem), start=1)
        ]

    @cached_property
    def blank(self) -> list[OutlineStep]:
        return [row for row in self.rows if row.is_blank]

    @cached_property
    def unreadable(self) -> list[OutlineStep]:
        return [row for row in self.rows if row.reading and not row.reading.ok]

    @property
    def answered(self) -> int:
        return len(self.rows) - len(self.blank)

    @property
    def stored(self) -> list[tuple[OutlineStep, str, str, str, str, bool]]:
        """The receipt's cells for each answered step, as tuples, which a template reads faster."""
        return [
            (row, str(row.number), row.step.symbol, row.typed, _as_read(row), row.sketched)
            for row in self.rows
            if not row.is_blank
        ]


def _as_read(row: OutlineStep) -> str:
    if row.reading is None:
        return ""
    return row.reading.message if row.reading.ok else "could not be read"


def outline_paper(timetable: Timetable, sitting: Sitting) -> list[tuple[Question, Outline | None]]:
    """Each question, with the student's answers if they have opened it."""
    assignment, student, is_open = timetable.assignment, sitting.student, not sitting.finished_at
    handed_in = [] if is_open else submissions_at(assignment.pk, student.pk)
    latest = {submission.attempt_id: submission for submission in handed_in}
    outlines = {
        question: Outline(attempt, latest.get(attempt.pk), is_open)
        for question, attempt in latest_attempts(assignment, student).items()
    }
    return [(question, outlines.get(question.pk)) for question in assignment.paper()]

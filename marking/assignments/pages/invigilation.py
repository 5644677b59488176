"""Where each student has got to in an exam."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from math import ceil

from django.db import models
from django.utils import timezone

from marking.assignments.models import Assignment, Attempt, Draft, Sitting
from marking.assignments.timing import Timetable, timetables


class SeatState(models.TextChoices):
    WAITING = "waiting", "Not started"
    SITTING = "sitting", "Sitting"
    SUBMITTED = "submitted", "Submitted"
    EXPIRED = "expired", "Time ran out"


@dataclass
class Seat:
    """One student's row on the invigilation page."""

    student_id: int
    times: Timetable
    state: SeatState
    #: `add_saved_work` fills in these two, only for the seats that are shown.
    saved_at: datetime | None = None
    answers: int = 0

    @property
    def minutes_left(self) -> int | None:
        deadline = self.times.deadline
        if self.state != SeatState.SITTING or deadline is None:
            return None
        return max(0, ceil((deadline - timezone.now()) / timedelta(minutes=1)))

    @property
    def extra_minutes(self) -> float:
        return self.times.extra_time / timedelta(minutes=1)


def seats(exam: Assignment) -> list[Seat]:
    """A seat for every student, in the order of the class list."""
    students = list(exam.course.class_list().values_list("user", flat=True))
    return [
        Seat(student, times, _state(times))
        for (_, student), times in timetables([exam], students).items()
    ]


def tally(everyone: Sequence[Seat]) -> list[tuple[SeatState, int]]:
    counts = Counter(seat.state for seat in everyone)
    return [(state, counts[state]) for state in SeatState]


def add_saved_work(exam: Assignment, shown: Sequence[Seat]) -> None:
    """Fill in how many answers each of these students has saved, and when they last saved."""
    by_student = {seat.student_id: seat for seat in shown}
    attempts = Attempt.objects.filter(question__assignment=exam, student__in=by_student)
    drafts = Draft.objects.filter(attempt__in=attempts.standing())
    for student, answers, sketches, saved_at in drafts.values_list(
        "attempt__student", "answers", "sketches", "saved_at"
    ):
        seat = by_student[student]
        seat.answers += len({step for step, text in answers.items() if text.strip()} | {*sketches})
        seat.saved_at = max(filter(None, (seat.saved_at, saved_at)), default=None)


def _state(times: Timetable) -> SeatState:
    if times.sitting is None:
        return SeatState.WAITING
    if not times.has_ended:
        return SeatState.SITTING
    handed_in = times.sitting.ending in (Sitting.Ending.SUBMITTED, Sitting.Ending.PAPER)
    return SeatState.SUBMITTED if handed_in else SeatState.EXPIRED

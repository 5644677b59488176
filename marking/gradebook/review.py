"""What waits for a person on a course: marker faults, unreadable answers and open queries."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import StrEnum

from django.db import transaction
from django.db.models import QuerySet

from marking.assignments.audit_entries import marked_again
from marking.assignments.models import (
    Attempt,
    Marking,
    Mode,
    Query,
    Question,
    StepResult,
    Submission,
)
from marking.assignments.scores.scoring import QuestionMark
from marking.assignments.scores.totals import question_marks
from marking.assignments.work import submissions
from marking.courses.models import Course, User
from marking.gradebook.hand_marks import lock
from marking.marker.results import Outcome


class ReviewReason(StrEnum):
    """Why an item needs review. The review list shows the reasons in this order."""

    FAULT = "fault"
    QUERY = "query"
    UNREADABLE = "unreadable"


@dataclass(frozen=True, slots=True)
class ReviewItem:
    matter: ReviewReason
    assignment_id: int
    submission_id: int
    step: str = ""
    #: The words of a query.
    text: str = ""


@dataclass(frozen=True, slots=True)
class ReviewRow:
    """One row of the review list: the item, and the details shown for it."""

    item: ReviewItem
    submission: Submission
    step_number: int | None
    text: str


def counting_attempts(course: Course) -> QuerySet[Attempt]:
    """The latest attempt at each question of each student who is on the course."""
    return Attempt.objects.standing().filter(
        question__assignment__course=course, student__in=course.students()
    )


def review_count(course: Course) -> int:
    return len(review_items(course))


def review_items(course: Course) -> list[ReviewItem]:
    """List what waits for review on the course.

    It is cheap, since only the scripts with a fault or an unreadable answer are totalled.
    """
    markings = Marking.objects.filter(submission__attempt__in=counting_attempts(course)).standing()
    results = StepResult.objects.filter(marking__in=markings, outcome=Outcome.UNREADABLE).exclude(
        marking__submission__attempt__question__assignment__mode=Mode.PRACTICE
    )
    suspects = set(
        markings.filter(status=Marking.Status.FAULT).values_list("submission__attempt", flat=True)
    )
    unreadable: dict[int | None, dict[str, int]] = {}
    for attempt, marking, step, number, unchanged in results.order_by("id").values_list(
        "marking__submission__attempt",
        "marking",
        "step",
        "marking__submission__number",
        "marking__submission__unchanged_since",
    ):
        suspects.add(attempt)
        unreadable.setdefault(marking, {})[step] = unchanged.get(step, number)

    attempts = Attempt.objects.filter(pk__in=suspects).order_by("question", "id")
    marks = question_marks(list(attempts.prefetch_related("question__assignment__course")))
    return [
        *(item for mark in marks for item in _faults(mark)),
        *_open_queries(course),
        *(item for mark in marks for item in _unreadable(mark, unreadable)),
    ]


def review_rows(items: Sequence[ReviewItem]) -> list[ReviewRow]:
    """Load what the review list shows for each of these items."""
    related = ("attempt__student", "attempt__question__assignment", "attempt__question__version")
    submissions = Submission.objects.select_related(*related).in_bulk(
        {item.submission_id for item in items}
    )
    entries = []
    for item in items:
        submission = submissions[item.submission_id]
        number = step_numbers(submission.attempt.question).get(item.step)
        text = item.text or submission.answers.get(item.step, "")
        entries.append(ReviewRow(item, submission, number, text))
    return entries


def step_numbers(question: Question) -> dict[str, int]:
    return {step.id: number for number, step in enumerate(question.problem.steps, start=1)}


def _faults(mark: QuestionMark) -> Iterator[ReviewItem]:
    for try_ in mark.needing_marks:
        if try_.status == Marking.Status.FAULT:
            yield ReviewItem(ReviewReason.FAULT, mark.question.assignment_id, try_.submission_id)


def _unreadable(
    mark: QuestionMark, unreadable: dict[int | None, dict[str, int]]
) -> Iterator[ReviewItem]:
    """The unreadable answers in the try that counts and in the last try, each listed once."""
    listed = set()
    for try_ in filter(None, (mark.counted, mark.tries[-1])):
        for step, since in unreadable.get(try_.marking_id, {}).items():
            if step not in try_.by_hand and (step, since) not in listed:
                listed.add((step, since))
                yield ReviewItem(
                    ReviewReason.UNREADABLE, mark.question.assignment_id, try_.submission_id, step
                )


def _open_queries(course: Course) -> list[ReviewItem]:
    waiting = Query.objects.filter(
        replied_at=None,
        submission__attempt__question__assignment__course=course,
        submission__attempt__student__in=course.students(),
    )
    rows = waiting.values_list(
        "submission__attempt__question__assignment", "submission", "step", "text"
    )
    return [ReviewItem(ReviewReason.QUERY, *row) for row in rows]


@transaction.atomic
def mark_again(submission: Submission, by: User) -> None:
    """Mark a submission again, but only after a marker fault.

    Marking anything else again would be a regrade with no preview.
    """
    lock(submission)
    marking = submission.latest_marking()
    if marking and marking.status == Marking.Status.FAULT:
        submissions.mark_again(submission)
        marked_again(submission, by)

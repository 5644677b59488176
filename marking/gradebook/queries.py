"""A student's query about one step's mark, and the reply."""

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from checks.errors import InputError
from marking.assignments.models import Query, Submission
from marking.assignments.timing import Timetable
from marking.courses.models import User
from marking.gradebook import hand_marks


def may_query(timetable: Timetable) -> bool:
    return timetable.shows_marks and not timetable.assignment.is_practice


def thread(submission: Submission, step: str) -> QuerySet[Query]:
    """The queries on this step, whichever try they were about."""
    queries = Query.objects.filter(submission__attempt=submission.attempt_id, step=step)
    return queries.select_related("submission", "replied_by")


@transaction.atomic
def ask(submission: Submission, step: str, text: str) -> Query:
    attempt = submission.attempt
    if not may_query(Timetable.of(attempt.question.assignment, attempt.student)):
        raise InputError("Only the marks of homework, or of a released exam, can be queried.")
    hand_marks.markable_step(submission, step)
    text = hand_marks.note(text, "query")
    hand_marks.lock(submission)
    waiting = thread(submission, step).filter(replied_at=None).first()
    if waiting and waiting.text != text:
        raise InputError("Your last query on this step is waiting. Ask again once it has a reply.")
    return waiting or submission.queries.create(step=step, text=text)


@transaction.atomic
def reply(
    query: Query, text: str, by: User, score: float | None = None, seen: int | None = None
) -> None:
    """Reply to a query. With a `score`, also override the step, giving the reply as the reason."""
    text = hand_marks.note(text, "reply")
    hand_marks.lock(query.submission)
    query.refresh_from_db(fields=["reply", "replied_by", "replied_at"])
    if query.replied_at:
        if (query.reply, query.replied_by) == (text, by):
            return
        raise InputError(f"{query.replied_by} has already replied, so yours was not sent.")
    if score is not None:
        hand_marks.override(query.submission, query.step, score, text, by, seen)
    query.reply, query.replied_by, query.replied_at = text, by, timezone.now()
    query.save()


def replies_to(student: User) -> QuerySet[Query]:
    """The student's queries that have a reply, on the courses that they still take."""
    return Query.objects.filter(
        submission__attempt__student=student,
        submission__attempt__question__assignment__course__memberships__user=student,
        replied_at__isnull=False,
    ).select_related(
        "submission__attempt__question__assignment", "submission__attempt__question__version"
    )

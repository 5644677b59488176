"""Starting an exam, handing it in, and giving it back."""

from dataclasses import replace
from unicodedata import normalize

from django.db import IntegrityError, transaction
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.crypto import constant_time_compare

from checks.errors import InputError
from marking.assignments.models import Assignment, Draft, Question, Sitting, Submission
from marking.assignments.timing import Timetable
from marking.assignments.work.attempts import latest_attempts, submissions_at
from marking.assignments.work.submissions import (
    lock_sitting,
    next_submission,
    queue_on_commit,
    store_together,
)
from marking.common.prepared import Prepared, Slot, insert, update
from marking.common.throttles import ACCESS_CODES
from marking.courses.models import User


def why_not_start(timetable: Timetable) -> str:
    if not timetable.has_opened:
        return "This exam has not opened yet."
    if timetable.has_ended or timetable.is_over:
        return "This exam has closed."
    return ""


def start(assignment: Assignment, student: User, code: str) -> Sitting:
    """Start the student's clock, unless it has been started. Raises InputError if they may not."""
    if not assignment.is_exam:
        raise InputError("Only an exam is started.")
    timetable = Timetable.of(assignment, student)
    if timetable.sitting:
        return timetable.sitting
    if why := why_not_start(timetable):
        raise InputError(why)
    wanted, given = _plain(assignment.access_code), _plain(code)
    if wanted and given:
        ACCESS_CODES.spend(student.pk, assignment.pk)
    if wanted and not constant_time_compare(wanted, given):
        raise InputError("That is not the access code." if given else "Enter the access code.")
    sitting = Sitting(assignment=assignment, student=student)
    try:
        with transaction.atomic():
            insert([sitting])
    except IntegrityError:
        return assignment.sittings.get(student=student)
    return sitting


def _plain(code: str) -> str:
    return "".join(normalize("NFKC", code).casefold().split())


def lock(sitting: Sitting) -> Timetable:
    """Lock the sitting so that saves wait, refresh it, and return its timetable read afresh."""
    [stored] = lock_sitting(sitting.assignment_id, sitting.student_id)
    sitting.started_at, sitting.finished_at = stored.started_at, stored.finished_at
    sitting.ending = stored.ending
    return Timetable.stored(sitting.assignment_id, sitting.student_id)


@Prepared
def _lock_drafts(assignment: Slot, student: Slot) -> QuerySet[Draft]:
    drafts = Draft.objects.filter(
        attempt__question__assignment=assignment, attempt__student=student
    )
    return drafts.order_by("pk").select_for_update(of=["self"]).only("pk")


@transaction.atomic
def finish(sitting: Sitting, ending: str) -> None:
    """Hand in what is saved of every question. A second call changes nothing."""
    timetable, now = lock(sitting), timezone.now()
    if sitting.finished_at:
        return
    on_paper = ending == Sitting.Ending.PAPER
    if timetable.deadline and timetable.deadline <= now and not on_paper:
        now, ending = timetable.deadline, Sitting.Ending.EXPIRED
    by_student = ending == Sitting.Ending.SUBMITTED
    source = Submission.Source.STUDENT if by_student else Submission.Source.EXPIRY
    _lock_drafts(sitting.assignment_id, sitting.student_id)
    earlier = submissions_at(sitting.assignment_id, sitting.student_id)
    latest = {each.attempt_id: each for each in earlier}
    typed_up = {each.attempt_id for each in earlier if each.source == Submission.Source.PAPER}
    new: list[tuple[Question, Submission]] = []
    for attempt in latest_attempts(timetable.assignment, sitting.student).values():
        draft, question = attempt.draft, attempt.question
        # What was in the boxes must not take the place of a script on paper.
        if attempt.pk in typed_up or (on_paper and not (draft.answers or draft.sketches)):
            continue
        submission = next_submission(
            latest.get(attempt.pk), question, draft, draft.answers, draft.read_with, source, now
        )
        if submission.pk is None:
            new.append((question, submission))
    if new:
        store_together(new)
        queue_on_commit(*(submission for _, submission in new))
    sitting.finished_at, sitting.ending = now, ending
    update(sitting, ["finished_at", "ending"])


@transaction.atomic
def reopen(sitting: Sitting) -> None:
    """Give the exam back. Raises InputError if the student would have no time to use it."""
    timetable = lock(sitting)
    if sitting.ending == Sitting.Ending.PAPER:
        raise InputError("This exam was sat on paper, so it cannot be given back.")
    if replace(timetable, sitting=Sitting(started_at=sitting.started_at)).has_ended:
        raise InputError("This student’s time has run out. Give them more minutes first.")
    sitting.finished_at, sitting.ending = None, ""
    sitting.save(update_fields=["finished_at", "ending"])

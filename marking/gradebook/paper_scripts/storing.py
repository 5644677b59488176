"""Storing typed-up scripts as submissions, for the workers to mark."""

from dataclasses import replace

from django.db import transaction
from django.db.models import F
from django.utils import timezone

from checks.errors import InputError
from marking.assignments.audit_entries import paper_stored
from marking.assignments.models import Attempt, Draft, Sitting, Submission
from marking.assignments.tasks import queue_for_marking
from marking.assignments.work import sittings
from marking.assignments.work.attempts import start_next_attempt
from marking.assignments.work.submissions import store_submission
from marking.courses.models import Membership, User
from marking.gradebook.hand_marks import override
from marking.gradebook.models import ScriptUpload
from marking.gradebook.paper_scripts.plans import PlannedScript, plan
from marking.gradebook.paper_scripts.stored_work import MARKED_ON_PAPER, StoredWork, earlier_work
from problems.models import StoredVariant


def store(upload: ScriptUpload, by: User, seen: str | None = None) -> None:
    """Store every good row. `seen` is the digest of the plan that the lecturer previewed, if any.

    Each script has a transaction of its own, so that no student waits for a long file. If this is
    cut short, or runs twice at once, whatever is stored already is skipped.
    """
    if upload.stored_at:
        return
    found = plan(upload)
    if seen is not None and seen != found.digest:
        raise InputError("students’ work has changed since you opened the preview; read it again")
    for script in found.scripts:
        if submission := _store_script(upload, script, by):
            queue_for_marking(submission.pk)
    ScriptUpload.objects.filter(pk=upload.pk).update(stored_at=timezone.now(), content=b"")
    upload.refresh_from_db()


@transaction.atomic
def _store_script(upload: ScriptUpload, script: PlannedScript, by: User) -> Submission | None:
    question, typed, student = upload.question, script.typed, script.typed.member.user
    if not Membership.objects.select_for_update().filter(pk=typed.member.pk).first():
        return None
    if question.assignment.is_exam:
        ended = {"finished_at": timezone.now(), "ending": Sitting.Ending.PAPER}
        sitting, _ = question.assignment.sittings.get_or_create(student=student, defaults=ended)
        if sitting.finished_at is None:
            sittings.finish(sitting, Sitting.Ending.PAPER)
        # Even an exam that was handed in ends as paper: if it were given back, the student's
        # further typing would not count.
        Sitting.objects.filter(pk=sitting.pk).exclude(ending=Sitting.Ending.PAPER).update(**ended)
    earlier = earlier_work(question, student)[student.pk]
    if earlier.holds(typed, script.variant.givens, upload.decimal_mark):
        return None
    attempt = _attempt(upload, script, earlier)
    # The student's page shows the draft, and an empty one would seem to be a change.
    Draft.objects.filter(attempt=attempt).update(
        answers=typed.answers,
        decimal_mark=upload.decimal_mark,
        revision=F("revision") + 1,
        writer=None,
    )
    submission, _ = store_submission(
        attempt, typed.answers, upload.decimal_mark, source=Submission.Source.PAPER
    )
    online = earlier.online_work and f"answers {earlier.online_work} online"
    paper_stored(submission, by, online or ("an earlier typing" if earlier.paper else "no script"))
    for step, mark in typed.marks.items():
        # A mark that an earlier file had too is skipped, since staff may have changed it since.
        if attempt != earlier.attempt or earlier.marks.get(step) != mark:
            override(submission, step, mark, MARKED_ON_PAPER, by)
    ScriptUpload.objects.filter(pk=upload.pk).update(scripts_stored=F("scripts_stored") + 1)
    return submission


def _attempt(upload: ScriptUpload, script: PlannedScript, earlier: StoredWork) -> Attempt:
    """The attempt to store the script in.

    A correction stays in its attempt, and so keeps its hand marks. Online work is never
    overwritten: the script starts the next attempt.
    """
    attempt, variant = earlier.attempt, script.variant
    same_givens = attempt and attempt.variant.givens == variant.givens
    if attempt and same_givens and not (earlier.online_work or attempt.draft.hints):
        return attempt
    if variant.pk is None:
        drawn = replace(variant.restore(), seed=variant.seed)
        variant = StoredVariant.store(variant.version, drawn)
    return start_next_attempt(upload.question, script.typed.member.user, variant)

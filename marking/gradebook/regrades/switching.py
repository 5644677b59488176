"""Starting, applying, discarding and undoing a regrade. Each raises InputError if it may not."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from datetime import datetime, timedelta
from typing import Any

from django.db import IntegrityError, transaction
from django.db.models import F
from django.utils import timezone

from checks.errors import InputError
from marking.assignments.models import Assignment, Attempt, Question
from marking.assignments.setup.marking_rules import MARKING_RULES
from marking.courses.models import User
from marking.gradebook.models import KEY, KeyChange, Regrade
from marking.gradebook.regrades import tasks
from marking.gradebook.regrades.previews import preview
from marking.gradebook.regrades.versions import (
    check_givens,
    differences,
    move_variants,
    steps_to_ask,
)
from problems.models import ProblemVersion

Status = Regrade.Status
#: A margin, since an attempt is dated a little before its commit, and by another machine's clock.
_OVERLAP = timedelta(minutes=10)


class UnderWay(InputError):
    """The assignment has a regrade that is neither applied nor discarded."""


class Stale(InputError):
    """The preview that was read no longer says what applying would do."""


def rules_of(assignment: Assignment) -> dict[str, Any]:
    return {name: getattr(assignment, name) for name in MARKING_RULES}


def proposed(assignment: Assignment) -> Regrade | None:
    return assignment.regrades.filter(status=Status.PROPOSED).first()


def latest_applied(assignment: Assignment) -> Regrade | None:
    return assignment.regrades.filter(status=Status.APPLIED).first()


def start(
    assignment: Assignment,
    by: User,
    reason: str,
    *,
    rules: Mapping[str, Any] | None = None,
    versions: Mapping[int, ProblemVersion] | None = None,
) -> Regrade:
    """Propose a regrade, and queue its marking.

    It may have other `rules`, other `versions` by the id of their question, or no change at all.
    """
    with transaction.atomic():
        assignment = _locked(assignment.pk)
        questions = list(assignment.questions.select_related("version"))
    if not Attempt.objects.filter(question__in=questions).exists():
        raise InputError("nobody has started this assignment, so change it in its settings")
    old_rules = rules_of(assignment)
    new_rules = old_rules | dict(rules or {})
    chosen = {q: (versions or {}).get(q.pk, q.version) for q in questions}
    replaced = {q: version for q, version in chosen.items() if version != q.version}
    affected = replaced if replaced and new_rules == old_rules else chosen
    # This solves every variant, so no lock is held meanwhile.
    changes = [_change(question, version) for question, version in affected.items()]
    try:
        with transaction.atomic():
            regrade = _locked(assignment.pk).regrades.create(
                reason=reason, started_by=by, old_rules=old_rules, new_rules=new_rules
            )
            if any(c.question.edition != _edition(c.question) for c in changes):
                raise InputError("another regrade was applied or undone just now; try again")
            for change in changes:
                change.regrade, change.new_edition = regrade, regrade.pk
            KeyChange.objects.bulk_create(changes)
            tasks.queue_on_commit(regrade)
    except IntegrityError:
        raise UnderWay("a regrade is under way already; apply or discard it first") from None
    return regrade


def _edition(question: Question) -> int:
    return Question.objects.values_list("edition", flat=True).get(pk=question.pk)


def _change(question: Question, version: ProblemVersion) -> KeyChange:
    old = {name: getattr(question, name) for name in KEY}
    new, notes = dict(old), []
    if version != question.version:
        with _naming(question, version):
            steps = steps_to_ask(question, version)
            problem = version.asking(steps)
            unmet = check_givens(question, problem)
        marks = problem.automatic_marks
        new.update(version=version, steps=steps, marks=marks)
        new.update(open_marks=round(problem.marks - marks, 6))
        notes = list(differences(question.version.problem, version.problem, problem, unmet))
    sides = {f"old_{name}": old[name] for name in KEY} | {f"new_{name}": new[name] for name in KEY}
    return KeyChange(question=question, notes=notes, **sides)


def apply(regrade: Regrade, by: User, seen: str | None = None) -> None:
    """Switch the assignment to the regrade's keys, rules and marks.

    `seen` is the digest of the preview that the lecturer read. None applies the regrade whatever
    has changed since.
    """
    regrade.refresh_from_db()
    if regrade.status == Status.APPLIED:
        return
    if regrade.is_proposed and regrade.is_marking:
        raise InputError("the scripts are still being marked")
    _require(regrade, Status.PROPOSED)
    changes = regrade.changes()
    _check_newcomers([change.after for change in changes], changes, regrade.started_at)
    shown = preview(regrade)
    with transaction.atomic():
        assignment = _locked(regrade.assignment_id)
        regrade.refresh_from_db()
        if regrade.status == Status.APPLIED:
            return
        _require(regrade, Status.PROPOSED)
        if seen is not None and seen != shown.digest:
            raise Stale("work was submitted or marked after you opened the preview")
        _switch(assignment, regrade.old_rules, regrade.new_rules, [c.after for c in changes])
        counts = {"gained": shown.gained, "lost": shown.lost}
        _settle(regrade, Status.APPLIED, applied_by=by, applied_at=timezone.now(), **counts)


@transaction.atomic
def discard(regrade: Regrade, by: User) -> None:
    _locked(regrade.assignment_id)
    regrade.refresh_from_db()
    if regrade.status != Status.DISCARDED:
        _require(regrade, Status.PROPOSED)
        _settle(regrade, Status.DISCARDED, ended_by=by, ended_at=timezone.now())


@transaction.atomic
def undo(regrade: Regrade, by: User) -> None:
    """Switch back. The earlier markings were kept, so the earlier totals return at once."""
    assignment = _locked(regrade.assignment_id)
    regrade.refresh_from_db()
    if regrade.status == Status.UNDONE:
        return
    _require(regrade, Status.APPLIED)
    if proposed(assignment):
        raise UnderWay("another regrade is under way; discard it first")
    if regrade != latest_applied(assignment):
        raise InputError("a later regrade stands on this one; undo that first")
    changes = regrade.changes()
    questions = [change.before for change in changes]
    _check_newcomers(questions, changes, regrade.applied_at or regrade.started_at)
    _switch(assignment, regrade.new_rules, regrade.old_rules, questions)
    _settle(regrade, Status.UNDONE, ended_by=by, ended_at=timezone.now())


def _locked(assignment_id: int) -> Assignment:
    return Assignment.objects.select_for_update(no_key=True).get(pk=assignment_id)


def _require(regrade: Regrade, status: Status) -> None:
    if regrade.status != status:
        state = "not been applied" if regrade.is_proposed else f"been {regrade.status}"
        raise InputError(f"this regrade has {state}")


def _check_newcomers(questions: list[Question], changes: list[KeyChange], since: datetime) -> None:
    """Check that the version being switched to can solve each variant drawn after `since`."""
    for question, change in zip(questions, changes, strict=True):
        if change.old_version != change.new_version:
            with _naming(question, question.version):
                check_givens(question, question.problem, since - _OVERLAP)


@contextmanager
def _naming(question: Question, version: ProblemVersion) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        subject = f"question {question.position} cannot be marked by `{version.label}`"
        raise InputError(f"{subject}, because {error}") from None


def _switch(
    assignment: Assignment,
    present: dict[str, Any],
    rules: dict[str, Any],
    questions: list[Question],
) -> None:
    # The rules can be edited in the settings until the first submission.
    if rules_of(assignment) != present:
        raise InputError("the marking rules were since changed in the settings; start afresh")
    Assignment.objects.filter(pk=assignment.pk).update(**rules)
    for question in questions:
        question.save(update_fields=KEY)
        move_variants(question)


def _settle(regrade: Regrade, status: Status, **fields: Any) -> None:
    """Store the regrade's new status.

    After applying or undoing it, queue the marking of work that came in under the other edition.
    """
    Regrade.objects.filter(pk=regrade.pk).update(
        status=status,
        is_marking=status != Status.DISCARDED,
        turn=F("turn") + 1,
        queued_at=timezone.now(),
        **fields,
    )
    regrade.refresh_from_db()
    if regrade.is_marking:
        tasks.queue_on_commit(regrade)

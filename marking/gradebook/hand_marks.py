"""Giving hand marks: marking an open part against its rubric, and overriding any step.

`seen` is the id of the answer's latest hand mark when the page was loaded, or 0 if it had none. It
keeps two people from overwriting each other's marks unawares. None skips that check.
"""

import re
from collections.abc import Iterable

from django.db import transaction
from django.db.models import QuerySet

from checks.errors import InputError
from checks.nodes import Node
from marking.assignments.models import Attempt, HandMark, Submission
from marking.assignments.scores.scoring import rounded
from marking.assignments.work.answer_form import storable
from marking.courses.models import User

MAX_NOTE_LENGTH = 4_000


def mark_open_part(
    submission: Submission,
    step: str,
    points: Iterable[int],
    comment: str,
    by: User,
    seen: int | None = None,
) -> HandMark:
    """Mark an open part. `points` are the positions, from 0, of the rubric's points earned."""
    node = markable_step(submission, step)
    earned = sorted(set(points))
    if not node.kind.is_marked_by_hand or not set(earned) <= set(range(len(node.rubric))):
        raise InputError("Those are not the points of this step’s rubric.")
    mark = HandMark(
        score=rounded(sum(node.rubric[point].marks for point in earned)),
        by_rubric=True,
        points=earned,
        reason=note(comment, "comment", required=False),
        by=by,
    )
    return _add(mark, submission, step, seen)


def override(
    submission: Submission, step: str, score: float, reason: str, by: User, seen: int | None = None
) -> HandMark:
    most = rounded(markable_step(submission, step).marks)
    if not 0 <= score <= most:
        raise InputError(f"The mark must be from 0 to {most:g}.")
    mark = HandMark(score=rounded(score), reason=note(reason, "reason"), by=by)
    return _add(mark, submission, step, seen)


@transaction.atomic
def withdraw(
    submission: Submission, step: str, reason: str, by: User, seen: int | None = None
) -> None:
    """Withdraw an override, restoring the marker's mark or an open part's last rubric mark."""
    withdrawal = HandMark(score=None, reason=note(reason, "reason"), by=by)
    lock(submission)
    marks = history(submission, step)
    latest = marks.last()
    if latest is None or not latest.is_override:
        return
    _add(withdrawal, submission, step, seen)
    if earlier := marks.filter(by_rubric=True).last():
        restored = HandMark(
            score=earlier.score, by_rubric=True, points=earlier.points, reason=earlier.reason, by=by
        )
        _add(restored, submission, step, None)


def history(submission: Submission, step: str) -> QuerySet[HandMark]:
    """The hand marks of this submission's answer to the step, oldest first."""
    marks = HandMark.objects.filter(
        attempt=submission.attempt_id, step=step, since=submission.since(step)
    )
    return marks.select_related("by").order_by("id")


def markable_step(submission: Submission, step: str) -> Node:
    question = submission.attempt.question
    node = next((node for node in question.problem.steps if node.id == step), None)
    if node is None:
        raise InputError("This question has no such step.")
    if node.kind.is_marked_by_hand and question.assignment.is_practice:
        raise InputError("Open parts carry no marks in practice.")
    return node


def read_mark(text: str) -> float:
    """Read a mark as staff type it, with a decimal point or comma."""
    if not re.fullmatch(r"[0-9]{1,9}([.,][0-9]{0,2})?|[.,][0-9]{1,2}", text.strip()):
        raise InputError("Type the mark as a number from 0, to two places at most, such as 1.5.")
    return float(text.replace(",", "."))


def note(text: str, name: str, required: bool = True) -> str:
    """Clean and check the text of a reason, comment, query or reply. Errors call it `name`."""
    text = storable(text).strip()
    if required and not text:
        raise InputError(f"The {name} cannot be empty.")
    if len(text) > MAX_NOTE_LENGTH:
        raise InputError(f"The {name} has {len(text):,} characters; {MAX_NOTE_LENGTH:,} will fit.")
    return text


def lock(submission: Submission) -> None:
    """Lock the attempt, so that nobody else marks or queries it until the transaction ends."""
    Attempt.objects.select_for_update(no_key=True).get(pk=submission.attempt_id)


@transaction.atomic
def _add(mark: HandMark, submission: Submission, step: str, seen: int | None) -> HandMark:
    lock(submission)
    mark.given_on = submission.number
    if latest := history(submission, step).last():
        same = ("score", "by_rubric", "points", "reason", "by_id", "given_on")
        if all(getattr(latest, name) == getattr(mark, name) for name in same):
            return latest
        if seen is not None and seen != latest.pk:
            did = "withdrew its mark" if latest.score is None else f"gave it {latest.score:g}"
            raise InputError(
                f"While you had this answer open, {latest.by} {did}. "
                "Yours is not saved. Save it again to replace theirs."
            )
    mark.attempt_id, mark.step, mark.since = submission.attempt_id, step, submission.since(step)
    mark.save()
    return mark

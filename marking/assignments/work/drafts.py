"""Saving answers as they are typed, so that old work never replaces new."""

from collections.abc import Mapping
from dataclasses import dataclass
from uuid import UUID

from django.db import transaction
from django.utils import timezone

from checks.errors import InputError
from marking.assignments.models import Attempt
from marking.assignments.timing import Timetable
from marking.assignments.work.submissions import lock, why_closed, why_out_of_time
from marking.common.prepared import update

#: Far above any real answer, an essay included. Longer text is refused, never cut short.
MAX_STORED_LENGTH = 20_000
_SAVED = ("answers", "decimal_mark", "revision", "writer", "saved_at", "to_collect")


@dataclass(frozen=True, slots=True)
class SaveStamp:
    """Says which page sent a save and in what order, so that a stale save can be refused."""

    #: A random id for each load of the page.
    writer: UUID
    #: The revision that the page started from.
    base: int
    #: How many saves the page has sent since, this one included.
    sequence: int


class StaleSave(InputError):
    """The save was refused because another tab or device has saved newer answers."""

    def __init__(self, at_stake: int) -> None:
        loss = f" Keeping this page’s would replace {at_stake} of them." if at_stake else ""
        super().__init__(f"Newer answers were saved from another tab or device.{loss}")


class TooLong(InputError):
    def __init__(self) -> None:
        limit = f"{MAX_STORED_LENGTH:,}"
        super().__init__(f"An answer is longer than {limit} characters. Shorten it to go on.")


class Closed(InputError):
    """The change was refused because the question is not open to the student."""


def lock_open(attempt: Attempt) -> Timetable:
    """Lock the draft to change its hints or sketches. Raises Closed if the question is closed."""
    timetable = lock(attempt)
    if why := why_closed(attempt, timetable):
        raise Closed(why)
    return timetable


@transaction.atomic
def save_draft(
    attempt: Attempt, answers: Mapping[str, str], decimal_mark: str, stamp: SaveStamp
) -> Timetable:
    """Save the answers as the draft, or raise an InputError that says why not.

    Once this returns, they are in whatever is handed in. Either way, `attempt.draft` matches what
    is stored.
    """
    timetable = lock(attempt)
    draft, revision = attempt.draft, stamp.base + stamp.sequence
    unchanged = draft.holds(answers, decimal_mark)
    if timetable.is_over or not timetable.has_begun:
        if unchanged:
            return timetable
        raise Closed(why_out_of_time(timetable))
    if any(len(text) > MAX_STORED_LENGTH for text in answers.values()):
        raise TooLong
    follows = draft.revision == stamp.base or (
        draft.writer == stamp.writer and draft.revision < revision
    )
    if not follows:
        if unchanged:
            return timetable
        raise StaleSave(sum(answers.get(step) != text for step, text in draft.answers.items()))
    # Homework is dated by `saved_at`, so a save that changes nothing must not make it late.
    if not unchanged:
        draft.saved_at = timezone.now()
    draft.answers, draft.decimal_mark = dict(answers), decimal_mark
    draft.revision, draft.writer = revision, stamp.writer
    draft.to_collect = timetable.assignment.is_homework
    update(draft, _SAVED)
    return timetable

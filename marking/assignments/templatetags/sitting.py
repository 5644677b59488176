"""Template filters for the pages on which a student answers."""

from collections.abc import Iterable
from datetime import timedelta
from itertools import groupby

from django import template
from django.template.defaultfilters import pluralize
from django.utils import timezone

from marking.assignments.models import Attempt
from marking.assignments.pages.rows import StepRow
from marking.assignments.timing import Timetable

register = template.Library()


@register.filter
def duration(length: timedelta) -> str:
    minutes, seconds = divmod(round(length.total_seconds()), 60)
    hours, minutes = divmod(minutes, 60)
    parts = {"hour": hours, "minute": minutes, "second": seconds}
    return " ".join(f"{n} {unit}{pluralize(n)}" for unit, n in parts.items() if n)


@register.filter
def seconds_left(timetable: Timetable) -> str:
    deadline = timetable.deadline
    return f"{max(0, (deadline - timezone.now()).total_seconds()):.1f}" if deadline else ""


@register.filter
def runs(rows: Iterable[StepRow]) -> list[list[StepRow]]:
    """Group steps so that a list can show four or more consecutive ones as a range.

    Every other step is a group of one.
    """
    found: list[list[StepRow]] = []
    for _, pairs in groupby(enumerate(rows), lambda pair: pair[1].number - pair[0]):
        run = [row for _, row in pairs]
        found += [run] if len(run) >= 4 else [[row] for row in run]
    return found


@register.filter
def storage_key(attempt: Attempt) -> str:
    """The key of the browser's copy of unsaved typing.

    It includes the attempt's start time, because ids recur in a new database.
    """
    return f"stepmark:{attempt.pk}:{attempt.started_at.timestamp():.3f}:"

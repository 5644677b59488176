"""Notices whose totals may have changed, without a hook in each place that changes one.

Whatever changes a total adds a row to one of a few tables, and only their newest rows are read. The
LMS column concerned is then compared with the totals at once, and less and less often while no mark
changes. Those later comparisons catch any change that adds no row, and years of old courses cost
next to nothing.
"""

from datetime import datetime, timedelta
from typing import Any

from django.db.models import F, Max, Q, QuerySet, Value
from django.utils import timezone

from marking.assignments.models import Extension, HandMark, Marking
from marking.audit.models import Change
from marking.courses.models import Identity, Membership
from marking.lti.models import Bookmark, Column

#: For each table: its model, its time field if any, its path to the assignment or course that a row
#: concerns, and a column's path to the same.
_TABLES: list[tuple[Any, str, str, str]] = [
    (Marking, "requested_at", "submission__attempt__question__assignment", "assignment"),
    (HandMark, "created_at", "attempt__question__assignment", "assignment"),
    (Extension, "created_at", "assignment", "assignment"),
    (Change, "at", "course", "assignment__course"),
    # A student may have marks before the course, or the LMS, knows them.
    (Membership, "", "course", "assignment__course"),
    (Identity, "", "user__memberships__course", "assignment__course"),
]
#: Rows are not committed in the order of their ids, so the newest are read again for this long.
_OVERLAP = timedelta(minutes=2)
_SOONEST, _LATEST = timedelta(seconds=4), timedelta(days=1)
_WHILE_UNSETTLED = timedelta(minutes=1)


def notice_changes() -> None:
    for table in _TABLES:
        _read(*table)
    # Applying or undoing a regrade adds no row, but there are few regrades.
    applied = Q(assignment__regrades__applied_at__gt=F("stirred_at"))
    undone = Q(assignment__regrades__ended_at__gt=F("stirred_at"))
    if regraded := list(Column.objects.filter(applied | undone).values_list("pk", flat=True)):
        compare_soon(Column.objects.filter(pk__in=regraded))


def compare_soon(columns: QuerySet[Column]) -> None:
    """Notes that the columns' totals may have changed, so that the next sweep compares them."""
    now = timezone.now()
    columns.update(stirred_at=now, compare_at=now)


def next_comparison(column: Column, is_settled: bool) -> datetime:
    """When to compare a column with the totals again: later, the longer no mark has changed.

    The wait is kept short unless `is_settled`. A column is not settled while a mark waits for the
    marker, or for a student's own time to end.
    """
    now = timezone.now()
    wait = max(_SOONEST, (now - column.stirred_at) / 2)
    return now + min(wait, _LATEST if is_settled else _WHILE_UNSETTLED)


def _read(model: Any, when: str, about: str, column_about: str) -> None:
    bookmark = Bookmark.objects.filter(table=model._meta.label).first()
    if bookmark is None:
        # Every column is new too, and is about to be compared.
        last = model.objects.aggregate(last=Max("pk"))["last"] or 0
        Bookmark.objects.get_or_create(table=model._meta.label, defaults={"read_to": last})
        return
    rows = model.objects.filter(pk__gt=bookmark.read_to).order_by()
    now = timezone.now()
    settled = Q(**{f"{when}__lt": now - _OVERLAP}) if when else None
    newest = Max(when) if when else Value(now)
    found = list(rows.values_list(about).annotate(newest=newest, last=Max("pk", filter=settled)))
    for subject, moment, _ in found:
        compare_soon(Column.objects.filter(stirred_at__lt=moment, **{column_about: subject}))
    if read_to := max((last or 0 for _, _, last in found), default=0):
        Bookmark.objects.filter(pk=bookmark.pk).update(read_to=read_to)

"""Reading the audit trail, which is drawn from wherever each kind of change is recorded."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from django.db.models import F, Q, QuerySet, Value

from marking.assignments.models import Extension, HandMark
from marking.assignments.setup.extensions import GIVEN_BACK, is_in_force
from marking.audit.models import Change
from marking.courses.audit_entries import worded
from marking.courses.models import Course, User
from marking.gradebook.models import Regrade
from marking.gradebook.regrades.wording import what_changes
from marking.records.trail.earlier_marks import marks_before

#: An entry's time, the kind of row that records it, and that row's id.
Key = tuple[datetime, str, int]


@dataclass(frozen=True)
class TrailEntry:
    kind: str
    by: User | None
    student: User | None
    assignment: str
    what: str
    before: str
    after: str
    reason: str
    url: str = ""


def keys(
    course: Course, assignment: int | None = None, students: QuerySet[Any] | None = None
) -> QuerySet[Any]:
    """Lists each entry's `Key`, newest first. A student's include changes to the whole class."""

    def source(name: str, rows: QuerySet[Any], at: str, path: str = "assignment") -> QuerySet[Any]:
        if assignment:
            rows = rows.filter(**{path: assignment})
        keyed = rows.annotate(time=F(at), source=Value(name), row=F("pk"))
        found: QuerySet[Any] = keyed.order_by().values_list("time", "source", "row")
        return found

    marks = HandMark.objects.filter(attempt__question__assignment__course=course)
    extensions = Extension.objects.filter(assignment__course=course)
    changes = Change.objects.filter(course=course)
    applied = Regrade.objects.filter(assignment__course=course, applied_at__isnull=False)
    if students is not None:
        marks = marks.filter(attempt__student__in=students)
        extensions = extensions.filter(student__in=students)
        changes = changes.filter(Q(student__in=students) | Q(student=None))
    every = source("mark", marks, "created_at", "attempt__question__assignment").union(
        source("extension", extensions, "created_at"),
        source("applied", applied, "applied_at"),
        source("undone", applied.filter(status=Regrade.Status.UNDONE), "ended_at"),
        source("change", changes, "at"),
        all=True,
    )
    return every.order_by("-time", "-row", "source")


def entries(course: Course, wanted: Sequence[Key]) -> list[tuple[datetime, TrailEntry]]:
    """Loads the entries for these keys, in the same few queries however many there are."""

    def ids(*sources: str) -> list[int]:
        return [row for _, source, row in wanted if source in sources]

    found = {
        **dict(_hand_marks(ids("mark"))),
        **dict(_extensions(course, ids("extension"))),
        **dict(_regrades(ids("applied", "undone"))),
        **dict(_changes(ids("change"))),
    }
    # A student may have been erased since the keys were read.
    return [(at, found[source, row]) for at, source, row in wanted if (source, row) in found]


_Found = Iterator[tuple[tuple[str, int], TrailEntry]]


def _hand_marks(ids: list[int]) -> _Found:
    related = ("by", "attempt__student", "attempt__question__assignment")
    marks = list(HandMark.objects.filter(pk__in=ids).select_related(*related))
    before = marks_before(marks)
    for mark in marks:
        question, withdrawn = mark.attempt.question, mark.score is None
        override = "Override withdrawn" if withdrawn else "Override"
        entry = TrailEntry(
            kind="Rubric mark" if mark.by_rubric else override,
            by=mark.by,
            student=mark.attempt.student,
            assignment=question.assignment.title,
            what=f"Question {question.position}, step {mark.step}, try {mark.since}",
            before=before[mark.pk],
            after="no hand mark" if withdrawn else f"{mark.score:g}",
            reason=mark.reason,
            url=f"{mark.attempt.get_absolute_url()}#step-{mark.step}",
        )
        yield ("mark", mark.pk), entry


def _extensions(course: Course, ids: list[int]) -> _Found:
    shown = Extension.objects.filter(pk__in=ids)
    history = Extension.objects.filter(
        assignment__in=shown.values("assignment"), student__in=shown.values("student")
    )
    standing: dict[tuple[int, int], Extension] = {}
    for row in history.select_related("by", "student", "assignment").order_by("id"):
        whose = row.assignment_id, row.student_id
        kind = "Extension" if is_in_force(row) else "Extension withdrawn"
        entry = TrailEntry(
            kind="Exam given back" if row.reason.startswith(GIVEN_BACK) else kind,
            by=row.by,
            student=row.student,
            assignment=row.assignment.title,
            what="Own times",
            before=_terms(standing.get(whose), course),
            after=_terms(row, course),
            reason=row.reason.removeprefix(GIVEN_BACK),
        )
        standing[whose] = row
        yield ("extension", row.pk), entry


def _terms(extension: Extension | None, course: Course) -> str:
    terms = []
    if extension and extension.due_at:
        terms.append(f"until {worded(extension.due_at, course)}")
    if extension and extension.extra_minutes:
        terms.append(f"{extension.extra_minutes} more minutes")
    return " and ".join(terms) or "the class’s"


def _regrades(ids: list[int]) -> _Found:
    rows = Regrade.objects.filter(pk__in=ids).select_related("assignment", "applied_by", "ended_by")
    for row in rows.prefetch_related("keys__question", "keys__old_version", "keys__new_version"):
        about = row.assignment.title, "; ".join(what_changes(row))
        effect, url = f"{row.gained} totals up, {row.lost} down", row.get_absolute_url()
        applied = ("earlier marks", effect, row.reason, url)
        yield (
            ("applied", row.pk),
            TrailEntry("Regrade applied", row.applied_by, None, *about, *applied),
        )
        undone = ("regraded marks", "earlier marks", "", url)
        yield ("undone", row.pk), TrailEntry("Regrade undone", row.ended_by, None, *about, *undone)


def _changes(ids: list[int]) -> _Found:
    for row in Change.objects.filter(pk__in=ids).select_related("by", "student"):
        said = row.title, row.what, row.before, row.after, row.reason
        yield ("change", row.pk), TrailEntry(row.get_kind_display(), row.by, row.student, *said)

"""Finds and removes a student's names in text and files, where no field points at them."""

import io
import re
from collections.abc import Collection
from typing import Any

from django.contrib.admin.models import LogEntry
from django.contrib.contenttypes.models import ContentType
from django.db.models import Q, QuerySet

from checks.errors import InputError
from marking.assignments.models import Extension, HandMark, Query
from marking.audit.models import Change
from marking.courses.models import Course, Invitation, User
from marking.gradebook.models import Regrade, ScriptUpload
from marking.gradebook.paper_scripts.stored_work import MARKED_ON_PAPER
from marking.records.personal.user_fields import places
from marking.tabular.reading import read_table, tidy
from marking.tabular.script_files import STUDENT

ERASED = "[erased]"
#: In a sentence, anything shorter may well be a word or a quantity.
_SHORTEST = 5


def names_of(student: User) -> set[str]:
    names = {student.username, student.email}
    if student.first_name and student.last_name:
        names |= {student.get_full_name(), f"{student.last_name}, {student.first_name}"}
    for place in places(student):
        names |= {place.student_number, place.listed_username, place.listed_email}
    return names - {""}


def uploads_naming(student: User) -> list[int]:
    """Finds the uploaded files of paper scripts that name the student.

    A file is kept only until its scripts are stored, so there are few to read.
    """
    names = {_as_cell(name) for name in names_of(student)}

    def names_them(content: bytes) -> bool:
        try:
            table = read_table(io.BytesIO(content), [STUDENT])
            who = [n for n, heading in enumerate(table.headings) if heading.casefold() == STUDENT]
            # In another column, a short student number is far more likely someone's answer.
            return any(
                (text := _as_cell(cell)) in names
                and (len(text) >= _SHORTEST or not who or n in who)
                for _, cells in table.ragged_rows(from_top=True)
                for n, cell in enumerate(cells)
                if cell
            )
        except InputError:
            return True

    kept = ScriptUpload.objects.filter(stored_at=None).values_list("pk", "content")
    return [pk for pk, content in kept.iterator(1) if names_them(bytes(content))]


def _as_cell(text: str) -> str:
    """Normalises a name or a cell, since a spreadsheet may add an apostrophe or drop zeros."""
    return tidy(text).casefold().removeprefix("'").lstrip("0") or "0"


def remove(student: User, courses: Collection[Course], uploads: Collection[int]) -> None:
    names = names_of(student)
    ScriptUpload.objects.filter(pk__in=uploads).delete()
    for name in names:
        Invitation.objects.filter(email__iexact=name).delete()
    account = ContentType.objects.get_for_model(User)
    LogEntry.objects.filter(content_type=account, object_id=str(student.pk)).delete()

    long_enough = sorted((name for name in names if len(name) >= _SHORTEST), key=len, reverse=True)
    if not long_enough:
        return
    pattern = re.compile(rf"(?<![^\W_])({'|'.join(map(re.escape, long_enough))})(?![^\W_])", re.I)
    attempt = "attempt__question__assignment__course__in"
    # That reason is left alone: a later file of paper scripts recognises its own marks by it.
    marks = HandMark.objects.filter(Q((attempt, courses)), ~Q(reason=MARKED_ON_PAPER))
    _strike(pattern, marks, "reason")
    _strike(pattern, Query.objects.filter(Q((f"submission__{attempt}", courses))), "text", "reply")
    _strike(pattern, Extension.objects.filter(assignment__course__in=courses), "reason")
    _strike(pattern, Regrade.objects.filter(assignment__course__in=courses), "reason")
    _strike(pattern, Change.objects.filter(course__in=courses), "reason")
    _strike(pattern, ScriptUpload.objects.filter(question__assignment__course__in=courses), "name")
    _strike(pattern, LogEntry.objects.all(), "change_message")


def _strike(pattern: re.Pattern[str], rows: QuerySet[Any], *fields: str) -> None:
    for field in fields:
        longest = rows.model._meta.get_field(field).max_length
        texts = rows.exclude(**{field: ""}).values_list("pk", field).iterator()
        for pk, text in [(pk, text) for pk, text in texts if pattern.search(text)]:
            struck = pattern.sub(ERASED, text)[:longest]
            rows.model._base_manager.filter(pk=pk).update(**{field: struck})

"""Erases a student: their account, everything tied to it, and every mention of them."""

from typing import Any

from django.contrib.auth import SESSION_KEY
from django.contrib.sessions.models import Session
from django.db import connection, transaction
from django.db.models import QuerySet

from checks.errors import InputError
from marking.assignments.models import HandMark, Query, Sketch, Submission
from marking.audit.models import Change
from marking.courses.audit_entries import student_erased
from marking.courses.models import User
from marking.lti.models import Launch
from marking.records.personal import mentions
from marking.records.personal.user_fields import courses_of, pointing_at, why_not_erase


def what_goes(student: User) -> dict[str, int]:
    return {
        "Places on courses, present or past": courses_of(student).count(),
        "Questions opened, with their saved answers": student.attempts.count(),
        "Submissions, with their marks": Submission.objects.filter(
            attempt__student=student
        ).count(),
        "Marks given by hand": HandMark.objects.filter(attempt__student=student).count(),
        "Sketches": Sketch.objects.filter(attempt__student=student).count(),
        "Queries and replies": Query.objects.filter(submission__attempt__student=student).count(),
        "Exam sittings": student.sittings.count(),
        "Extensions": student.extensions.count(),
        "Other entries in the audit trail": Change.objects.filter(student=student).count(),
        "Uploaded files of paper scripts that name them": len(mentions.uploads_naming(student)),
    }


def erase(student: User, by: User | None) -> None:
    """Erases a student in one transaction.

    Raises InputError for anyone who is, or has acted as, staff.
    """
    # Both searches are slow, so they are done before any lock is taken.
    uploads, sessions = mentions.uploads_naming(student), _sessions(student)
    with transaction.atomic():
        if not User.objects.select_for_update().filter(pk=student.pk).first():
            return
        if why := why_not_erase(student):
            raise InputError(why)
        if connection.vendor == "sqlite":
            # Otherwise what is deleted stays in the file's free pages.
            connection.cursor().execute("PRAGMA secure_delete = ON")
        courses = list(courses_of(student))
        mentions.remove(student, courses, uploads)
        Session.objects.filter(pk__in=sessions).delete()
        # A launch is kept for a few hours and has their name, but no field points at their account.
        for identity in student.identities.all():
            at_the_lms = Launch.objects.filter(platform__issuer=identity.issuer)
            at_the_lms.filter(message__person__subject=identity.subject).delete()
        _delete(User.objects.filter(pk=student.pk))
        for course in courses:
            student_erased(course, by)


def _sessions(student: User) -> list[str]:
    return [
        session.pk
        for session in Session.objects.iterator()
        if session.get_decoded().get(SESSION_KEY) == str(student.pk)
    ]


def _delete(rows: QuerySet[Any]) -> None:
    """Deletes rows and all that points at them, even if protected.

    They are locked first, so that nothing new can point at them meanwhile.
    """
    if list(rows.select_for_update().values_list("pk")):
        for _, dependants in pointing_at(rows.model, rows.values("pk")):
            _delete(dependants)
        rows.delete()

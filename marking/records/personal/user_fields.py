"""Lists the fields that point at a user. Each new one must be put in one of these two sets."""

from collections.abc import Iterator
from typing import Any

from django.db.models import Model, Q, QuerySet
from django.db.models.fields.reverse_related import ForeignObjectRel

from checks.errors import InputError, quoted
from marking.courses.accounts.users import known_as
from marking.courses.models import STAFF, Course, Membership, Removal, User

#: The record is about the user. It is erased with them, and so is whatever points at it.
THEIRS = {
    "api.Batch.owner",
    "api.IdempotencyKey.user",
    "api.Token.user",
    "assignments.Attempt.student",
    "assignments.Extension.student",
    "assignments.Sitting.student",
    "courses.Identity.user",
    "courses.Membership.user",
    "courses.Removal.user",
    "courses.User_groups.user",
    "courses.User_user_permissions.user",
    "problems.OwnProblem_shared_with.user",
    "records.Change.student",
}
#: The user did this as staff. Other people's marks rest on it, so they cannot be erased.
AS_STAFF = {
    "admin.LogEntry.user",
    "assignments.Extension.by",
    "assignments.HandMark.by",
    "assignments.Query.replied_by",
    "courses.Invitation.invited_by",
    "gradebook.Regrade.applied_by",
    "gradebook.Regrade.ended_by",
    "gradebook.Regrade.started_by",
    "gradebook.ScriptUpload.by",
    "printing.PrintJob.owner",
    "problems.OwnProblem.owner",
    "problems.OwnProblem.saved_by",
    "records.Change.by",
}


def pointing_at(model: type[Model], ids: Any) -> Iterator[tuple[str, QuerySet[Any]]]:
    """Yields the name of each field that refers to the model, and the rows that hold these ids."""
    for relation in model._meta.get_fields(include_hidden=True):
        if isinstance(relation, ForeignObjectRel) and not relation.many_to_many:
            field = relation.field
            rows = field.model._base_manager.filter(**{f"{field.name}__in": ids})
            yield f"{field.model._meta.label}.{field.name}", rows


def why_not_erase(user: User) -> str:
    if user.is_administrator:
        return f"{user} is an administrator, and only a student can be erased"
    if user.memberships.filter(role__in=STAFF).exists():
        return f"{user} is on a course’s staff, and only a student can be erased"
    for field, rows in pointing_at(User, [user.pk]):
        if field not in THEIRS and rows.exists():
            return f"{user} has set or marked work as staff, which others’ marks rest on"
    return ""


def places(student: User) -> list[Membership | Removal]:
    found = student.memberships, student.removals
    return [place for rows in found for place in rows.select_related("course").order_by("id")]


def courses_of(student: User) -> QuerySet[Course]:
    worked_on = student.attempts.values("question__assignment__course")
    listed_on = [place.course_id for place in places(student)]
    return Course.objects.filter(Q(pk__in=listed_on) | Q(pk__in=worked_on))


def find(name: str) -> QuerySet[User]:
    """Finds accounts by username, email address or student number.

    There may be several, since two class lists can each make one.
    """
    if not name or "\0" in name:
        return User.objects.none()
    listed = Q(student_number__iexact=name) | Q(listed_email__iexact=name)
    listed |= Q(listed_username__iexact=name)
    found = Q(pk__in=known_as(name))
    for place in (Membership, Removal):
        found |= Q(pk__in=place.objects.filter(listed).values("user"))
    return User.objects.filter(found).order_by("pk")


def named(username: str) -> User:
    """Finds the account with this username, the only name that is sure to mean one account."""
    if username.isprintable():
        if user := User.objects.filter(username=username).first():
            return user
        if others := ", ".join(quoted(user.username) for user in find(username)[:5]):
            raise InputError(f"{quoted(username)} is not a username; it may be {others}")
    raise InputError(f"no account has the username {quoted(username)}")

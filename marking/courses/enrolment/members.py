"""Changing who is on a course, and as what."""

from collections.abc import Collection

from django.db import transaction

from checks.errors import InputError
from marking.courses.models import STAFF, Course, Membership, Removal, Role, User


def lock(course: Course) -> None:
    """Lets one transaction at a time change the course's people."""
    Course.objects.select_for_update(no_key=True).get(pk=course.pk)


@transaction.atomic
def change_role(member: Membership, role: str) -> None:
    lock(member.course)
    if role == member.role:
        return
    if member.user.is_unclaimed:
        raise InputError(f"{member.user} has not signed in yet. Invite them as staff instead.")
    if role != Role.LECTURER:
        _step_down(member.course, [member.user_id])
    # Every change of role is to or from the staff, whose accounts no lecturer may act for.
    User.objects.filter(pk=member.user_id).update(student_account=False)
    Membership.objects.filter(pk=member.pk).update(role=role)
    member.role = role


@transaction.atomic
def remove(course: Course, user_ids: Collection[int]) -> None:
    """Removes people from a course.

    Their work is kept, and is theirs again if they are put back.
    """
    lock(course)
    _step_down(course, user_ids)
    leaving = course.memberships.filter(user__in=user_ids)
    staff = leaving.filter(role__in=STAFF).values("user")
    User.objects.filter(pk__in=staff).update(student_account=False)
    course.removals.filter(user__in=leaving.values("user")).delete()
    Removal.objects.bulk_create(
        Removal(course=course, user_id=member.user_id, **member.details()) for member in leaving
    )
    leaving.delete()


def _step_down(course: Course, user_ids: Collection[int]) -> None:
    if not course.memberships.filter(role=Role.LECTURER).exclude(user__in=user_ids).exists():
        raise InputError("A course must keep one lecturer. Invite another first.")
    # Otherwise a lecturer could let themselves back in.
    course.invitations.filter(invited_by__in=user_ids).delete()

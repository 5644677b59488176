"""Joining a course: students by its code, staff by invitation."""

import secrets
from datetime import timedelta

from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils import timezone
from django.utils.crypto import get_random_string

from checks.errors import InputError
from marking.courses.accounts.users import register
from marking.courses.enrolment import members
from marking.courses.enrolment.identifying import without_zeros
from marking.courses.models import Course, Invitation, Membership, Role, User

INVITATION_LIFETIME = timedelta(days=14)

# A code is read off a slide, so no character in it looks like another.
_CODE_LETTERS = "ACDEFGHJKMNPQRTUVWXY3467"


class AlreadyListed(InputError):
    """The student is on the class list already, and must use their personal link to get in."""

    def __init__(self, place: Membership) -> None:
        super().__init__("You are on this course's class list already.")
        self.place = place


def set_joining(course: Course, is_open: bool, new_code: bool = False) -> None:
    if new_code or not course.join_code:
        course.join_code = get_random_string(8, _CODE_LETTERS)
    course.joining_open = is_open
    course.save(update_fields=["join_code", "joining_open"])


def course_with(code: str) -> Course | None:
    """Finds the open course with a join code. It forgives case, spaces, dashes and a whole link."""
    last_part = code.strip().rstrip("/").rpartition("/")[2]
    plain = "".join(filter(str.isalnum, last_part)).upper()
    return Course.objects.filter(joining_open=True, join_code=plain).first()


def needs_number(course: Course) -> bool:
    """Whether joining must ask for a student number, since some listed students have no address."""
    listed = course.class_list().filter(self_declared=False, listed_email="")
    return listed.exclude(student_number="", listed_username="").exists()


@transaction.atomic
def join(course: Course, user: User, number: str) -> None:
    """Adds a student who has the course's code, and saves `user` if it is new.

    `number` is a student number or a university username.
    """
    if user.pk:
        members.lock(course)
        if course.memberships.filter(user=user).exists():
            return
        if course.removals.filter(user=user).exists():
            raise InputError("You were removed from this course. Ask its lecturer to add you.")
    else:
        user.student_account = True
        register(user)
        members.lock(course)
    if place := _listed_place(course, user.email, number):
        raise AlreadyListed(place)
    course.memberships.create(user=user, student_number=number, self_declared=True)


def _listed_place(course: Course, email: str, number: str) -> Membership | None:
    same = Q(pk=None)
    for name in filter(None, (email, number)):
        same |= Q(listed_email__iexact=name) | Q(listed_username__iexact=name)
    if digits := without_zeros(number):
        same |= Q(student_number__iendswith=digits)
    for place in course.class_list().filter(same):
        names = {place.listed_email.lower(), place.listed_username.lower()} - {""}
        if names & {email.lower(), number.lower()} or without_zeros(place.student_number) == digits:
            return place
    return None


def open_invitations() -> QuerySet[Invitation]:
    return Invitation.objects.filter(expires_at__gt=timezone.now())


@transaction.atomic
def invite(course: Course, email: str, role: str, lecturer: User) -> Invitation:
    """Invites someone to the staff. Inviting them again, to the same role, renews their link."""
    members.lock(course)
    earlier = course.invitations.filter(email__iexact=email)
    earlier.exclude(role=role, expires_at__gt=timezone.now()).delete()
    invitation = earlier.first() or Invitation(
        course=course, email=email, role=role, token=secrets.token_urlsafe(24)
    )
    invitation.invited_by = lecturer
    invitation.expires_at = timezone.now() + INVITATION_LIFETIME
    invitation.save()
    return invitation


@transaction.atomic
def accept(invitation: Invitation, user: User) -> None:
    """Uses up an invitation and adds the user to the staff. `user` is saved if it is new."""
    course = invitation.course
    if not user.pk:
        register(user)
    members.lock(course)
    if course.memberships.filter(user=user, role__in=[Role.LECTURER, invitation.role]).exists():
        raise InputError("You are on this course's staff already, so the link is still unused.")
    if not open_invitations().filter(pk=invitation.pk).delete()[0]:
        raise InputError("This invitation has just been used or withdrawn.")
    User.objects.filter(pk=user.pk).update(student_account=False)
    course.removals.filter(user=user).delete()
    course.memberships.update_or_create(user=user, defaults={"role": invitation.role})

"""Gives a person from an LMS an account, and a place on the connected course."""

import re
import secrets
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass

from django.conf import settings
from django.db import transaction
from django.db.models import Q

from checks.errors import InputError
from marking.assignments.models import Attempt, Extension, Sitting
from marking.courses.accounts.users import lock_accounts, no_password
from marking.courses.enrolment import members
from marking.courses.enrolment.identifying import without_zeros
from marking.courses.models import Course, Identity, Membership, Removal, Role, User
from marking.lti.json_values import is_identifier, plain
from marking.lti.members import leavers
from marking.lti.members.roles import role_of
from marking.lti.models.links import Context, Platform


@dataclass(frozen=True)
class LmsPerson:
    subject: str
    roles: Sequence[str]
    name: str = ""
    given_name: str = ""
    family_name: str = ""
    email: str = ""
    student_number: str = ""

    @property
    def role(self) -> Role | None:
        return role_of(self.roles)

    @property
    def full_name(self) -> str:
        return f"{self.given_name} {self.family_name}".strip() or self.name


def account_of(platform: Platform, person: LmsPerson) -> User | None:
    return User.objects.filter(
        identities__issuer=platform.issuer, identities__subject=person.subject
    ).first()


def admit(context: Context, person: LmsPerson, *, as_new: bool = False) -> Membership | None:
    """Finds or makes their place on the course, with the role that the LMS gives.

    Returns None if Stepmark has no such role, if they were removed, or if they must first sign in
    to an account that seems to be theirs (`awaits_proof`). `as_new` skips that: they say they have
    none.
    """
    role = person.role
    if role is None or not is_identifier(person.subject):
        return None
    user = account_of(context.platform, person)
    member = context.course.memberships.filter(user=user).first() if user else None
    # Usually nothing needs changing, so a whole hall need not wait for the locks.
    if member and member.role == role and (member.student_number or not _number(person)):
        return member
    with transaction.atomic():
        lock_accounts()
        members.lock(context.course)
        user = account_of(context.platform, person) or _first_account(context, person, as_new)
        if user is None:
            return None
        leavers.bring_back(context.course, user)
        return _place(context.course, user, person, role)


def awaits_proof(context: Context, person: LmsPerson) -> bool:
    """Whether the person must first sign in to an account on the course that seems to be theirs."""
    if account_of(context.platform, person):
        return False
    places = _lookalikes(context, person)
    return any(isinstance(p, Membership) for p in places) and not _free_place(
        places, context, person
    )


@transaction.atomic
def open_account(platform: Platform, person: LmsPerson) -> User:
    """Finds or makes their account.

    A new one has no email address. An address from the LMS is not verified, so it must not lead to
    this account, or keep its real owner from having one.
    """
    lock_accounts()
    if user := account_of(platform, person):
        return user
    user = User(
        username=f"{'demo-' * settings.STEPMARK_DEMO}lms-{secrets.token_hex(6)}",
        password=no_password(),
        student_account=person.role == Role.STUDENT,
    )
    _name(user, person)
    user.save()
    Identity.objects.create(user=user, issuer=platform.issuer, subject=person.subject)
    return user


def _first_account(context: Context, person: LmsPerson, as_new: bool) -> User | None:
    places = _lookalikes(context, person)
    if listed := _free_place(places, context, person):
        return _take(listed, context, person)
    is_listed = any(isinstance(place, Membership) for place in places)
    # If they match only places that were removed, a new account would get round the removal.
    if places and not (is_listed and as_new):
        return None
    return open_account(context.platform, person)


def _lookalikes(context: Context, person: LmsPerson) -> list[Membership | Removal]:
    """Finds memberships and removals with the person's student number or email address.

    It leaves out those that belong to other people at this LMS.
    """
    number, email = without_zeros(_number(person)), plain(person.email, 254)
    same_email = Q(listed_email__iexact=email) | Q(user__email__iexact=email)
    found: list[Membership | Removal] = []
    for places in (context.course.memberships, context.course.removals):
        unknown = places.exclude(user__identities__issuer=context.platform.issuer)
        if number:
            ending_so = unknown.filter(student_number__iendswith=number)
            found += [p for p in ending_so if without_zeros(p.student_number) == number]
        if email:
            found += unknown.filter(same_email)
    return list(dict.fromkeys(found))


def _free_place(
    places: list[Membership | Removal], context: Context, person: LmsPerson
) -> Membership | None:
    """Finds the unclaimed membership with the person's student number, if it is safe to take.

    A lecturer must have listed that number, and for only one student.
    """
    number = _number(person).lower()
    numbered = [
        place
        for place in places
        if isinstance(place, Membership)
        and (place.role, place.self_declared) == (Role.STUDENT, False)
        and place.student_number.lower() == number
    ]
    if person.role != Role.STUDENT or not number or len(numbered) != 1:
        return None
    [place] = numbered
    user = place.user
    if not (user.is_unclaimed and user.is_active) or user.is_administrator:
        return None
    # If both the address and the name differ, one of the student numbers is mistyped.
    if _contradicts(place, person):
        return None
    return None if _reaches_further(user, context) and _has_work(place) else place


def _contradicts(place: Membership, person: LmsPerson) -> bool:
    if person.email and person.email.lower() == place.listed_email.lower():
        return False
    listed, given = (
        set(re.findall(r"\w+", name.casefold()))
        for name in (place.user.get_full_name(), person.full_name)
    )
    return bool(person.email and place.listed_email and listed and given and not listed & given)


def _take(place: Membership, context: Context, person: LmsPerson) -> User:
    user = place.user
    if _reaches_further(user, context):
        place.user = open_account(context.platform, person)
        place.save(update_fields=["user"])
        return place.user
    Identity.objects.create(user=user, issuer=context.platform.issuer, subject=person.subject)
    # This ends any personal link that was handed out for the place.
    user.password = no_password()
    if not user.get_full_name():
        _name(user, person)
    user.save(update_fields=["password", "first_name", "last_name"])
    return user


def _reaches_further(user: User, context: Context) -> bool:
    """Whether the account is, or was, on a course that is not connected to this LMS."""
    linked = context.platform.contexts.values("course")
    places = user.memberships, user.removals
    return any(held.exclude(course__in=linked).exists() for held in places)


def _has_work(place: Membership) -> bool:
    student, course = place.user, place.course
    return (
        Attempt.objects.filter(student=student, question__assignment__course=course).exists()
        or Sitting.objects.filter(student=student, assignment__course=course).exists()
        or Extension.objects.filter(student=student, assignment__course=course).exists()
    )


def _place(course: Course, user: User, person: LmsPerson, role: Role) -> Membership | None:
    member = course.memberships.filter(user=user).first()
    if member is None:
        if course.removals.filter(user=user).exists():
            return None
        email = plain(person.email, 254)
        member = course.memberships.create(user=user, role=role, listed_email=email)
        if role != Role.STUDENT:
            User.objects.filter(pk=user.pk).update(student_account=False)
    # The last lecturer stays one, even while viewing the LMS as a student.
    with suppress(InputError):
        members.change_role(member, role)
    if (number := _number(person)) and member.role == Role.STUDENT and not member.student_number:
        # Two places with one number would send marks to the wrong record.
        holders = course.memberships.filter(student_number__iexact=number)
        if not holders.filter(self_declared=False).exists():
            holders.update(student_number="")
            member.student_number, member.self_declared = number, False
            member.save(update_fields=["student_number", "self_declared"])
    return member


def _number(person: LmsPerson) -> str:
    number = person.student_number.strip()
    # An LMS that has no value for a variable sends the variable's name, which starts with $.
    is_usable = is_identifier(number, 100) and not number.startswith("$")
    return number if is_usable and person.role == Role.STUDENT else ""


def _name(user: User, person: LmsPerson) -> None:
    names = plain(person.given_name, 150), plain(person.family_name, 150)
    user.first_name, user.last_name = names if any(names) else (plain(person.name, 150), "")

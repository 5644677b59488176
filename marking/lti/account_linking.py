"""Links someone's identity at an LMS to the Stepmark account that they have just signed in to."""

from django.contrib.auth.hashers import is_password_usable
from django.db import transaction
from django.db.models import Q

from checks.errors import InputError
from marking.courses.accounts import personal_links
from marking.courses.accounts.users import UNCLAIMED, known_as, lock_accounts
from marking.courses.models import STAFF, Identity, Role, User
from marking.lti.members.admission import LmsPerson, account_of, awaits_proof
from marking.lti.models.links import Context, Platform
from marking.lti.models.services import Column
from marking.lti.services import changes


def is_first_visit(user: User | None) -> bool:
    """Whether the person has never signed in. The LMS's class list may have made their account."""
    return user is None or not (user.last_login or is_password_usable(user.password))


def may_have_account(
    platform: Platform, context: Context | None, person: LmsPerson, visitor: User | None
) -> bool:
    """Whether to ask the person in a launch if they already have a Stepmark account.

    A matching address, or a browser that is signed in, is a reason to ask. It is never proof.
    """
    if context is None or awaits_proof(context, person):
        return True
    alike = Q(pk__in=known_as(person.email)) | Q(pk=visitor.pk if visitor else None)
    others = User.objects.filter(alike, is_active=True).exclude(UNCLAIMED)
    return others.exclude(identities__issuer=platform.issuer).exists()


@transaction.atomic
def join(platform: Platform, context: Context | None, person: LmsPerson, account: User) -> None:
    lock_accounts()
    made = account_of(platform, person)
    if made == account:
        return
    if not is_first_visit(made):
        raise InputError(f"You already use another Stepmark account from {platform}.")
    if account.identities.filter(issuer=platform.issuer).exists():
        raise InputError(f"This Stepmark account belongs to someone else at {platform}.")
    staff_places = account.memberships.filter(role__in=STAFF)
    if context and person.role == Role.STUDENT and staff_places.filter(course=context.course):
        raise InputError(f"This account is on the course’s staff, but {platform} sent a student.")
    if made:
        _absorb(made, account)
        changes.compare_soon(Column.objects.filter(assignment__course__memberships__user=account))
    else:
        Identity.objects.create(user=account, issuer=platform.issuer, subject=person.subject)


def _absorb(unused: User, account: User) -> None:
    """Merges the `unused` account into `account`.

    Where both are or were on a course, `account` keeps its own membership or removal.
    """
    for own in account.memberships.all():
        if twin := unused.memberships.filter(course=own.course_id).first():
            own.extra_time_percent = max(own.extra_time_percent, twin.extra_time_percent)
            if twin.student_number and (own.self_declared or not own.student_number):
                own.student_number, own.self_declared = twin.student_number, False
            twin.delete()
            own.save()
    unused.memberships.filter(course__in=account.removals.values("course")).delete()
    for places in (account.memberships, account.removals):
        unused.removals.filter(course__in=places.values("course")).delete()
    personal_links.absorb(unused, account)
    if account.memberships.filter(role__in=STAFF).exists():
        User.objects.filter(pk=account.pk).update(student_account=False)

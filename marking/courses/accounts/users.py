"""Making accounts, finding them, and saying which of them a lecturer may act for."""

import secrets
from collections.abc import Iterable
from itertools import count

from django.conf import settings
from django.contrib.auth.hashers import UNUSABLE_PASSWORD_PREFIX
from django.contrib.contenttypes.models import ContentType
from django.db import transaction
from django.db.models import Exists, OuterRef, Q, QuerySet
from django.db.models.functions import Lower
from django.utils.crypto import salted_hmac

from checks.errors import InputError
from marking.courses.models import Identity, Membership, Removal, Role, User

_NO_IDENTITY = ~Exists(Identity.objects.filter(user=OuterRef("pk")))
#: `User.is_unclaimed`, as a query.
UNCLAIMED = Q(
    _NO_IDENTITY,
    student_account=True,
    last_login=None,
    password__startswith=UNUSABLE_PASSWORD_PREFIX,
)


def managed_by(lecturer: User) -> QuerySet[User]:
    """Finds the accounts that give access to nothing but this lecturer's courses, as a student.

    Only for these may a lecturer issue a personal link, or a class list change a name. An account
    with an Identity is never one, since an LMS or the university may later use it on any course.
    """
    own = lecturer.memberships.filter(role=Role.LECTURER).values("course")
    harmless = Q(course__in=own, role=Role.STUDENT)
    return (
        User.objects.filter(student_account=True, is_staff=False, is_superuser=False)
        .filter(_NO_IDENTITY, is_active=True, groups=None, user_permissions=None)
        .exclude(pk__in=Membership.objects.exclude(harmless).values("user"))
        .exclude(pk__in=Removal.objects.exclude(harmless).values("user"))
    )


def known_as(name: str) -> QuerySet[User]:
    """The accounts with this username or email address, in any case."""
    if not name:
        return User.objects.none()
    return User.objects.filter(Q(username__iexact=name) | Q(email__iexact=name)).order_by("pk")


def may_reset(user: User) -> bool:
    """Whether a link to set a password may go to the account's email address.

    A listed student who has lost their personal link can get in this way too.
    """
    return settings.STEPMARK_PASSWORDS and (user.has_usable_password() or user.is_unclaimed)


def no_password() -> str:
    """Makes an unusable password. Setting a new one ends the account's personal links."""
    return UNUSABLE_PASSWORD_PREFIX + secrets.token_urlsafe(30)


def free_usernames(wanted: Iterable[str]) -> list[str]:
    """Makes each wanted username unique, by adding a number if it is taken."""
    taken = set(User.objects.values_list(Lower("username"), flat=True))
    # The demo will not start again on a database with an account that looks real.
    prefix = "demo-" if settings.STEPMARK_DEMO else ""
    free = []
    for name in (prefix + User.normalize_username(name) for name in wanted):
        options = (name[:150] if n == 1 else f"{name[:140]}-{n}" for n in count(1))
        free.append(next(option for option in options if option.lower() not in taken))
        taken.add(free[-1].lower())
    return free


def has_twin(user: User) -> bool:
    """Whether another account that is in use goes by this one's email address."""
    return known_as(user.email).exclude(UNCLAIMED).exclude(pk=user.pk).exists()


def sign_in_name(user: User) -> str:
    """Gives a name to sign in with that matches this account alone."""
    if not has_twin(user):
        return user.email or user.username
    if user.username.lower() != user.email.lower():
        return user.username
    return free_usernames([user.email])[0]


def lock_accounts() -> None:
    """Takes the lock that lets one transaction at a time make accounts.

    It locks an arbitrary row that always exists.
    """
    row = ContentType.objects.get_for_model(User)
    ContentType.objects.select_for_update().get(pk=row.pk)


@transaction.atomic
def register(user: User) -> None:
    """Saves the account of someone who signs up, with a username made from their email address.

    They cannot pick the username, since they might pick someone else's.
    """
    lock_accounts()
    if known_as(user.email).exclude(UNCLAIMED).exists():
        raise InputError("There is already an account with that email address. Sign in to it.")
    [user.username] = free_usernames([user.email])
    user.save()


def awaits_first_lecturer() -> bool:
    return not settings.STEPMARK_DEMO and not User.objects.exists()


def first_run_token() -> str:
    """Makes the first-run link's token.

    Only whoever can read the server's output or its secret key knows it.
    """
    return salted_hmac("first-run", "", algorithm="sha256").hexdigest()[:32]


@transaction.atomic
def register_first_lecturer(user: User) -> None:
    lock_accounts()
    if not awaits_first_lecturer():
        raise InputError("This site already has its first account. Sign in to it.")
    user.is_staff = user.is_superuser = True
    register(user)

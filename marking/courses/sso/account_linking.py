"""Decides which account a single sign-on opens.

A verified claim takes over only class-list places that nobody has claimed. An account in use is
connected only by someone who can already get into it, since anyone may have typed its address.
"""

from contextlib import suppress

from django.contrib.auth.hashers import is_password_usable
from django.db import transaction
from django.db.models import Q, QuerySet

from checks.errors import InputError
from marking.courses.accounts import personal_links, users
from marking.courses.accounts.users import UNCLAIMED
from marking.courses.models import Identity, Membership, User
from marking.courses.sso import configured
from marking.courses.sso.claims import Claims

# One LMS's username is another's email address.
_NAMES = ("listed_email", "listed_username")
_COLUMNS = {"email": _NAMES, "username": _NAMES, "number": ("student_number",)}


def account_of(claims: Claims) -> User | None:
    known = _identities().filter(subject=claims.subject).select_related("user").first()
    if known and not known.user.is_active:
        raise InputError("Your account on this site is closed. Ask its administrator.")
    return known.user if known else None


def is_connected(user: User) -> bool:
    return _identities().filter(user=user).exists()


def is_empty(user: User) -> bool:
    """Whether single sign-on made this account, and it still holds nothing but that sign-on."""
    held = user.memberships, user.removals, user.groups, user.user_permissions
    return (
        user.student_account
        and not (user.is_administrator or is_password_usable(user.password))
        and user.identities.count() == 1
        and not any(rows.exists() for rows in held)
    )


def places(claims: Claims) -> list[User]:
    """Finds the unclaimed accounts that class lists made for the person who signed on.

    An account must be listed under the identifier in their claims, and under no other of that kind.
    """
    listed = _listed(claims).filter(self_declared=False)
    found = User.objects.filter(UNCLAIMED, is_active=True, pk__in=listed.values("user"))
    # Databases take some accented letters for plain ones when they ignore case. Bytes do not.
    key = claims.key.encode().lower()
    return [
        user
        for user in found.order_by("pk").prefetch_related("memberships")
        if any(
            {getattr(place, column).encode().lower() for place in user.memberships.all()} - {b""}
            == {key}
            for column in _COLUMNS[configured().matches]
        )
    ]


def may_have_account(claims: Claims) -> bool:
    """Whether an account in use seems to be this person's. It is a reason to ask, never proof."""
    alike = Q(pk__in=_listed(claims).values("user"))
    for name in (claims.key, claims.email):
        alike |= Q(pk__in=users.known_as(name))
    in_use = User.objects.filter(alike, is_active=True).exclude(UNCLAIMED)
    return in_use.exclude(pk__in=_identities().values("user")).exists()


@transaction.atomic
def make_account(claims: Claims, is_first_lecturer: bool = False) -> User:
    """Makes an account for the person who signed on, or takes the first that a class list made."""
    users.lock_accounts()
    if user := account_of(claims):  # The second half of a double click.
        return user
    if is_first_lecturer != users.awaits_first_lecturer():
        raise InputError(
            "This site already has its first account."
            if is_first_lecturer
            else "This site is not set up yet. Its administrator must open the first-run link."
        )
    if not (user := next(iter(places(claims)), None)):
        [username] = users.free_usernames([claims.key or claims.email or claims.subject])
        user = User(username=username, student_account=not is_first_lecturer)
        user.is_staff = user.is_superuser = is_first_lecturer
    _hand_over(user, claims)
    return user


@transaction.atomic
def connect(claims: Claims, user: User) -> None:
    """Connects the sign-on to an account that they have just signed in to in another way."""
    users.lock_accounts()
    if account_of(claims) == user:
        return
    if is_connected(user):
        raise InputError("That account has just been connected to another sign-in.")
    _identify(user, claims)


@transaction.atomic
def connect_by_link(claims: Claims, token: str, holder: User) -> None:
    """Connects the sign-on to a personal link's account.

    As when a link sets a password, the account's earlier password or sign-on stops working.
    """
    users.lock_accounts()
    personal_links.spend(token, holder)
    own = Membership.objects.filter(user__in=places(claims)).exclude(user=holder)
    if holder.memberships.filter(course__in=own.values("course")).exists():
        raise InputError("This link is for someone else: you have a place of your own.")
    _identities().filter(user=holder).delete()
    _hand_over(holder, claims)


def gather(claims: Claims, user: User) -> None:
    """Moves the person's unclaimed places on class lists to their own account."""
    for place in places(claims):
        # A place on a course where they already have one is left for its lecturer to settle.
        with suppress(InputError), transaction.atomic():
            users.lock_accounts()
            if place in places(claims):
                personal_links.move_place(place, user)


def _hand_over(user: User, claims: Claims) -> None:
    if not user.pk or user.is_unclaimed:
        # A lecturer typed the name and address. Prefer the provider's, since the account will now
        # be used on other courses.
        if claims.name:
            user.first_name, user.last_name = claims.first_name, claims.last_name
        if claims.email or user.email.lower() != claims.key.lower():
            user.email = claims.email
    user.password = users.no_password()
    user.save()
    _identify(user, claims)


def _identify(user: User, claims: Claims) -> None:
    if earlier := account_of(claims):
        if not is_empty(earlier):
            raise InputError("Your sign-in has just been connected to another account.")
        earlier.delete()
    Identity.objects.create(user=user, issuer=configured().issuer, subject=claims.subject)


def _listed(claims: Claims) -> QuerySet[Membership]:
    same = Q(pk=None)
    for column in _COLUMNS[configured().matches] if claims.key else ():
        same |= Q(**{f"{column}__iexact": claims.key})
    return Membership.objects.filter(same)


def _identities() -> QuerySet[Identity]:
    return Identity.objects.filter(issuer=configured().issuer)

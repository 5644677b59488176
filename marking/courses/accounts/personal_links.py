"""One-time links by which a student takes their place on a class list, or gets back in.

A link is signed, not stored, so issuing another never spoils those already handed out.
"""

from dataclasses import dataclass
from datetime import timedelta

from django.core import signing
from django.db import IntegrityError, transaction
from django.db.models import ManyToOneRel
from django.urls import reverse
from django.utils.crypto import constant_time_compare, salted_hmac

from checks.errors import InputError
from marking.courses.accounts.users import (
    UNCLAIMED,
    has_twin,
    lock_accounts,
    managed_by,
    sign_in_name,
)
from marking.courses.models import Course, Membership, Role, User

FIRST_LIFETIME = timedelta(days=30)
RESET_LIFETIME = timedelta(days=3)

_SALT = "personal-link"


@dataclass(frozen=True)
class PersonalLink:
    user: User
    token: str

    @classmethod
    def issue(cls, user: User, issuer: User) -> "PersonalLink":
        signer = signing.TimestampSigner(salt=_SALT, sep=".")
        return cls(user, signer.sign(f"{user.pk}.{issuer.pk}.{_state(user)}"))

    @property
    def path(self) -> str:
        return reverse("personal-link", args=[self.token])

    @property
    def days(self) -> int:
        return _lifetime(self.user).days


def may_issue(issuer: User, user: User) -> bool:
    """Whether the issuer may make the user a link.

    An administrator may: they can set any password.
    """
    if not (issuer.is_active and user.is_active):
        return False
    return issuer.is_superuser or managed_by(issuer).filter(pk=user.pk).exists()


def waiting(course: Course, lecturer: User) -> list[Membership]:
    """Lists the students with unclaimed accounts, who need a personal link from this lecturer."""
    return list(course.class_list().filter(user__in=managed_by(lecturer).filter(UNCLAIMED)))


def holder(token: str) -> User | None:
    """Finds whose link this is.

    None if it is used or old, or its issuer could not issue it today.
    """
    signer = signing.TimestampSigner(salt=_SALT, sep=".")
    try:
        user_id, issuer_id, state = signer.unsign(token).split(".")
        user, issuer = User.objects.get(pk=user_id), User.objects.get(pk=issuer_id)
        signer.unsign(token, max_age=_lifetime(user))
    except (signing.BadSignature, User.DoesNotExist):
        return None
    return user if constant_time_compare(state, _state(user)) and may_issue(issuer, user) else None


@transaction.atomic
def use(token: str, user: User) -> None:
    """Saves the password, and any email address, that the holder has set on `user`."""
    spend(token, user)
    if has_twin(user):
        # The address stays with the account that had it first.
        user.username, user.email = sign_in_name(user), ""
    user.save(update_fields=["username", "password", "email"])


@transaction.atomic
def merge(token: str, listed: User, account: User) -> None:
    spend(token, listed)
    move_place(listed, account)


def move_place(listed: User, account: User) -> None:
    """Moves a place on a class list, and everything tied to it, to the student's own account."""
    if not may_merge(listed, account):
        raise InputError("This link is for someone else. Sign out, then open it again.")
    courses = listed.memberships.values("course")
    for joined in account.memberships.filter(course__in=courses):
        listed.memberships.filter(
            course=joined.course_id, extra_time_percent__lt=joined.extra_time_percent
        ).update(extra_time_percent=joined.extra_time_percent)
        joined.delete()
    account.removals.filter(course__in=courses).delete()
    absorb(listed, account)


def absorb(source: User, account: User) -> None:
    """Moves every row of `source` to `account`, and deletes `source`.

    If both are on one course, remove one of those memberships first.
    """
    for relation in User._meta.get_fields(include_hidden=True):
        if isinstance(relation, ManyToOneRel):
            rows = relation.field.model._base_manager.filter(**{relation.field.name: source})
            try:
                rows.update(**{relation.field.name: account})
            except IntegrityError:
                raise InputError(
                    "Both accounts have work on the same assignment, so they cannot be joined. "
                    "Ask your lecturer which to keep."
                ) from None
    source.delete()


def may_merge(listed: User, account: User) -> bool:
    """Whether `account` may take over `listed`, an unclaimed account that a class list made.

    The course's staff may not, nor may a classmate who is on the class list themselves.
    """
    shared = account.memberships.filter(course__in=listed.memberships.values("course"))
    return (
        listed.is_unclaimed and not shared.exclude(role=Role.STUDENT, self_declared=True).exists()
    )


def spend(token: str, user: User) -> None:
    """Locks the account, and raises InputError if its link is no longer valid.

    Call it in the transaction that changes the password or deletes the account. It is that change
    which uses the link up.
    """
    lock_accounts()
    User.objects.select_for_update().filter(pk=user.pk).first()
    if holder(token) != user:
        raise InputError("This link has just been used. If that was you, sign in.")


def _lifetime(user: User) -> timedelta:
    return FIRST_LIFETIME if user.is_unclaimed else RESET_LIFETIME


def _state(user: User) -> str:
    return salted_hmac(_SALT, f"{user.password}{user.last_login}").hexdigest()[:12]

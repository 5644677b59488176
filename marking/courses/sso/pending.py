"""A user's verified claims, held between sign-on and choosing an account."""

from dataclasses import dataclass
from datetime import timedelta
from functools import cached_property
from urllib.parse import urlsplit

from django.http import HttpRequest
from django.urls import Resolver404, resolve, reverse
from django.utils import timezone
from django.utils.crypto import constant_time_compare

from checks.errors import InputError
from marking.courses.accounts import personal_links, users
from marking.courses.models import User
from marking.courses.sso import PROVED_AT, account_linking
from marking.courses.sso.claims import Claims

#: How long a sign-in, by the provider or in another way, counts as proof of who is there.
FRESH = timedelta(minutes=15)


def has_just_signed_in(request: HttpRequest) -> bool:
    age: float = timezone.now().timestamp() - request.session.get(PROVED_AT, 0)
    return age < FRESH.total_seconds()


@dataclass
class PendingSignOn:
    claims: Claims
    #: The page that they set out from. If it is a personal link or the first-run link, it also
    #: shows which account they may have.
    next: str
    #: Whoever this browser is signed in as already.
    visitor: User | None
    #: Whether the visitor signed in just now, and in this browser.
    is_fresh: bool

    @cached_property
    def holder(self) -> User | None:
        return personal_links.holder(self._token("personal-link"))

    @cached_property
    def is_first_lecturer(self) -> bool:
        has_link = constant_time_compare(self._token("first-run"), users.first_run_token())
        return has_link and users.awaits_first_lecturer()

    @cached_property
    def proved(self) -> User | None:
        """The account that the person has shown to be theirs, and so may connect to the sign-on.

        They have just signed in to it, or hold its personal link. One that was merely left signed
        in may be someone else's.
        """
        user = self.visitor
        if user and self.is_fresh and not account_linking.is_connected(user):
            return user
        return self.holder

    @cached_property
    def may_have_account(self) -> bool:
        """Whether they may have an account other than the one in `proved`."""
        if self.proved and not self.proved.is_unclaimed:
            return False
        is_left_in = self.visitor and not account_linking.is_connected(self.visitor)
        return bool(is_left_in) or account_linking.may_have_account(self.claims)

    def certain_account(self) -> User | None:
        """Finds or makes their account, or returns None if they must first be asked which it is."""
        if user := account_linking.account_of(self.claims):
            # While their account is empty they may still change their mind, and connect another.
            has_proof = self.proved and self.proved != user and not self.proved.is_unclaimed
            return (
                None
                if account_linking.is_empty(user) and (has_proof or self.may_have_account)
                else user
            )
        if self.may_have_account or (
            self.proved and self.proved not in account_linking.places(self.claims)
        ):
            return None
        return self.new_account()

    def new_account(self) -> User:
        return account_linking.make_account(self.claims, self.is_first_lecturer)

    def connected_account(self, shown: str) -> User:
        """Connects the sign-on to an account. `shown` is the id of the one that they agreed to."""
        user = account_linking.account_of(self.claims)
        if user and str(user.pk) == shown:  # The second half of a double click.
            return user
        if not self.proved or str(self.proved.pk) != shown:
            raise InputError("That account can no longer be connected. Sign in to it again.")
        if self.proved is self.holder:
            account_linking.connect_by_link(self.claims, self._token("personal-link"), self.proved)
        else:
            account_linking.connect(self.claims, self.proved)
        return self.proved

    def destination(self) -> str:
        """The address to go to once signed in.

        It is a personal link's page only if that link's place on a class list is still unclaimed.
        """
        if self._token("first-run"):
            return reverse("new-course" if self.is_first_lecturer else "home")
        token = self._token("personal-link")
        if token and not ((holder := personal_links.holder(token)) and holder.is_unclaimed):
            return reverse("home")
        return self.next

    def _token(self, route: str) -> str:
        try:
            match = resolve(urlsplit(self.next).path)
        except Resolver404:
            return ""
        return str(match.kwargs["token"]) if match.view_name == route else ""

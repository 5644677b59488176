"""Authenticates by bearer token alone. No session counts, so no other site can use a browser's."""

from django.http import HttpRequest
from ninja.security import HttpBearer

from marking.api import tokens
from marking.common.throttles import API_REQUESTS
from marking.courses.models import User


class BearerToken(HttpBearer):
    def __init__(self, throttled: bool = True) -> None:
        super().__init__()
        self.throttled = throttled

    def authenticate(self, request: HttpRequest, token: str) -> User | None:
        user = tokens.owner(token.strip())
        if user:
            # The pages' access rules, and the request log, look for the user here.
            request.user = request.__dict__["_cached_user"] = user
            if self.throttled:
                API_REQUESTS.spend(user.pk)
        return user


#: Not throttled. For requests that carry or hand in answers, so eager polling cannot lose any.
UNCOUNTED = BearerToken(throttled=False)

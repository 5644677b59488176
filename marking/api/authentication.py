"""Only a bearer token counts. A session does not, so no other site can borrow a browser's."""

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
            # Where the pages' own rules of access, and the request log, look for the user.
            request.user = request.__dict__["_cached_user"] = user
            if self.throttled:
                API_REQUESTS.spend(user.pk)
        return user


#: For whatever carries or hands in answers, so that eager polling cannot cost a student any.
UNCOUNTED = BearerToken(throttled=False)

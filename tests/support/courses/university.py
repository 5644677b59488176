"""People who sign in at the provider, through the HTTP client."""

import re
from html import unescape

from django.contrib.auth import get_user
from django.test import Client

ZOE = {
    "sub": "s-1",
    "email": "zoe@example.edu",
    "email_verified": True,
    "given_name": "Zoë",
    "family_name": "Example",
}
SAM = ZOE | {"sub": "s-2", "email": "sam@example.edu", "given_name": "Sam", "family_name": "Sample"}
QUESTION = "/sso/account/"


class University:
    def __init__(self, provider):
        self.provider = provider

    def way_back(self, client, claims, start="/sso/"):
        self.provider.add(**claims)
        return self.provider.answer(client.get(start).url, sub=claims["sub"])

    def sign_in(self, claims, client=None, at=None):
        """By the link on the page `at`, if one is given. Returns the page that it ends on."""
        client, start = client or Client(), "/sso/"
        if at:
            page = client.get(at, follow=True).text
            start = unescape(re.search(r'href="(/sso/[^"]*)"', page)[1])
        return client.get(self.way_back(client, claims, start), follow=True)


def who(page):
    """Whom the browser that got this page is signed in as."""
    user = get_user(page.client.get("/livez").wsgi_request)
    return user if user.is_authenticated else None


def path_of(page):
    return page.request["PATH_INFO"]


def connect(page):
    """Presses "Connect this account"."""
    shown = re.search(r'name="connect" value="(\d+)"', page.text)[1]
    return page.client.post(QUESTION, {"connect": shown}, follow=True)


def decline(page):
    assert path_of(page) == QUESTION
    return page.client.post(QUESTION, follow=True)

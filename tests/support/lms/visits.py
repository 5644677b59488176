"""A platform that will sign anything, right or wrong, and a browser with rules for its cookies.

The flows that go right are also run against another's platform, in a real browser.
"""

import json
import re
import threading
import time
from contextlib import contextmanager
from functools import cache
from html import unescape
from http.cookies import SimpleCookie
from http.server import BaseHTTPRequestHandler, HTTPServer
from urllib.parse import parse_qsl, urlsplit

from django.conf import settings
from django.contrib.sessions.models import Session
from django.test import Client
from jwcrypto import jwk, jws

from marking.courses.models import Course, User
from marking.lti.models import Platform
from tests.support.classroom import enrol, set_tie, text_of

SITE = "http://testserver"
CLAIM = "https://purl.imsglobal.org/spec/lti/claim/"
IN_COURSE = "http://purl.imsglobal.org/vocab/lis/v2/membership"
LEARNER, INSTRUCTOR = f"{IN_COURSE}#Learner", f"{IN_COURSE}#Instructor"
ASSISTANT = f"{IN_COURSE}/Instructor#TeachingAssistant"
PASSWORD = "placeholder-password"
#: As a claim's value, it leaves the claim out.
ABSENT = object()
_PLAIN_CLAIMS = "iss sub aud azp exp iat nonce name given_name family_name email"


@cache
def key(kid):
    return jwk.JWK.generate(kty="RSA", size=2048, kid=kid)


def sign(claims, signer, **header):
    token = jws.JWS(json.dumps(claims))
    token.add_signature(signer, protected={"alg": "RS256", "kid": "first"} | header)
    return token.serialize(compact=True)


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        self.server.asked.append((self.path, self.headers, body))
        status, reply = self.server.replies.get(self.path, (404, {}))
        if status is None:  # It hangs up.
            return
        self.send_response(status)
        self.end_headers()
        self.wfile.write(reply if isinstance(reply, bytes) else json.dumps(reply).encode())

    do_POST = do_GET

    def log_message(self, *arguments):
        pass


@contextmanager
def serving():
    with HTTPServer(("127.0.0.1", 0), _Handler) as server:
        threading.Thread(target=server.serve_forever, args=[0.02]).start()
        try:
            yield server
        finally:
            server.shutdown()


class Issuer:
    def __init__(self, server):
        self.url = f"http://127.0.0.1:{server.server_port}"
        self.replies = server.replies = {}
        self.asked = server.asked = []
        self.publish("first")

    def publish(self, *kids):
        self.replies["/keys"] = 200, {"keys": [key(kid).export_public(True) for kid in kids]}

    def details(self, **changes):
        return {
            "name": "Moodle",
            "issuer": self.url,
            "client_id": "stepmark",
            "auth_url": f"{self.url}/auth",
            "token_url": f"{self.url}/token",
            "jwks_url": f"{self.url}/keys",
        } | changes


class Setting:
    def __init__(self, issuer):
        self.issuer, self.url = issuer, issuer.url
        self.platform = Platform.objects.create(**issuer.details(deployment_ids=["d1"]))
        self.course = Course.objects.create(title="Steel")
        self.lecturer = enrol(self.course, "lecturer", "lecturer")
        self.question = set_tie(self.course)
        self.homework = self.question.assignment
        self.context = self.platform.contexts.create(
            deployment_id="d1", context_id="c1", course=self.course
        )

    def claims(self, asked, **changes):
        """A claim of LTI's own is given by its short name."""
        now = int(time.time())
        claims = {
            "iss": self.url,
            "aud": "stepmark",
            "sub": "ann",
            "iat": now,
            "exp": now + 600,
            "nonce": asked["nonce"],
            "given_name": "Ann",
            "family_name": "Ash",
            "email": "ann@example.org",
            "version": "1.3.0",
            "message_type": "LtiResourceLinkRequest",
            "deployment_id": "d1",
            "target_link_uri": f"{SITE}/lti/launch",
            "roles": [LEARNER],
            "context": {"id": "c1", "title": "Steel design", "label": "CE301"},
            "resource_link": {"id": "r1"},
            "custom": {"assignment": str(self.homework.pk)},
        } | changes
        return {
            name if name in _PLAIN_CLAIMS.split() or "/" in name else CLAIM + name: value
            for name, value in claims.items()
            if value is not ABSENT
        }

    def begin(self, browser, **changes):
        """What Stepmark asks of the platform."""
        asked = {"iss": self.url, "login_hint": "hint", "client_id": "stepmark"} | changes
        browser.post_from_elsewhere("/lti/login", asked)
        return dict(parse_qsl(urlsplit(browser.left_for).query))

    def answer(self, asked, **changes):
        token = sign(self.claims(asked, **changes), key("first"))
        return {"state": asked["state"], "id_token": token}

    def launch(self, browser=None, **changes):
        browser = browser or Browser()
        answer = self.answer(self.begin(browser), **changes)
        return browser.post_from_elsewhere("/lti/launch", answer)

    def place(self, subject="ann"):
        return self.course.memberships.get(user__identities__subject=subject)


class Browser:
    """A tab, or a frame. `keeps` is which cookies it has: "all", "cross-site" ones or "none"."""

    def __init__(self, framed=False, keeps="all"):
        self.framed, self.keeps, self.jar = framed, keeps, SimpleCookie()

    def get(self, url, query=None):
        return self._follow(self._send("get", url, query, self.keeps))

    def post_from_elsewhere(self, url, form):
        keeps = "cross-site" if self.keeps == "all" and not self.framed else self.keeps
        return self._follow(self._send("post", url, form, keeps, origin="https://lms.example"))

    def post(self, url, form):
        return self._follow(self._send("post", url, form, self.keeps, origin=SITE))

    def press(self, label, **fields):
        """Sends the form that has this button, with its hidden fields."""
        return self.post(*self.form(label, **fields))

    def press_into(self, tab, label):
        return tab.post(*self.form(label))

    def form(self, label, **fields):
        for tag, inside in re.findall(r"<form([^>]*)>(.*?)</form>", self.reply.text, re.S):
            if button := re.search(rf"<button([^>]*)>{re.escape(label)}</button>", inside):
                hidden = re.findall(r'<input type="hidden"([^>]*)>', inside)
                given = map(_attributes, [*hidden, button[1]])
                sent = {each["name"]: each.get("value", "") for each in given if "name" in each}
                return _attributes(tag).get("action", self.url), sent | fields
        raise AssertionError(f"no button “{label}” in: {self.text}")

    def sign_in(self, user):
        return self.press("Sign in", username=user.username, password=PASSWORD)

    @property
    def user(self):
        cookie = self.jar.get(settings.SESSION_COOKIE_NAME)
        session = Session.objects.filter(pk=cookie.value).first() if cookie else None
        return (
            session and User.objects.filter(pk=session.get_decoded().get("_auth_user_id")).first()
        )

    @property
    def heading(self):
        return unescape(text_of(re.search(r"<h1.*?</h1>", self.reply.text, re.S)[0]))

    @property
    def text(self):
        return unescape(text_of(self.reply.text))

    def policy(self, directive):
        return set(
            re.search(f"{directive} ([^;]*)", self.reply["Content-Security-Policy"])[1].split()
        )

    def _send(self, method, url, data, keeps, origin=None):
        client = Client(enforce_csrf_checks=True)
        client.cookies = _kept(self.jar, keeps)
        headers = {"Sec-Fetch-Dest": "iframe" if self.framed else "document"}
        headers |= {"Origin": origin} if origin else {}
        self.url, self.reply = url, getattr(client, method)(url, data, headers=headers)
        self.jar.update(_kept(self.reply.cookies, self.keeps))
        return self.reply

    def _follow(self, reply):
        self.left_for = reply.get("Location", "")
        return self.get(self.left_for) if self.left_for.startswith("/") else self


def with_password(username, **details):
    return User.objects.create_user(username, password=PASSWORD, **details)


def _kept(cookies, keeps):
    kept = SimpleCookie()
    for name, cookie in cookies.items():
        if keeps == "all" or (keeps == "cross-site" and cookie["samesite"].startswith("None")):
            kept[name] = cookie
    return kept


def _attributes(tag):
    return {name: unescape(value) for name, value in re.findall(r'([\w-]+)="([^"]*)"', tag)}

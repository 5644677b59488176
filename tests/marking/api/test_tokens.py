import re

import pytest
from django.test import Client

from marking.api import tokens
from marking.api.models import Token
from marking.courses.enrolment.members import remove
from marking.courses.models import User
from tests.support.classroom import enrol, signed_in
from tests.support.courses.api_caller import Caller, refusal


def status_with(secret):
    return Client().get("/api/v1/courses", headers={"Authorization": secret}).status_code


def test_a_token_is_shown_once_stored_nowhere_and_works_until_it_is_revoked(course):
    browser = signed_in(enrol(course, "student"))
    made = browser.post("/tokens/", {"name": "<b>Marks"})
    [secret] = re.findall(r"stepmark_[\w-]{43}", made.text)
    assert "no-store" in made["Cache-Control"]
    assert "&lt;b&gt;Marks" in made.text
    assert "Never" in made.text
    stored = [*Token.objects.values(), dict(browser.session.items())]
    assert secret.removeprefix("stepmark_") not in str(stored)

    assert status_with(f"Bearer {secret}") == 200
    page = browser.get("/tokens/").text
    assert secret not in page
    assert "Never" not in page
    token = Token.objects.get()
    assert status_with(f"Bearer {token.digest}") == 401

    for _ in range(2):
        assert browser.post(f"/tokens/{token.pk}/revoke/")["Location"] == "/tokens/"
    assert status_with(f"Bearer {secret}") == 401


def test_nobody_else_sees_or_revokes_it(student, lecturer):
    token, browser = student.user.api_tokens.get(), signed_in(lecturer.user)
    assert token.name not in browser.get("/tokens/").text
    browser.post(f"/tokens/{token.pk}/revoke/")
    assert student.get("courses").status_code == 200


@pytest.mark.parametrize(
    "header", ["", "Bearer", "Bearer ", "Bearer wrong", "Basic {}", "Bearer é"]
)
def test_anything_but_a_token_is_refused_even_with_a_session(student, header):
    headers = {"Authorization": header.format(student.secret)}
    reply = signed_in(student.user).get("/api/v1/courses", headers=headers)
    assert refusal(reply)[:2] == (401, "no_token")
    assert reply["WWW-Authenticate"] == "Bearer"


def test_a_token_opens_no_page_and_outranks_a_session(student, lecturer):
    assert student.client.get("/tokens/")["Location"].startswith("/sign-in/")
    assert not student.get("courses").cookies
    student.client.force_login(lecturer.user)
    assert student.get("problems").status_code == 403


def test_it_follows_its_owners_role_place_and_account(course, lecturer):
    caller = Caller(colleague := enrol(course, "colleague", "lecturer"))
    gradebook = f"courses/{course.pk}/gradebook"
    assert (caller.get("problems").status_code, caller.get(gradebook).status_code) == (200, 200)
    colleague.memberships.update(role="student")
    assert (caller.get("problems").status_code, caller.get(gradebook).status_code) == (403, 404)
    remove(course, [colleague.pk])
    assert caller.read("courses")["items"] == []
    User.objects.filter(pk=colleague.pk).update(is_active=False)
    assert caller.get("courses").status_code == 401


def test_a_new_password_ends_it(student):
    name = student.user.api_tokens.get().name
    student.user.set_password("another horse")
    student.user.save()
    assert student.get("courses").status_code == 401
    browser = signed_in(student.user)
    assert name not in browser.get("/tokens/").text
    assert browser.post("/tokens/", {"name": name}).status_code == 200


def test_a_reload_makes_no_second_token_and_there_are_twenty_at_most(course):
    browser = signed_in(user := enrol(course, "student"))
    for number in range(20):
        tokens.issue(user, f"t{number}")
    for name, why in (("t0", "that name already"), ("new", "Revoke one"), ("\0", "Null")):
        reply = browser.post("/tokens/", {"name": name})
        assert (reply.status_code, why in reply.text) == (422, True)
    assert user.api_tokens.count() == 20

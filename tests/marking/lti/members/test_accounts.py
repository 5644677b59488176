"""Whose account a launch opens."""

import re
from datetime import timedelta
from html import unescape

import pytest
from django.conf import settings
from django.utils import timezone

from marking.assignments.work.attempts import open_attempt
from marking.courses.accounts.personal_links import PersonalLink, holder
from marking.courses.accounts.users import no_password
from marking.courses.enrolment import members
from marking.courses.models import Course, Identity, User
from marking.lti.members.admission import LmsPerson, admit
from tests.support.classroom import enrol
from tests.support.lms.visits import LEARNER, SITE, Browser, with_password
from tests.support.servers.oidc import running_provider

ASKED = "Do you have a Stepmark account already?"
NUMBERED = {"lis": {"person_sourcedid": "0071"}}


@pytest.fixture
def account(db):
    return with_password("ann", email="Ann@example.org")


def listed(course, number="0071", email="ann@example.org", name="Ann"):
    """A place from a class list, which nobody has claimed."""
    user = User.objects.create(
        username=f"listed-{number}", first_name=name, student_account=True, password=no_password()
    )
    details = {"student_number": number, "listed_email": email, "extra_time_percent": 25}
    return course.memberships.create(user=user, **details)


def prove(browser, account):
    return browser.press("Sign in to my account").sign_in(account)


def test_the_subject_alone_finds_the_account(moodle):
    first = moodle.launch().user
    assert moodle.launch(email="changed@example.org", given_name="Anne").user == first
    assert moodle.launch(sub="Ann").user not in (first, None)
    assert (first.email, first.has_usable_password()) == ("", False)


def test_the_same_subject_at_another_issuer_is_someone_else(moodle):
    Identity.objects.create(user=moodle.lecturer, issuer="https://other.example", subject="ann")
    assert moodle.launch().user not in (moodle.lecturer, None)


def test_a_second_launch_leaves_the_forms_of_other_tabs_working(moodle):
    browser, names = moodle.launch(), (settings.SESSION_COOKIE_NAME, settings.CSRF_COOKIE_NAME)
    before = [browser.jar[name].value for name in names]
    moodle.launch(browser)
    assert [browser.jar[name].value for name in names] == before


def test_the_next_person_at_a_computer_gets_their_own_account(moodle):
    browser = moodle.launch()
    assert moodle.launch(browser, sub="bob").user == moodle.place("bob").user != moodle.place().user


def test_a_closed_account_stays_closed(moodle):
    User.objects.filter(pk=moodle.launch().user.pk).update(is_active=False)
    browser = moodle.launch()
    assert (browser.heading, browser.user) == ("Your Stepmark account is closed", None)


def test_an_email_address_is_a_reason_to_ask_and_never_a_proof(moodle, account):
    browser = moodle.launch()
    assert (browser.heading, browser.user) == (ASKED, None)
    browser.press("I am new to Stepmark", action="join")
    assert (browser.heading, browser.user) == (ASKED, None)
    assert browser.press("I am new to Stepmark").url == moodle.question.get_absolute_url()
    assert moodle.launch().user == browser.user != account
    assert not account.identities.exists()


def test_signing_in_and_confirming_joins_the_account(moodle, account):
    browser = prove(moodle.launch(), account)
    assert "Moodle knows you as Ann Ash (ann@example.org)" in browser.text
    assert not Identity.objects.exists()
    assert browser.press("Use this account").url == moodle.question.get_absolute_url()
    assert moodle.launch().user == moodle.place().user == account


def test_with_passwords_off_single_sign_on_is_the_proof(
    moodle, account, sign_on_with, settings, monkeypatch
):
    # Only so that a busy machine fails no test.
    settings.STEPMARK_PASSWORDS = False
    with running_provider() as provider:
        sign_on_with(provider.register(SITE))
        account.identities.create(issuer=provider.url, subject="s-1")
        browser = moodle.launch().press("Sign in to my account")
        assert 'type="password"' not in browser.reply.text
        browser.get(unescape(re.search('href="(/sso/[^"]*)"', browser.reply.text)[1]))
        browser.get(provider.answer(browser.left_for, sub="s-1").removeprefix(SITE))
    assert browser.press("Use this account").url == moodle.question.get_absolute_url()
    assert moodle.launch().user == account


def test_a_session_that_was_left_open_proves_nothing(moodle, account):
    browser = Browser().get("/sign-in/").sign_in(account)
    assert moodle.launch(browser, sub="bob", email="bob@example.org").heading == ASKED
    assert browser.press("I am new to Stepmark", action="join").heading == ASKED
    assert browser.press("Sign in to my account").user is None
    assert not Identity.objects.exists()


def test_a_proof_for_one_launch_does_not_serve_another(moodle, account):
    browser = prove(moodle.launch(), account)
    assert moodle.launch(browser, sub="bob").heading == ASKED


def test_an_account_cannot_be_joined_to_two_people_at_one_lms(moodle, account):
    browser = prove(moodle.launch(), account)
    Identity.objects.create(user=account, issuer=moodle.url, subject="bob")
    assert "belongs to someone else at Moodle" in browser.press("Use this account").text
    assert browser.press("Make a new account").user == moodle.place().user != account


def test_a_student_s_launch_is_not_joined_to_one_of_the_course_s_staff(moodle, account):
    enrol(moodle.course, "ann", "assistant")
    assert (
        "is on the course’s staff" in prove(moodle.launch(), account).press("Use this account").text
    )
    assert not Identity.objects.exists()


def test_an_account_that_a_class_list_made_gives_way_to_the_proved_one(moodle, account):
    made = admit(moodle.context, LmsPerson("ann", [LEARNER], student_number="0071"))
    moodle.course.memberships.filter(pk=made.pk).update(extra_time_percent=25)
    attempt = open_attempt(moodle.question, made.user)
    enrol(moodle.course, "ann")
    prove(moodle.launch(), account).press("Use this account")
    place = moodle.place()
    assert (place.user, place.student_number, place.extra_time_percent) == (account, "0071", 25)
    assert account.attempts.get() == attempt
    assert not User.objects.filter(pk=made.user_id).exists()


def test_two_accounts_with_work_on_one_question_are_both_kept(moodle, account):
    made = admit(moodle.context, LmsPerson("ann", [LEARNER])).user
    for user in (made, enrol(moodle.course, "ann")):
        open_attempt(moodle.question, user)
    assert (
        "Both accounts have work" in prove(moodle.launch(), account).press("Use this account").text
    )
    assert moodle.place().user == made
    assert made.attempts.count() == account.attempts.count() == 1


def test_an_administrator_s_account_needs_a_sign_in_each_time(moodle):
    administrator = with_password("root", is_superuser=True)
    Identity.objects.create(user=administrator, issuer=moodle.url, subject="ann")
    browser = moodle.launch()
    assert browser.user is None
    assert "Moodle cannot open an administrator’s account" in browser.text
    assert browser.sign_in(administrator).url == moodle.question.get_absolute_url()


@pytest.mark.parametrize("right", ["is_staff", "is_superuser"])
def test_a_student_number_does_not_take_a_place_that_was_made_an_administrator(moodle, right):
    User.objects.filter(pk=listed(moodle.course).user_id).update(**{right: True})
    browser = moodle.launch(**NUMBERED)
    assert (browser.heading, browser.user) == (ASKED, None)


@pytest.mark.parametrize("is_administrator", [False, True])
def test_a_launch_in_an_old_session_is_proof_for_single_sign_on(
    moodle, sign_on_with, monkeypatch, is_administrator
):
    sign_on_with({"STEPMARK_SSO_ISSUER": "https://sso.example"})
    browser = moodle.launch()
    User.objects.filter(pk=browser.user.pk).update(is_superuser=is_administrator)
    later = timezone.now() + timedelta(minutes=16)
    monkeypatch.setattr(timezone, "now", lambda: later)
    assert "Connect your" not in browser.get("/account/").text
    assert ("Connect your" in moodle.launch(browser).get("/account/").text) != is_administrator


def test_a_student_number_takes_an_unclaimed_place_and_ends_its_link(moodle):
    place = listed(moodle.course)
    token = PersonalLink.issue(place.user, moodle.lecturer).token
    assert holder(token) == place.user
    assert admit(moodle.context, LmsPerson("ann", [LEARNER], student_number="0071")) == place
    assert holder(token) is None
    assert moodle.launch(**NUMBERED).user == place.user
    assert moodle.place().extra_time_percent == 25


def test_a_listed_place_is_not_taken_on_less_than_its_exact_number(moodle):
    place = listed(moodle.course)
    for claims in (
        {},
        {"lis": {"person_sourcedid": "71"}, "email": ""},
        NUMBERED | {"email": "bob@example.org", "given_name": "Bob"},
    ):
        browser = moodle.launch(**claims)
        assert "This course seems to list you already" in browser.text
    assert browser.press("I am new to Stepmark").user != place.user
    assert (moodle.place().student_number, moodle.place().extra_time_percent) == ("", 0)


def test_a_student_number_does_not_open_an_account_that_is_in_use(moodle, account):
    moodle.course.memberships.create(user=account, student_number="0071")
    browser = moodle.launch(email="", **NUMBERED)
    assert (browser.heading, browser.user) == (ASKED, None)
    assert admit(moodle.context, LmsPerson("ann", [LEARNER], student_number="0071")) is None


def test_a_student_number_does_not_take_a_place_that_another_subject_has(moodle):
    place = listed(moodle.course)
    admit(moodle.context, LmsPerson("ann", [LEARNER], student_number="0071"))
    assert moodle.launch(sub="bob", **NUMBERED).user not in (place.user, None)
    assert moodle.place("bob").student_number == ""


def test_a_student_number_opens_no_course_but_the_lms_s_own(moodle):
    place, elsewhere = listed(moodle.course), Course.objects.create(title="Elsewhere")
    elsewhere.memberships.create(user=place.user)
    user = moodle.launch(**NUMBERED).user
    assert list(user.memberships.values_list("pk", "extra_time_percent")) == [(place.pk, 25)]


def test_the_lms_s_number_displaces_a_classmate_s_claim_to_it(moodle):
    claim = moodle.course.memberships.create(
        user=with_password("bob"), student_number="0071", self_declared=True
    )
    moodle.launch(**NUMBERED).press("I am new to Stepmark")
    claim.refresh_from_db()
    assert (moodle.place().student_number, claim.student_number) == ("0071", "")


def test_a_variable_that_the_lms_did_not_fill_in_is_no_number(moodle):
    moodle.launch(lis={"person_sourcedid": "$Person.sourcedId"})
    assert moodle.place().student_number == ""


def test_a_new_account_is_no_way_round_being_removed(moodle):
    members.remove(moodle.course, [listed(moodle.course).user_id])
    browser = moodle.launch(**NUMBERED)
    assert (browser.heading, browser.user) == (
        "You were removed from this course in Stepmark",
        None,
    )

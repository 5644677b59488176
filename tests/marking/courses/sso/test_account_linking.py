"""Whose account a sign-on opens."""

from datetime import timedelta

import pytest
from django.test import Client
from django.utils import timezone

from marking.courses.models import Identity, User
from tests.support.classroom import signed_in
from tests.support.courses.course_office import (
    CANVAS,
    MOODLE,
    NEW_PASSWORD,
    PASSWORD,
    Office,
    account,
)
from tests.support.courses.university import QUESTION, SAM, ZOE, connect, decline, path_of, who


@pytest.fixture
def zoe(office):
    """Her place on the class list."""
    office.upload(MOODLE)
    return office.member("0012345").user


def with_password(name):
    client = Client()
    assert client.post("/sign-in/", {"username": name, "password": PASSWORD}).status_code == 302
    return client


def test_a_verified_address_takes_its_place_and_ends_its_link(university, office, zoe, provider):
    link, course = office.links()["0012345"], office.course.get_absolute_url()
    page = university.sign_in(ZOE | {"email": "Zoe@Example.edu"}, at=course)
    assert (who(page), path_of(page), page.status_code) == (zoe, course, 200)
    assert list(zoe.identities.values_list("issuer", "subject")) == [(provider.url, "s-1")]
    assert Client().get(link).status_code == 404


@pytest.mark.parametrize(
    "claims",
    [
        ZOE | {"email_verified": False},
        ZOE | {"email_verified": "false"},
        {"sub": "s-1", "email": "zoe@example.edu"},
        ZOE | {"email": "zoe@example.edu\0"},
        ZOE | {"email": ["zoe@example.edu", "max@example.edu"]},
    ],
)
def test_an_address_that_is_not_verified_matches_nothing_and_is_not_kept(university, zoe, claims):
    page = university.sign_in(claims)
    assert "did not confirm" in page.text
    assert (who(page).email, who(page).memberships.count()) == ("", 0)
    assert User.objects.get(pk=zoe.pk).is_unclaimed


def test_an_address_that_only_looks_the_same_matches_nothing(university, office):
    office.upload(MOODLE.replace("zoe@", "sam@"))
    page = university.sign_in(SAM | {"email": "ſam@example.edu"})
    assert "No class list has a free place" in page.text
    assert office.member("0012345").user.is_unclaimed


def test_afterwards_only_the_subject_counts(university, zoe):
    university.sign_in(ZOE)
    assert who(university.sign_in(ZOE | {"email": "married@example.edu"})) == zoe
    heir = who(university.sign_in(ZOE | {"sub": "given-her-old-address"}))
    assert heir != zoe
    assert not heir.memberships.exists()


def test_the_same_subject_from_another_issuer_is_another_person(university, office):
    office.lecturer.identities.create(issuer="https://lms.example.edu", subject="s-1")
    assert who(university.sign_in(ZOE)) not in (None, office.lecturer)


@pytest.mark.parametrize(
    ("column", "value", "matches"),
    [
        ("number", "0012345", True),
        ("number", ["0012345"], True),
        ("number", 12345, False),
        ("number", "zexample", False),
        ("username", "ZExample", True),
        ("username", "0012345", False),
        ("username", "", False),
    ],
)
def test_another_claim_is_matched_to_its_own_column_alone(
    university, office, zoe, configure, column, value, matches
):
    office.upload(CANVAS)
    configure(SSO_CLAIM="campus_id", SSO_MATCHES=column)
    assert (who(university.sign_in(ZOE | {"campus_id": value})) == zoe) == matches


def test_a_self_declared_number_opens_nothing_either_way(university, office, configure):
    configure(SSO_CLAIM="campus_id", SSO_MATCHES="number")
    Client().post(office.join_url(), account("sam@example.edu", number="0012345"))
    sam = office.member("0012345").user
    page = university.sign_in(ZOE | {"campus_id": "0012345"})
    assert who(page) is None
    assert page.client.post(QUESTION, {"connect": sam.pk}).status_code == 400
    assert who(decline(page)) not in (None, sam)
    assert not sam.identities.exists()

    office.upload(MOODLE.replace("Zoë,Example,0012345,zoe@example.edu\n", ""))
    refused = page.client.post(office.join_url(), {"number": "2200417"})
    assert "class list already" in refused.text
    assert office.member("2200417").user.is_unclaimed


def test_places_from_several_lecturers_come_to_one_account(university, office, zoe):
    before, after = Office("before"), Office("after")
    before.upload(MOODLE)
    university.sign_in(ZOE)
    after.upload(MOODLE, "no")
    after.course.memberships.filter(student_number="0012345").update(extra_time_percent=25)
    university.sign_in(ZOE)
    assert [each.member("0012345").user for each in (office, before, after)] == [zoe] * 3
    assert after.member("0012345").extra_time_percent == 25
    assert User.objects.filter(email="zoe@example.edu").count() == 1


def test_a_removed_place_and_a_closed_account_stay_so(university, office, zoe):
    office.post(f"{zoe.pk}/remove/")
    user = who(university.sign_in(ZOE))
    assert not user.memberships.exists()
    User.objects.filter(pk=user.pk).update(is_active=False)
    page = university.sign_in(ZOE)
    assert "is closed" in page.text
    assert who(page) is None


def test_an_account_in_use_is_connected_only_by_whoever_can_open_it(university, office, zoe):
    office.claim("0012345")
    page = university.sign_in(ZOE)
    assert "An account here may be yours" in page.text
    assert who(page) is None
    form = {"username": zoe.email, "password": PASSWORD, "next": QUESTION}
    assert who(connect(page.client.post("/sign-in/", form, follow=True))) == zoe
    assert who(university.sign_in(ZOE)) == who(with_password(zoe.email).get("/")) == zoe


def test_someone_who_wrongly_said_they_were_new_is_asked_again(university, office, zoe):
    office.claim("0012345")
    assert who(decline(university.sign_in(ZOE))) not in (None, zoe)
    assert "An account here may be yours" in university.sign_in(ZOE).text


def test_whoever_registered_under_anothers_address_gets_nothing_of_theirs(university, office, zoe):
    squatter = Client()
    squatter.post(Office("other").join_url(), account("zoe@example.edu"))
    assert who(decline(university.sign_in(ZOE))) == zoe
    assert squatter.get(office.course.get_absolute_url()).status_code == 404


def test_an_account_made_by_an_lms_is_not_taken_on_its_address(university, zoe):
    zoe.identities.create(issuer="https://lms.example.edu", subject="7")
    page = university.sign_in(ZOE)
    assert (who(page), path_of(page)) == (None, QUESTION)
    page.client.force_login(zoe)  # As a launch does.
    assert who(connect(page.client.get(QUESTION))) == zoe
    assert zoe.identities.count() == 2


@pytest.mark.parametrize("signs_in_elsewhere", [False, True])
def test_a_browser_that_was_left_signed_in_cannot_be_connected(
    university, office, monkeypatch, signs_in_elsewhere
):
    later = timezone.now() + timedelta(minutes=16)
    monkeypatch.setattr(timezone, "now", lambda: later)
    if signs_in_elsewhere:
        signed_in(office.lecturer)
    assert "sign in again" in office.client.get("/account/").text
    page = university.sign_in(SAM, office.client)
    assert page.client.post(QUESTION, {"connect": office.lecturer.pk}).status_code == 400
    assert who(decline(page)) != office.lecturer
    assert not office.lecturer.identities.exists()


def test_an_empty_account_gives_way_to_the_real_one(university, office):
    empty = who(university.sign_in(SAM))
    page = university.sign_in(SAM, office.client, at="/account/")
    assert "You sign in with your university account" in connect(page).text
    assert who(university.sign_in(SAM)) == office.lecturer
    assert not User.objects.filter(pk=empty.pk).exists()


def test_an_account_with_a_course_does_not_give_way(university, office, zoe):
    university.sign_in(ZOE)
    page = university.sign_in(ZOE, office.client, at="/account/")
    assert "cannot be connected" in page.text
    assert (who(page), Identity.objects.get().user) == (zoe, zoe)


def test_a_link_connects_a_place_that_the_claim_misses_once_agreed(university, office, zoe):
    link = office.links()["0012345"]
    page = university.sign_in(ZOE | {"email": "z.example@example.edu"}, at=link)
    assert not Identity.objects.exists()
    assert (who(page := connect(page)), path_of(page)) == (zoe, "/")
    assert Client().get(link).status_code == 404


def test_ones_own_link_asks_nothing(university, office, zoe):
    page = university.sign_in(ZOE, at=office.links()["0012345"])
    assert (who(page), path_of(page)) == (zoe, "/")


def test_a_classmates_link_is_refused(university, office, zoe):
    link = office.links()["2200417"]
    assert "for someone else" in connect(university.sign_in(ZOE, at=link)).text
    assert office.member("2200417").user.is_unclaimed
    assert Client().get(link).status_code == 200


def test_a_link_that_was_used_meanwhile_connects_nothing(university, office, zoe):
    link = office.links()["0012345"]
    page = university.sign_in(SAM, at=link)
    Client().post(link, NEW_PASSWORD)
    assert connect(page).status_code == 400
    assert not Identity.objects.exists()


def test_a_link_shuts_out_whoever_had_the_account(university, office, zoe):
    earlier = office.claim("0012345")
    assert who(connect(university.sign_in(ZOE, at=office.link_for(zoe)))) == zoe
    assert who(earlier.get("/")) is None
    assert not Client().login(username=zoe.email, password=PASSWORD)


def test_an_administrator_can_move_or_disconnect_a_sign_on(university, zoe):
    first = university.sign_in(ZOE)
    root = signed_in(User.objects.create_superuser("root"))
    [link] = root.post("/password/links/", {"name": zoe.email}).context["links"]
    assert who(connect(university.sign_in(ZOE | {"sub": "reissued"}, at=link.path))) == zoe
    assert (who(first), zoe.identities.get().subject) == (None, "reissued")

    ours = zoe.identities.get()
    zoe.identities.create(issuer="https://lms.example.edu", subject="at-the-lms")
    url = f"/admin/courses/user/{zoe.pk}/change/"
    assert "at-the-lms" not in root.get(url).text
    form = {"username": "zoe", "date_joined_0": "2026-01-01", "date_joined_1": "09:00"}
    form |= {"memberships-TOTAL_FORMS": 0, "memberships-INITIAL_FORMS": 0}
    form |= {"identities-TOTAL_FORMS": 1, "identities-INITIAL_FORMS": 1}
    root.post(url, form | {"identities-0-id": ours.pk, "identities-0-DELETE": "on"})
    assert zoe.identities.get().subject == "at-the-lms"


def test_names_stay_text_and_fit(university, office):
    page = university.sign_in(SAM | {"given_name": "<b>\0" + "x" * 200}, office.client)
    assert "You are &lt;b&gt;x" in page.text
    assert who(decline(page)).first_name == "<b>" + "x" * 147

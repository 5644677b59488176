"""Listing or adding an account gives a lecturer no power over it."""

import pytest
from django.test import Client

from marking.courses.models import User
from tests.support.classroom import enrol, signed_in
from tests.support.courses.course_office import MOODLE, NEW_PASSWORD, PASSWORD, Office


def student_elsewhere():
    other = Office("other")
    other.upload(MOODLE)
    other.claim("0012345")
    return other, other.member("0012345").user


def removed_elsewhere():
    other, user = student_elsewhere()
    other.post(f"{user.pk}/remove/")
    return other, user


def lecturer_elsewhere():
    return None, Office("other").lecturer


def administrator():
    return None, User.objects.create_superuser("root", password=PASSWORD)


def on_no_course():
    return None, User.objects.create_user("loner", password=PASSWORD)


@pytest.mark.parametrize(
    "victim",
    [student_elsewhere, removed_elsewhere, lecturer_elsewhere, administrator, on_no_course],
)
def test_listing_an_account_neither_changes_nor_opens_it(office, victim, outbox):
    user = victim()[1]
    before = User.objects.values().get(pk=user.pk)
    for address in ("first", "second"):
        row = f"Name,Student number,Username,Email\nA B,1,{user.username},{address}@example.org"
        office.upload(row, "yes")
    assert office.member("1").user == user
    assert User.objects.values().get(pk=user.pk) == before
    assert office.link_for(user) is None
    assert office.links() == {}
    office.post("links/mail/")
    Client().post("/password/forgotten/", {"email": "second@example.org"})
    assert outbox == []


def test_a_colleague_made_a_student_cannot_be_taken_over(office):
    office.upload(MOODLE)
    office.claim("0012345")
    zoe = office.member("0012345").user
    assert office.link_for(zoe)
    for role in ("lecturer", "student"):
        office.post(f"{zoe.pk}/", role=role, student_number="0012345")
        assert office.member("0012345").role == role
        assert office.link_for(zoe) is None


def test_a_link_dies_when_its_account_gains_another_course(office):
    other, zoe = student_elsewhere()
    kept = other.link_for(zoe)
    office.upload(MOODLE)
    assert office.member("0012345").user == zoe
    assert Client().post(kept, NEW_PASSWORD).status_code == 404


def test_a_link_dies_when_its_issuer_leaves(office):
    office.upload(MOODLE)
    kept = office.links()["0012345"]
    enrol(office.course, "successor", "lecturer")
    office.post(f"{office.lecturer.pk}/remove/")
    assert Client().get(kept).status_code == 404


def test_a_list_cannot_redirect_the_reset_mail_of_a_student_who_has_signed_in(office):
    office.upload(MOODLE)
    office.claim("0012345")
    office.upload(MOODLE.replace("zoe@", "lecturer@"))
    assert office.member("0012345").user.email == "zoe@example.edu"


def test_correcting_an_address_ends_the_link_that_went_to_it(office):
    office.upload(MOODLE)
    links = office.links()
    office.upload(MOODLE.replace("zoe@", "zoe.example@"))
    assert Client().get(links["0012345"]).status_code == 404
    assert Client().get(links["2200417"]).status_code == 200
    assert office.member("0012345").user.email == "zoe.example@example.edu"


def test_two_lecturers_links_each_open_only_their_own_course_until_the_student_joins_them(office):
    other = Office("other", "Timber")
    office.upload(MOODLE)
    other.upload(MOODLE)
    link = other.links()["0012345"]
    zoe = office.claim("0012345")
    assert zoe.get(other.course.get_absolute_url()).status_code == 404
    assert "There is an account with your email address" in Client().get(link).text

    zoe.post(link)
    assert other.member("0012345").user == office.member("0012345").user
    assert User.objects.filter(email="zoe@example.edu").count() == 1


def test_a_student_who_keeps_two_accounts_can_reach_both(office, client):
    other = Office("other", "Timber")
    other.upload(MOODLE)
    office.upload(MOODLE)
    office.claim("0012345")
    name = client.get(other.links()["0012345"]).context["sign_in_name"]
    other.claim("0012345")
    for username, course in ((name, other.course), ("zoe@example.edu", office.course)):
        assert client.login(username=username, password=PASSWORD)
        assert client.get(course.get_absolute_url()).status_code == 200
    assert "0 new, 0 changed, 2 unchanged" in other.preview(MOODLE).text


def test_only_the_administrator_issues_a_link_to_any_account(office):
    name = {"name": "LECTURER"}
    assert office.client.post("/password/links/", name).status_code == 404
    page = signed_in(administrator()[1]).post("/password/links/", name)
    Client().post(page.context["links"][0].path, NEW_PASSWORD)
    assert Client().login(username="lecturer", password=PASSWORD)

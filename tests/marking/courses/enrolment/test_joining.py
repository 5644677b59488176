import re
from datetime import timedelta

import pytest
from django.test import Client
from django.utils import timezone

from marking.assignments.models import Extension
from marking.courses.accounts import personal_links
from marking.courses.models import Invitation, User
from tests.support.classroom import enrol, set_tie, signed_in
from tests.support.courses.course_office import CANVAS, MOODLE, NEW_PASSWORD, PASSWORD, account


def test_a_newcomer_joins_by_a_code_typed_loosely(office, client):
    url, code = office.join_url(), office.course.join_code
    for typed in (f" {code[:4].lower()} - {code[4:]} ", f"http://testserver{url}"):
        assert client.post("/join/", {"code": typed}).url == url
    for _ in range(2):
        assert client.post(url, account("sam@example.edu")).url == office.course.get_absolute_url()
    assert str(office.course.students().get()) == "Sam Sample"
    assert Client().login(username="SAM@example.edu", password=PASSWORD)
    assert "already an account" in Client().post(url, account("Sam@Example.edu")).text


def test_someone_signed_in_joins_only_by_pressing_and_not_after_removal(office):
    user = User.objects.create_user("sam")
    client, url = signed_in(user), office.join_url()
    client.get(url)
    assert not office.course.students()
    client.post(url)
    assert office.course.students().get() == user
    office.post(f"{user.pk}/remove/")
    assert "You were removed" in client.post(url).text


@pytest.mark.parametrize("action", ["close", "replace"])
def test_a_closed_or_replaced_code_admits_nobody(office, client, action):
    url = office.join_url()
    office.post("code/", action=action)
    assert client.post(url, account("sam@example.edu")).status_code == 404
    for code in ("-", "\0", url):
        assert client.post("/join/", {"code": code}).context["form"].errors


@pytest.mark.parametrize(
    ("file", "email", "number"),
    [
        (MOODLE, "ZOE@example.edu", ""),
        (MOODLE, "sam@example.edu", "0012345"),
        (CANVAS, "sam@example.edu", "12345"),
        (CANVAS, "sam@example.edu", "ZExample"),
    ],
)
def test_a_listed_students_details_neither_make_a_double_nor_win_their_place(
    office, client, file, email, number
):
    office.upload(file)
    page = client.post(office.join_url(), account(email, number=number)).text
    assert "Open the personal link" in page
    assert User.objects.count() == 3
    assert office.member("0012345").user.is_unclaimed


def test_the_number_is_required_where_the_list_has_no_addresses(office, client):
    office.upload(CANVAS)
    page = client.post(office.join_url(), account("zoe@example.edu"))
    assert list(page.context["form"].errors) == ["number"]


def test_with_mail_a_listed_student_who_tries_the_code_is_sent_their_link(office, client, outbox):
    office.upload(MOODLE)
    for _ in range(2):
        page = client.post(office.join_url(), account("sam@example.edu", number="0012345")).text
        assert "is on its way to the email address on the list" in page
    assert [message.to for message in outbox] == [["zoe@example.edu"]]


def test_a_personal_link_works_once(office, client):
    office.upload(CANVAS)
    link = office.links()["0012345"]
    assert "differ" in client.post(link, NEW_PASSWORD | {"password2": "x"}).text
    assert "too common" in client.post(link, dict.fromkeys(NEW_PASSWORD, "password")).text
    assert "Steel" in client.post(link, NEW_PASSWORD | {"email": "z@example.edu"}, follow=True).text
    for name in ("ZExample", "z@example.edu"):
        assert Client().login(username=name, password=PASSWORD)
    assert Client().post(link, NEW_PASSWORD).status_code == 404
    assert list(office.links()) == ["2200417"]


def test_an_old_or_altered_link_does_not_work(office, client, monkeypatch):
    office.upload(CANVAS)
    link, zoe = office.links()["0012345"], office.member("0012345").user_id
    for bad in (link.replace(f"/{zoe}.", f"/{zoe + 1}."), link[:-5] + "/", "/welcome/%00é/"):
        assert client.get(bad).status_code == 404
    monkeypatch.setattr(personal_links, "FIRST_LIFETIME", timedelta(seconds=-1))
    assert "no longer works" in client.get(link).text


def test_a_link_joins_a_double_to_their_listed_place(office, client):
    office.upload(MOODLE)
    listed = office.member("0012345").user
    assignment = set_tie(office.course).assignment
    Extension.objects.create(assignment=assignment, student=listed, by=office.lecturer)
    client.post(office.join_url(), account("z@example.org"))
    client.post(office.links()["0012345"])
    assert office.course.students().count() == 2
    assert office.member("0012345").user == Extension.objects.get().student
    assert office.member("0012345").user.email == "z@example.org"


def test_neither_the_lecturer_nor_a_listed_classmate_absorbs_a_place(office):
    office.upload(MOODLE)
    link = office.links()["0012345"]
    for client in (office.client, office.claim("2200417")):
        assert "for someone else" in client.post(link).text
    assert office.member("0012345").user.is_unclaimed


def test_names_stay_text_in_the_file_of_links(office):
    office.post("add/", first_name="=1+1", number="1")
    assert "\n'=1+1," in office.post("links/").text


def test_links_are_mailed_once_and_names_stay_out_of_headers(office, client, outbox):
    office.course.title = "Steel\r\nBcc: x@example.org"
    office.course.save()
    office.upload(MOODLE + "".join(f"A,N{n},{n},s{n}@example.edu\n" for n in range(1, 11)))
    office.post("add/", number="no-address")
    for _ in range(2):
        page = office.post("links/mail/").text
    assert "1 student cannot be emailed" in page
    assert len(outbox) == page.count("Link emailed<") == 12
    [message] = [message for message in outbox if message.to == ["zoe@example.edu"]]
    assert message.message()["Subject"] == "Your place on Steel Bcc: x@example.org"
    assert "Welcome, Zoë Example" in client.get(re.search(r"http\S+", message.body)[0]).text


def test_mail_that_fails_is_not_shown_as_sent(office, outbox, monkeypatch):
    def refuse(*_):
        raise ConnectionRefusedError

    monkeypatch.setattr("django.core.mail.EmailMessage.send", refuse)
    office.upload(MOODLE)
    assert "Link emailed<" not in office.post("links/mail/").text
    assert (
        "No email was sent" in office.post("invite/", email="a@example.edu", role="lecturer").text
    )


def test_a_staff_invitation_works_once(office, client, outbox):
    link = office.invite("assistant")
    assert office.invite("assistant") == link
    assert link in outbox[0].body
    assert "still unused" in office.client.post(link).text
    client.post(link, account("colleague@example.edu"))
    assert office.course.memberships.get(user__email="colleague@example.edu").role == "assistant"
    assert Client().post(link, account("second@example.edu")).status_code == 404


def test_a_student_accepts_an_invitation_with_their_account(office):
    student = enrol(office.course, "student")
    signed_in(student).post(office.invite("lecturer"))
    assert student.memberships.get().role == "lecturer"


@pytest.mark.parametrize("ending", ["expired", "withdrawn", "inviter demoted"])
def test_an_invitation_ends(office, client, ending):
    link = office.invite("lecturer")
    if ending == "expired":
        Invitation.objects.update(expires_at=timezone.now())
    elif ending == "withdrawn":
        office.post(f"invite/{Invitation.objects.get().pk}/")
    else:
        enrol(office.course, "successor", "lecturer")
        office.post(f"{office.lecturer.pk}/", role="assistant")
    assert client.post(link, account("colleague@example.edu")).status_code == 404


def test_accounts_made_in_the_demo_are_placeholders(office, client, settings):
    settings.STEPMARK_DEMO = True
    office.upload(MOODLE)
    office.claim("0012345")
    client.post(office.join_url(), account("sam@example.edu"))
    kinds = [(u.username[:5], u.has_usable_password()) for u in office.course.students()]
    assert kinds == [("demo-", False)] * 3

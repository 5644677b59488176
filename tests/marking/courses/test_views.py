import re

from django.template.loader import render_to_string
from django.test import Client

from marking.courses import tasks
from marking.courses.accounts.users import first_run_token
from marking.courses.models import Membership, User
from tests.support.courses.course_office import MOODLE, PASSWORD, account


def test_sign_in_leads_back_to_the_page_asked_for_and_sign_out_ends_it(db, client):
    User.objects.create_user("student", password=PASSWORD)
    assert client.get("/password/").url == "/sign-in/?next=/password/"
    form = {"username": "student", "next": "/password/"}
    assert "correct username" in client.post("/sign-in/", form | {"password": "wrong"}).text
    assert client.post("/sign-in/", form | {"password": PASSWORD}).url == "/password/"
    client.post("/sign-out/")
    assert client.get("/").status_code == 302


def test_a_user_changes_their_password(db, client):
    client.force_login(User.objects.create_user("student", password=PASSWORD))
    new = dict.fromkeys(["new_password1", "new_password2"], "another long phrase")
    page = client.post("/password/", new | {"old_password": PASSWORD}, follow=True).text
    assert "Your password is changed." in page
    assert User.objects.get().check_password("another long phrase")


def test_the_first_run_link_makes_one_administrator_who_creates_a_course(db, client):
    url = f"/first-run/{first_run_token()}/"
    page = client.get("/sign-in/").text
    assert "no account yet" in page
    assert url not in page
    assert client.post("/first-run/guess/", account("a@example.edu")).status_code == 404

    assert client.post(url, account("a@example.edu")).url == "/courses/new/"
    client.post("/courses/new/", {"title": "Steel", "time_zone": "Europe/London"})
    member = Membership.objects.get()
    assert (member.role, member.user.is_superuser) == ("lecturer", True)
    assert member.course.time_zone == "Europe/London"
    assert Client().post(url, account("b@example.edu")).status_code == 404
    assert "no account yet" not in Client().get("/sign-in/").text


def test_the_demo_has_no_first_run(db, client, settings):
    settings.STEPMARK_DEMO = True
    assert client.get(f"/first-run/{first_run_token()}/").status_code == 404


def test_a_password_is_reset_by_email_once(db, client, outbox):
    User.objects.create_user("student", "s@example.edu", "forgotten")
    for address in ("nobody@example.edu", "S@example.edu"):
        page = client.post("/password/forgotten/", {"email": address}, follow=True).text
        assert "If an account has that address" in page
    [message] = outbox
    link = re.search(r"http\S+", message.body)[0]
    client.post(client.get(link).url, dict.fromkeys(["new_password1", "new_password2"], PASSWORD))
    assert Client().login(username="s@example.edu", password=PASSWORD)
    assert "no longer works" in Client().get(link, follow=True).text


def test_without_mail_the_lecturer_issues_the_link(office, client, mailoutbox):
    office.upload(MOODLE)
    old_session = office.claim("0012345")
    page = client.post("/password/forgotten/", {"email": "zoe@example.edu"}, follow=True).text
    assert "Ask your lecturer" in page
    assert mailoutbox == []
    link = office.link_for(office.member("0012345").user)
    client.post(link, dict.fromkeys(["password1", "password2"], "another long phrase"))
    assert Client().login(username="zoe@example.edu", password="another long phrase")
    assert old_session.get("/").status_code == 302


def test_error_pages_are_the_sites_own(admin_client):
    assert "There is no such page" in admin_client.get("/nowhere/").text
    assert "That form had expired" in Client(enforce_csrf_checks=True).post("/sign-in/").text
    assert "could not be accepted" in admin_client.get("/", headers={"Host": "a.invalid"}).text
    # Django renders this one with no request, since anything may have failed.
    assert "Something went wrong" in render_to_string("500.html")


def test_a_strangers_request_never_waits_for_the_mail_server(office, client, outbox, monkeypatch):
    queued = []
    for task in (tasks.mail_reset_links, tasks.mail_personal_links):
        monkeypatch.setattr(task, "delay", lambda ids, site: queued.append(ids))
    office.upload(MOODLE)
    for address in ("zoe@example.edu", "nobody@example.edu"):
        client.post("/password/forgotten/", {"email": address})
    client.post(office.join_url(), account("sam@example.edu", number="0012345"))
    zoe = office.member("0012345")
    assert (outbox, queued) == ([], [[zoe.user_id], [], [zoe.pk]])


def test_mail_that_cannot_be_queued_is_not_promised(office, client, outbox, monkeypatch):
    def refuse(*_):
        raise ConnectionRefusedError

    for task in (tasks.mail_reset_links, tasks.mail_personal_links):
        monkeypatch.setattr(task, "delay", refuse)
    office.upload(MOODLE)
    page = client.post("/password/forgotten/", {"email": "zoe@example.edu"}).text
    assert "No email can be sent just now" in page
    page = client.post(office.join_url(), account("sam@example.edu", number="0012345")).text
    assert "ask them for it" in page
    assert "could not be queued" in office.post("links/mail/").text

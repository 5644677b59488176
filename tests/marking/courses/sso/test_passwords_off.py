"""STEPMARK_PASSWORDS=off: nothing takes or sets a password, and every way in still works."""

import re

import pytest
from django.test import Client

from marking.cli import main
from marking.courses.accounts.users import first_run_token
from marking.courses.models import User
from tests.support.classroom import signed_in
from tests.support.courses.course_office import MOODLE, NEW_PASSWORD, PASSWORD, account
from tests.support.courses.university import SAM, ZOE, connect, path_of, who

NEW = "another placeholder phrase"
#: Every field that any of the forms has.
FORM = account("new@example.edu", password1=NEW, password2=NEW, number="9") | {
    "username": "root",
    "password": PASSWORD,
    "old_password": PASSWORD,
    "new_password1": NEW,
    "new_password2": NEW,
    "usable_password": "true",
}


def mentions_passwords(page):
    words = re.sub("<[^>]*>", "", page.text)
    return re.findall("(?i).{0,40}password.{0,40}", words) or 'type="password"' in page.text


@pytest.fixture
def root(db):
    return User.objects.create_superuser("root", "root@example.edu", PASSWORD)


def test_no_page_takes_sets_or_speaks_of_a_password(university, configure, office, root, outbox):
    office.upload(MOODLE)
    office.claim("2200417")
    for email in ("root@example.edu", "zoe@example.edu"):
        Client().post("/password/forgotten/", {"email": email})
    resets = [re.search(r"/password/reset/\S+", mail.body)[0] for mail in outbox]
    administrator, zoe, max_ = signed_in(root), *(m.user for m in office.course.class_list())
    configure(PASSWORDS="off")

    strangers = ["/sign-in/", "/admin/login/", "/password/forgotten/", "/join/", *resets]
    strangers += [office.link_for(zoe), office.link_for(max_)]
    strangers += [office.join_url(), office.invite("lecturer")]
    own = ["/account/", "/password/", "/password/links/", "/admin/", "/admin/password_change/"]
    own += [f"/admin/courses/user/{root.pk}/{page}/" for page in ("password", "change")]
    lecturers = [f"{office.url}{page}" for page in ("", f"{zoe.pk}/", f"{max_.pk}/")]
    before = list(User.objects.order_by("pk").values())
    visits = [(Client(), url) for url in strangers] + [(administrator, url) for url in own]
    for client, url in visits + [(office.client, url) for url in lecturers]:
        signed_in_as = who(page := client.get(url, follow=True))
        assert not mentions_passwords(page), url
        assert who(client.post(path_of(page), FORM)) == who(client.post(url, FORM)) == signed_in_as
    assert list(User.objects.order_by("pk").values()) == before
    assert not Client().login(username="root", password=PASSWORD)

    outbox.clear()
    Client().post("/password/forgotten/", {"email": "zoe@example.edu"})
    office.post("links/mail/")
    [mail] = outbox
    assert "/welcome/" in mail.body
    assert "password" not in mail.body

    configure(PASSWORDS="on")
    assert Client().login(username="root", password=PASSWORD)


def test_the_admin_makes_an_account_without_a_password(university, configure, root):
    configure(PASSWORDS="off")
    client, url = signed_in(root), "/admin/courses/user/add/"
    assert not mentions_passwords(client.get(url))
    inline = {"memberships-TOTAL_FORMS": 0, "memberships-INITIAL_FORMS": 0}
    assert client.post(url, FORM | inline | {"username": "new"}).status_code == 302
    configure(PASSWORDS="on")
    assert not User.objects.get(username="new").has_usable_password()


def test_the_first_run_link_makes_the_administrator(university, configure):
    configure(PASSWORDS="off")
    link = f"/first-run/{first_run_token()}/"
    assert not mentions_passwords(Client().post(link, FORM))
    for start in ("/sso/", "/sso/?next=/first-run/guess/"):
        client = Client()
        assert "not set up yet" in client.get(university.way_back(client, ZOE, start)).text
    assert not User.objects.exists()

    late = Client()
    back = university.way_back(late, ZOE, f"/sso/?next={link}")
    page = university.sign_in(SAM, at=link)
    assert (path_of(page), page.status_code, who(page).is_superuser) == ("/courses/new/", 200, True)
    assert not who(late.get(back)).is_superuser
    admin = university.sign_in(SAM, at="/admin/")
    assert (path_of(admin), admin.status_code) == ("/admin/", 200)


def test_an_administrator_who_never_connected_gets_in_by_a_command(
    university, configure, office, root, capsys
):
    configure(PASSWORDS="off")
    assert who(university.sign_in(SAM)) != root
    assert main(["admin-link", "lecturer"]) == 2
    assert "choose from root" in capsys.readouterr().err
    assert main(["admin-link", "root"]) == 0
    link, advice = map(str.strip, capsys.readouterr())
    assert "after the address" in advice
    assert who(connect(university.sign_in(SAM, at=link))) == root
    assert who(university.sign_in(SAM)) == root
    assert Client().get(link).status_code == 404


def test_a_student_joins_by_code(university, configure, office):
    configure(PASSWORDS="off")
    url = office.join_url()
    assert Client().post("/join/", {"code": office.course.join_code}).url == url
    page = university.sign_in(SAM, at=url)
    assert path_of(page) == url
    page.client.post(url, {"number": "77"})
    assert (office.member("77").user, office.member("77").self_declared) == (who(page), True)


def test_a_listed_student_with_the_code_lands_in_their_own_place(university, configure, office):
    configure(PASSWORDS="off")
    office.upload(MOODLE)
    page = university.sign_in(ZOE, at=office.join_url())
    assert path_of(page) == office.course.get_absolute_url()
    assert who(page) == office.member("0012345").user


def test_staff_accept_an_invitation(university, configure, office):
    configure(PASSWORDS="off")
    url = office.invite("lecturer")
    page = university.sign_in(SAM, at=url)
    page.client.post(path_of(page))
    assert who(page).memberships.get().role == "lecturer"


def test_a_link_adds_a_course_to_an_account_that_signs_on(university, configure, office):
    configure(PASSWORDS="off")
    office.upload(MOODLE)
    link = office.links()["0012345"]
    sam = who(university.sign_in(SAM))
    page = university.sign_in(SAM, at=link)
    assert "Add it to my account" in page.text
    page.client.post(path_of(page), NEW_PASSWORD)
    assert office.member("0012345").user == sam

from django.template.loader import render_to_string
from django.test import Client

from marking.courses.models import Course, Membership, User

PASSWORD = "a placeholder phrase"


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


def test_the_first_lecturer_makes_a_course_and_adds_a_student(admin_client):
    assert "Create a course" in admin_client.get("/").text
    page = admin_client.post("/courses/new/", {"title": "Steel"}, follow=True).text
    assert "/admin/courses/user/add/" in page
    account = {
        "username": "s001",
        "usable_password": "true",
        "password1": PASSWORD,
        "password2": PASSWORD,
        "memberships-TOTAL_FORMS": 1,
        "memberships-INITIAL_FORMS": 0,
        "memberships-0-course": Course.objects.get().pk,
        "memberships-0-role": "student",
    }
    admin_client.post("/admin/courses/user/add/", account)
    roles = dict(Membership.objects.values_list("user__username", "role"))
    assert roles == {"admin": "lecturer", "s001": "student"}
    assert Client().login(username="s001", password=PASSWORD)


def test_error_pages_are_the_sites_own(admin_client):
    assert "There is no such page" in admin_client.get("/nowhere/").text
    assert "That form had expired" in Client(enforce_csrf_checks=True).post("/sign-in/").text
    assert "could not be accepted" in admin_client.get("/", headers={"Host": "a.invalid"}).text
    # Django renders this one with no request, since anything may have failed.
    assert "Something went wrong" in render_to_string("500.html")

"""Run by test_races.py in a process of its own, on the database that the environment names."""

import json
import os

import django
from django.test import Client
from django.test.utils import override_settings, setup_test_environment

from tests.support.races import at_once


def signing_on_at_once():
    from marking.common import sso_settings
    from marking.courses.models import Identity
    from tests.support.courses.course_office import Office
    from tests.support.courses.university import University
    from tests.support.servers.oidc import running_provider

    def arrive(people):
        clients = [Client() for _ in people]
        ways = [university.way_back(*pair) for pair in zip(clients, people, strict=True)]
        replies = at_once(lambda n: clients[n].get(ways[n]), range(len(people)))
        assert [reply.status_code for reply in replies] == [302] * len(people)

    for office in (Office("third"), Office("fourth")):
        office.upload("Name,Email\nA B,a@example.org\nC D,c@example.org")
    with running_provider() as provider:
        os.environ.update(provider.register("http://testserver"))
        university = University(provider)
        with override_settings(STEPMARK_SSO=sso_settings.provider()):
            verified = {"email_verified": True}
            arrive([verified | {"sub": "a", "email": "a@example.org"}] * 4)
            arrive([verified | {"sub": sub, "email": "c@example.org"} for sub in "cd"])
    places = [
        identity.user.memberships.count() for identity in Identity.objects.order_by("subject")
    ]
    return {"places of one who signs on": places[0], "places of two rivals": sum(places[1:])}


def main():
    from marking.courses.accounts.users import first_run_token
    from marking.courses.models import User
    from tests.support.classroom import enrol, signed_in
    from tests.support.courses.course_office import CANVAS, MOODLE, NEW_PASSWORD, Office, account

    def sign_up_at_once(url, emails):
        before = User.objects.count()
        at_once(lambda email: Client().post(url, account(email, number=email)), emails)
        return User.objects.count() - before

    first_run = f"/first-run/{first_run_token()}/"
    made = {"first lecturers": sign_up_at_once(first_run, [f"{n}@example.edu" for n in "abcd"])}
    office = Office()
    at_once(office.confirm, [office.preview(MOODLE)] * 4)
    office.upload(CANVAS)
    made["listed"] = office.course.students().count()
    replies = at_once(lambda url: Client().post(url, NEW_PASSWORD), [office.links()["0012345"]] * 4)
    made["uses of a link"] = sum(reply.status_code == 302 for reply in replies)
    made["joined"] = sign_up_at_once(office.join_url(), ["sam@example.edu"] * 4)
    made["invited"] = sign_up_at_once(office.invite("assistant"), ["e@x.example", "f@x.example"])
    made["awkward"] = [
        office.get(q="\0").status_code,
        office.get("9" * 30 + "/").status_code,
        office.post("9" * 30 + "/remove/").status_code,
        Client().get("/join/%00/").status_code,
    ]
    made |= signing_on_at_once()
    pair = [office.lecturer, enrol(office.course, "second", "lecturer")]
    at_once(lambda user: signed_in(user).post(f"{office.url}{user.pk}/remove/"), pair)
    return made | {"lecturers left": office.course.memberships.filter(role="lecturer").count()}


if __name__ == "__main__":
    django.setup()
    setup_test_environment()
    quick = ["django.contrib.auth.hashers.MD5PasswordHasher"]
    with override_settings(WHITENOISE_AUTOREFRESH=True, PASSWORD_HASHERS=quick):
        print(json.dumps(main()))

"""An account that an LMS or single sign-on vouches for is nobody else's, even before it is used."""

import re

import pytest
from django.test import Client

from marking.courses import tasks
from marking.courses.accounts.users import UNCLAIMED
from marking.courses.models import User
from tests.support.classroom import signed_in
from tests.support.courses.course_office import MOODLE, NEW_PASSWORD, PASSWORD, Office


def vouch_for(user):
    user.identities.create(issuer="https://lms.example.edu", subject=f"lms-{user.pk}")


@pytest.fixture
def zoe(office):
    office.upload(MOODLE)
    return office.member("0012345").user


def test_it_is_not_unclaimed_and_gets_no_link(office, zoe, outbox):
    earlier = office.links()["0012345"]
    vouch_for(zoe)
    assert not zoe.is_unclaimed
    assert zoe not in User.objects.filter(UNCLAIMED)
    assert zoe in User.objects.exclude(UNCLAIMED)
    assert Client().post(earlier, NEW_PASSWORD).status_code == 404
    assert office.link_for(zoe) is None
    assert "they need no link" in office.get(f"{zoe.pk}/").text
    assert office.links().keys() == {"2200417"}
    assert "1 student has not signed in yet" in office.get().text
    office.post("links/mail/")
    assert [mail.to for mail in outbox] == [["max@example.edu"]]


def test_no_reset_by_mail_opens_it(zoe, outbox, client):
    client.post("/password/forgotten/", {"email": zoe.email})
    earlier = re.search(r"/password/reset/\S+", outbox.pop().body)[0]
    vouch_for(zoe)
    client.post("/password/forgotten/", {"email": zoe.email})
    tasks.mail_reset_links([zoe.pk], "")  # As if it had been queued before.
    assert outbox == []
    assert client.get(earlier, follow=True).status_code == 404


def test_its_own_password_can_be_reset_by_mail_but_not_by_a_lecturer(office, zoe, outbox, client):
    office.claim("0012345")
    earlier = office.link_for(zoe)
    vouch_for(zoe)
    assert (office.link_for(zoe), client.get(earlier).status_code) == (None, 404)
    client.post("/password/forgotten/", {"email": zoe.email})
    assert len(outbox) == 1


def test_a_class_list_neither_changes_nor_replaces_it(office, zoe):
    vouch_for(zoe)
    before = User.objects.values().get(pk=zoe.pk)
    office.upload(MOODLE.replace("zoe@", "lecturer@").replace("Zoë", "Renamed"), "yes")
    (other := Office("other")).upload(MOODLE, "yes")
    assert User.objects.values().get(pk=zoe.pk) == before
    assert office.member("0012345").user == other.member("0012345").user == zoe
    assert other.link_for(zoe) is None


def test_a_link_cannot_merge_it_into_another_account(office, zoe):
    link = office.links()["0012345"]
    vouch_for(zoe)
    signed_in(User.objects.create_user("other")).post(link)
    assert office.member("0012345").user == zoe


def test_the_account_page_fits_the_ways_in(zoe):
    vouch_for(zoe)
    client = signed_in(zoe)
    page = client.post("/password/", {"new_password1": PASSWORD}, follow=True)
    assert "no Stepmark password, and needs none" in page.text
    assert "learning platform" in page.text
    assert 'href="/password/"' not in page.text
    assert 'href="/your-data.zip"' in page.text
    assert 'href="/tokens/"' in page.text

    page = signed_in(User.objects.create_user("other", password=PASSWORD)).get("/account/")
    assert "Change your password" in page.text
    assert "learning platform" not in page.text

"""Reads an LMS course's class list, a page at a time, by LTI's Names and Roles service."""

import time
from datetime import datetime, timedelta
from typing import Any

from django.db import transaction
from django.db.models import Q
from django.utils import timezone

from marking.courses.models import Course, Identity
from marking.lti.calls import CallFailed
from marking.lti.members import leavers
from marking.lti.members.admission import LmsPerson, admit
from marking.lti.models import Column, Listing, Sync
from marking.lti.services import backoff
from marking.lti.services.client import UNREADABLE, Client

MOST_PAGES = 500
INTERVAL = timedelta(hours=6)
#: If no assignment was set or due, and no reading asked for, in this long, automatic readings stop.
_QUIET = timedelta(days=90)
#: Moodle lists a whole course on one page. Anyone not admitted in this time waits for the next
#: piece of work.
ADMITTING_SECONDS = 4.0
_SCOPE = "https://purl.imsglobal.org/spec/lti-nrps/scope/contextmembership.readonly"
_MEMBERS = "application/vnd.ims.lti-nrps.v2.membershipcontainer+json"
_DETAILS = ("name", "given_name", "family_name", "email", "lis_person_sourcedid")
_NOT_BEGUN = {"started_at": None, "next_url": "", "pages": 0, "is_rereading": False}


def ask(course: Course) -> None:
    """Queues a reading of each of the course's lists. One that is under way carries on."""
    now = timezone.now()
    for context in course.lti_contexts.exclude(memberships_url=""):
        afresh = {"due_at": now, "asked_at": now, "failures": 0, "failure": ""}
        Sync.objects.update_or_create(context=context, defaults=afresh)


def under_way(course: Course) -> bool:
    due = Sync.objects.filter(context__course=course, due_at__lte=timezone.now(), failures=0)
    return due.filter(context__platform__is_active=True).exists()


def read_page(sync: Sync, client: Client) -> None:
    """Reads the next page and admits its people. If it raises CallFailed, nobody counts as gone."""
    context, row = sync.context, Sync.objects.filter(pk=sync.pk)
    if not context.memberships_url:
        raise CallFailed("The LMS no longer offers this course’s class list.")
    if sync.pages >= MOST_PAGES:
        raise CallFailed(f"The LMS’s class list runs to more than {MOST_PAGES} pages.")
    if not sync.started_at:
        sync.started_at = timezone.now()
        row.update(started_at=sync.started_at)
    body, next_url = client.page(_SCOPE, sync.next_url or context.memberships_url, _MEMBERS)
    members = _members(body, context.context_id)
    if not (members or sync.pages or next_url):
        raise CallFailed("The LMS’s class list is empty, without even a lecturer.")
    if not _take_in(sync, members):
        row.update(due_at=timezone.now())
    elif next_url:
        row.update(next_url=next_url, pages=sync.pages + 1, due_at=timezone.now())
    else:
        _finish(sync)


def fail(sync: Sync, why: str) -> None:
    """Records a failed reading. The next starts from page one, as a page's address may expire."""
    failures = sync.failures + 1
    again = _again(sync, min(backoff.wait_after(failures), INTERVAL))
    Sync.objects.filter(pk=sync.pk).update(
        failures=failures, failure=why, due_at=again, **_NOT_BEGUN
    )


def _again(sync: Sync, wait: timedelta) -> datetime | None:
    now = timezone.now()
    recent = Q(created_at__gt=now - _QUIET) | Q(due_at__gt=now - _QUIET)
    assignments = sync.context.course.assignments
    is_taught = sync.asked_at > now - _QUIET or assignments.filter(recent).exists()
    return now + wait if is_taught else None


def _members(body: Any, context_id: str) -> list[tuple[LmsPerson, bool]]:
    """Lists a page's people, each with whether they are active.

    One unreadable entry fails the whole page, since it could be anyone.
    """
    if not (isinstance(body, dict) and isinstance(body.get("members"), list)):
        raise CallFailed(UNREADABLE)
    about = body.get("context")
    if isinstance(about, dict) and str(about.get("id", context_id)) != context_id:
        raise CallFailed("The LMS sent the class list of another course.")
    return [_member(entry) for entry in body["members"]]


def _member(entry: Any) -> tuple[LmsPerson, bool]:
    if not isinstance(entry, dict):
        raise CallFailed(UNREADABLE)
    subject, roles = _text(entry.get("user_id")), entry.get("roles")
    status = entry.get("status") or "Active"
    if not (0 < len(subject) <= 255 and subject.isprintable() and isinstance(roles, list)):
        raise CallFailed(UNREADABLE)
    if status not in ("Active", "Inactive", "Deleted"):
        raise CallFailed(UNREADABLE)
    details = (_text(entry.get(name)) for name in _DETAILS)
    return LmsPerson(subject, [_text(role) for role in roles], *details), status == "Active"


def _text(value: object) -> str:
    """Reads a string or a whole number as text, since Moodle writes some ids as numbers."""
    return str(value) if type(value) in (str, int) else ""


def _take_in(sync: Sync, members: list[tuple[LmsPerson, bool]]) -> bool:
    """Admits a page's people to the course. Returns False if the time ran out first."""
    context, deadline = sync.context, time.monotonic() + ADMITTING_SECONDS
    known = Identity.objects.filter(issuer=context.platform.issuer)
    this_reading = context.listings.filter(listed_at=sync.started_at)
    done = set(this_reading.values_list("identity__subject", flat=True))
    places = context.course.memberships.filter(user__identities__issuer=context.platform.issuer)
    roles = dict(places.values_list("user__identities__subject", "role"))
    for person, is_active in members:
        if person.subject in done:
            continue
        identity = known.filter(subject=person.subject)
        if not is_active:
            if on_course := identity.filter(user__memberships__course=context.course_id).first():
                Listing.objects.get_or_create(context=context, identity=on_course)
            continue
        # Only a launch changes a role: Moodle lists a non-editing teacher as a learner.
        keeps_role = person.role and roles.get(person.subject, person.role) != person.role
        if not (keeps_role or admit(context, person)):
            continue
        listed = {"state": Listing.State.LISTED, "listed_at": sync.started_at}
        Listing.objects.update_or_create(context=context, identity=identity.get(), defaults=listed)
        if time.monotonic() > deadline:
            return False
    return True


@transaction.atomic
def _finish(sync: Sync) -> None:
    context, row, now = sync.context, Sync.objects.filter(pk=sync.pk), timezone.now()
    missing = context.listings.filter(state=Listing.State.LISTED).exclude(listed_at=sync.started_at)
    if sync.pages and not sync.is_rereading and missing.exists():
        # Read it again before anyone counts as gone. When someone leaves between two pages, the
        # rest move up, and one is on neither.
        row.update(next_url="", pages=0, is_rereading=True, due_at=now)
        return
    missing.update(state=Listing.State.LEFT)
    again = _again(sync, INTERVAL)
    row.update(finished_at=now, due_at=again, failures=0, failure="", **_NOT_BEGUN)
    leavers.remove(context.course)
    Column.objects.filter(context__course=context.course_id).update(compare_at=now)

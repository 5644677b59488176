"""Plans what a class list would change on a course, and applies the plan."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field

from django.db import transaction

from marking.courses.accounts.users import (
    UNCLAIMED,
    free_usernames,
    lock_accounts,
    managed_by,
    no_password,
)
from marking.courses.class_lists import ListedPerson
from marking.courses.enrolment import members
from marking.courses.enrolment.identifying import (
    AccountMatch,
    KnownPerson,
    match,
    names_of,
    without_zeros,
)
from marking.courses.models import Course, Membership, Role, User


@dataclass
class PlannedMember:
    """A row's account and membership as they would be stored."""

    row: ListedPerson
    member: Membership
    user: User
    #: What a lecturer would see change: each field's name, its old value and its new.
    changes: list[tuple[str, str, str]] = field(default_factory=list)
    account_changed: bool = False


@dataclass
class EnrolmentPlan:
    faults: list[str]
    new: list[PlannedMember] = field(default_factory=list)
    changed: list[PlannedMember] = field(default_factory=list)
    unchanged: list[PlannedMember] = field(default_factory=list)
    staff: list[AccountMatch] = field(default_factory=list)
    #: Possible matches that the lecturer has not decided on. Their rows are left out.
    offers: list[AccountMatch] = field(default_factory=list)
    #: Students on the course but not in the list.
    absent: list[Membership] = field(default_factory=list)


#: For an offer, by its row's number and the offered account's id: are they one person?
Decisions = Mapping[tuple[int, int], bool]


def plan(
    course: Course, lecturer: User, rows: Sequence[ListedPerson], decisions: Decisions
) -> EnrolmentPlan:
    matches, faults = match(course, lecturer, rows)
    managed = set(managed_by(lecturer).values_list("pk", flat=True))
    unclaimed = set(managed_by(lecturer).filter(UNCLAIMED).values_list("pk", flat=True))
    result, present = EnrolmentPlan(faults), set()
    for found in matches:
        person = found.person
        same = decisions.get((found.row.row, person.user.pk)) if person and found.doubt else True
        if person is None or same is False:
            result.new.append(_newcomer(course, found.row))
            continue
        present.add(person.user.pk)
        if same is None:
            result.offers.append(found)
        elif isinstance(person.place, Membership) and person.place.role != Role.STUDENT:
            result.staff.append(found)
        else:
            entry = _revised(course, found.row, person)
            if person.user.pk in managed:
                _revise_account(entry, person.user.pk in unclaimed)
            known = result.changed if entry.changes else result.unchanged
            (known if person.is_member else result.new).append(entry)
    result.absent = [member for member in course.class_list() if member.user_id not in present]
    return result


@transaction.atomic
def enrol(
    course: Course,
    lecturer: User,
    rows: Sequence[ListedPerson],
    decisions: Decisions,
    remove: Collection[int] = (),
) -> EnrolmentPlan:
    """Enrols the rows, and removes those users in `remove` who are not listed.

    The plan that it returns has the removed ones as its `absent`.
    """
    lock_accounts()
    members.lock(course)
    done = plan(course, lecturer, rows, decisions)
    _save(course, done)
    leaving = set(remove)
    done.absent = [member for member in done.absent if member.user_id in leaving]
    if done.absent:
        members.remove(course, [member.user_id for member in done.absent])
    return done


def _save(course: Course, done: EnrolmentPlan) -> None:
    accounts = [entry.user for entry in done.new if not entry.user.pk]
    for user, name in zip(accounts, free_usernames(u.username for u in accounts), strict=True):
        user.username = name
    User.objects.bulk_create(accounts)
    # As upserts, since `bulk_update` takes seconds over a large class.
    User.objects.bulk_create(
        [entry.user for entry in done.new + done.changed if entry.account_changed],
        update_conflicts=True,
        unique_fields=["id"],
        update_fields=["first_name", "last_name", "email"],
    )
    Membership.objects.bulk_create(
        [entry.member for entry in done.changed + done.unchanged],
        update_conflicts=True,
        unique_fields=["id"],
        update_fields=["student_number", "listed_username", "listed_email", "self_declared"],
    )
    Membership.objects.bulk_create(entry.member for entry in done.new)
    course.removals.filter(user__in=course.memberships.values("user")).delete()
    _end_misdirected_links(done)
    # A number that the list gives to someone else must not send marks to that student's record.
    numbers = course.memberships.filter(self_declared=False).values("student_number")
    course.memberships.filter(self_declared=True, student_number__in=numbers).update(
        student_number=""
    )


def _end_misdirected_links(done: EnrolmentPlan) -> None:
    """Cancels the personal link of each unclaimed account whose email address was corrected.

    The link may have been mailed to a stranger.
    """
    readdressed = [
        entry.user.pk
        for entry in done.new + done.changed
        if any(what == "Email" and old for what, old, _ in entry.changes)
    ]
    unclaimed = User.objects.filter(UNCLAIMED, pk__in=readdressed)
    Membership.objects.filter(user__in=unclaimed).update(mailed_at=None)
    unclaimed.update(password=no_password())


def _newcomer(course: Course, row: ListedPerson) -> PlannedMember:
    first_name, last_name = names_of(row)
    user = User(
        username=row.username or row.email or row.id or "",
        email=row.email or "",
        first_name=first_name,
        last_name=last_name,
        password=no_password(),
        student_account=True,
    )
    member = Membership(
        course=course,
        user=user,
        student_number=row.id or "",
        listed_username=row.username or "",
        listed_email=row.email or "",
    )
    return PlannedMember(row, member, user)


def _revised(course: Course, row: ListedPerson, person: KnownPerson) -> PlannedMember:
    """Plans a known person's membership from their row. A blank never erases anything."""
    user, member = person.user, person.place
    if not isinstance(member, Membership):
        details = member.details() if member else {}
        member = Membership(course=course, user=user, **details | {"role": Role.STUDENT})
    entry = PlannedMember(row, member, user)

    def revised(what: str, old: str, new: str | None) -> str:
        if new and new.lower() != old.lower():
            entry.changes.append((what, old, new))
        return new or old

    number = member.student_number
    if not (row.id and without_zeros(row.id) == without_zeros(number) and number.endswith(row.id)):
        member.student_number = revised("Number", number, row.id)
    if row.username:
        old = member.listed_username or user.username
        member.listed_username = revised("Username", old, row.username)
    if row.email:
        member.listed_email = revised("Email", member.listed_email or user.email, row.email)
    if member.self_declared:
        member.self_declared = False
        entry.changes.append(("Details", "their own", "confirmed"))
    return entry


def _revise_account(entry: PlannedMember, is_unclaimed: bool) -> None:
    """Updates an account from its row, but never the email address of one that has been claimed.

    That address resets the password, so only its student may change it.
    """
    user, row = entry.user, entry.row
    before = user.first_name, user.last_name, user.email
    old_name = user.get_full_name()
    if (row.first_name and row.last_name) or not old_name:
        user.first_name, user.last_name = names_of(row)
    if user.get_full_name() != old_name:
        entry.changes.append(("Name", old_name, user.get_full_name()))
    if row.email and is_unclaimed:
        user.email = row.email
    entry.account_changed = before != (user.first_name, user.last_name, user.email)

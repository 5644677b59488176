"""Matches the rows of a class list to accounts. Nothing here is saved.

A match is certain only by an identifier that a lecturer or an administrator gave the person. Any
other match is an offer, which the lecturer accepts or rejects in the preview.
"""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import product

from django.db.models import Q
from django.db.models.functions import Lower

from marking.courses.accounts.users import UNCLAIMED, managed_by
from marking.courses.class_lists import ListedPerson
from marking.courses.models import Course, Membership, Removal, Role, User

#: A student number, or a name to sign in with: one LMS's username is another's email address.
Key = tuple[str, str]


@dataclass(eq=False)
class KnownPerson:
    user: User
    #: Their place on this course or, failing that, their former one.
    place: Membership | Removal | None = None
    numbers_elsewhere: tuple[str, ...] = ()

    @property
    def is_member(self) -> bool:
        return isinstance(self.place, Membership)


@dataclass
class AccountMatch:
    row: ListedPerson
    person: KnownPerson | None = None
    #: Why the match is only an offer. Empty if it is certain.
    doubt: str = ""
    #: Whether the offer is accepted unless the lecturer says otherwise.
    likely: bool = False


@dataclass
class _Clue:
    people: list[KnownPerson]
    keys_of_person: Callable[[KnownPerson], list[Key]]
    keys_of_row: Callable[[ListedPerson], list[Key]]
    doubt: str


def without_zeros(number: str) -> str:
    return (number.lstrip("0") or number).lower()


def names_of(row: ListedPerson) -> tuple[str, str]:
    if row.first_name or row.last_name:
        return row.first_name or "", row.last_name or ""
    return row.name or "", ""


def match(
    course: Course, lecturer: User, rows: Sequence[ListedPerson]
) -> tuple[list[AccountMatch], list[str]]:
    """Matches each usable row, no two to one person, and lists the faults of the other rows."""
    places: list[Membership | Removal] = [*course.removals.select_related("user")]
    places += course.memberships.select_related("user")
    people = list({place.user_id: KnownPerson(place.user, place) for place in places}.values())
    matches, faults = _match_for_certain(rows, people)
    others = people + _outsiders(lecturer, [m.row for m in matches if not m.person], people)
    clues = [
        _Clue(others, _account_keys, _row_keys, ""),
        _Clue(people, _bare_number, _bare_row_number, "The number differs in leading zeros."),
        _Clue(people, _mailboxes, _row_mailboxes, "The username begins the email address."),
    ]
    # Likely ones first, so that someone who gave a classmate's number is found by their own row.
    for only_likely, clue in product([True, False], clues):
        _offer(matches, clue, only_likely)
    _hold_namesakes(matches, people)
    return matches, faults


def _match_for_certain(
    rows: Sequence[ListedPerson], people: list[KnownPerson]
) -> tuple[list[AccountMatch], list[str]]:
    index = _index(people, _certain_keys)
    matches, faults = [], []
    seen: dict[Key | KnownPerson, int] = {}
    for row in rows:
        keys = _row_keys(row)
        found = list(dict.fromkeys(person for key in keys for person in index.get(key, [])))
        found = [person for person in found if person.is_member] or found
        marks: list[Key | KnownPerson] = [*keys, *found]
        if len(found) > 1:
            faults.append(f"row {row.row} matches both {found[0].user} and {found[1].user}")
        elif earlier := [seen[mark] for mark in marks if mark in seen]:
            faults.append(f"row {row.row} is the same person as row {earlier[0]}")
        else:
            seen |= dict.fromkeys(marks, row.row)
            person = found[0] if found else None
            matches.append(AccountMatch(row, person, _conflict(row, person) if person else ""))
    return matches, faults


def _conflict(row: ListedPerson, person: KnownPerson) -> str:
    """Returns a warning if a matched row differs in both name and another identifier, or "".

    A mistyped student number, or a row number taken for one, must not give away a student's place.
    """
    listed, known = set(_words(*names_of(row))), set(_words(person.user.get_full_name()))
    renamed = not (listed <= known or known <= listed)
    differs = any(a.lower() != b.lower() for a, b in _shared_identifiers(row, person))
    return "One identifier is theirs, but the name and another are not." * (renamed and differs)


def _outsiders(
    lecturer: User, rows: list[ListedPerson], people: list[KnownPerson]
) -> list[KnownPerson]:
    """Finds accounts outside the course that share an identifier with a row.

    Another lecturer's unclaimed places are left out: whoever held that link would get this course
    too.
    """
    keys = {key for row in rows for key in _row_keys(row)}
    names = [value for kind, value in keys if kind == "name"]
    numbered = Membership.objects.alias(number=Lower("student_number")).filter(
        number__in=[value for kind, value in keys if kind == "number"], self_declared=False
    )
    numbers = defaultdict(list)
    for user_id, number in numbered.values_list("user", "student_number"):
        numbers[user_id].append(number)
    users = (
        User.objects.alias(name=Lower("username"), address=Lower("email"))
        .filter(Q(name__in=names) | Q(address__in=names) | Q(pk__in=numbered.values("user")))
        .filter(~UNCLAIMED | Q(pk__in=managed_by(lecturer)), is_active=True)
    )
    known = {person.user.pk for person in people}
    return [
        KnownPerson(user, None, tuple(numbers[user.pk])) for user in users if user.pk not in known
    ]


def _offer(matches: list[AccountMatch], clue: _Clue, only_likely: bool) -> None:
    """Suggests a person for each unmatched row, if the clue fits exactly one unmatched person."""
    taken = {match.person for match in matches}
    index = _index((p for p in clue.people if p not in taken), clue.keys_of_person)
    for match in matches:
        keys = [] if match.person else clue.keys_of_row(match.row)
        found = {p for key in keys for p in index.get(key, []) if p not in taken}
        found = {person for person in found if person.is_member} or found
        if only_likely:
            found = {person for person in found if _is_likely(match.row, person)}
        if len(found) == 1:
            [match.person] = found
            match.doubt, match.likely = clue.doubt or _standing(match.person), only_likely
            taken.add(match.person)


def _hold_namesakes(matches: list[AccountMatch], people: list[KnownPerson]) -> None:
    """Suggests a student of the same name for each row that is still unmatched.

    A name alone is never certain, but it stops a duplicate when two files share no kind of
    identifier.
    """
    taken = {match.person for match in matches}
    students = (p for p in people if p not in taken and p.place and p.place.role == Role.STUDENT)
    index = _index(students, lambda p: [("words", " ".join(_words(p.user.get_full_name())))])
    for match in matches:
        words = " ".join(_words(*names_of(match.row)))
        namesakes = index.get(("words", words), []) if words and not match.person else []
        for person in namesakes:
            if not _told_apart(match.row, person):
                match.person, match.doubt = person, "Only the name is the same."
                namesakes.remove(person)
                break


def _told_apart(row: ListedPerson, person: KnownPerson) -> bool:
    assert person.place
    return not person.place.self_declared and bool(_shared_identifiers(row, person))


def _shared_identifiers(row: ListedPerson, person: KnownPerson) -> list[tuple[str, str]]:
    """Pairs the row's identifiers with the course's, for each kind that both have."""
    assert person.place
    place = person.place
    pairs = [
        (row.id, place.student_number),
        (row.username, place.listed_username),
        (row.email, place.listed_email),
    ]
    return [(theirs, ours) for theirs, ours in pairs if theirs and ours]


def _standing(person: KnownPerson) -> str:
    if person.place:
        return "They gave these details themselves."
    return "They have an account on this site already."


def _index(
    people: Iterable[KnownPerson], keys_of: Callable[[KnownPerson], list[Key]]
) -> dict[Key, list[KnownPerson]]:
    index = defaultdict(list)
    for person in people:
        for key in keys_of(person):
            index[key].append(person)
    return index


def _keys(kind: str, *values: str | None) -> list[Key]:
    return [(kind, value.lower()) for value in values if value]


def _row_keys(row: ListedPerson) -> list[Key]:
    return _keys("number", row.id) + _keys("name", row.username, row.email)


def _certain_keys(person: KnownPerson) -> list[Key]:
    place, user = person.place, person.user
    if place is None or (place.self_declared and place.role == Role.STUDENT):
        return []
    keys = _keys("number", place.student_number)
    keys += _keys("name", place.listed_username, place.listed_email)
    return keys if user.student_account else keys + _keys("name", user.username, user.email)


def _account_keys(person: KnownPerson) -> list[Key]:
    keys = _keys("name", person.user.username, person.user.email)
    if person.place and person.place.self_declared:
        stated = person.place.student_number
        keys += _keys("number", stated) + _keys("name", stated)
    return keys + _keys("number", *person.numbers_elsewhere)


def _bare_number(person: KnownPerson) -> list[Key]:
    return _keys("number", without_zeros(person.place.student_number if person.place else ""))


def _bare_row_number(row: ListedPerson) -> list[Key]:
    return _keys("number", without_zeros(row.id or ""))


def _mailboxes(person: KnownPerson) -> list[Key]:
    username = person.place.listed_username if person.place else ""
    return _keys("username", username) + _keys("mailbox", person.user.email.partition("@")[0])


def _row_mailboxes(row: ListedPerson) -> list[Key]:
    return _keys("mailbox", row.username) + _keys("username", (row.email or "").partition("@")[0])


def _is_likely(row: ListedPerson, person: KnownPerson) -> bool:
    """Whether an offer is probably right: the words of one name are all in the other.

    Details that a student gave themselves must match the row's email address or, if it has none,
    two words of its name.
    """
    listed, known = set(_words(*names_of(row))), set(_words(person.user.get_full_name()))
    if person.place and person.place.self_declared:
        if row.email:
            return row.email.lower() == person.user.email.lower()
        return len(listed & known) >= 2
    return listed <= known or known <= listed


def _words(*names: str) -> list[str]:
    letters = unicodedata.normalize("NFKD", " ".join(names).casefold())
    plain = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return sorted(re.findall(r"\w+", plain))

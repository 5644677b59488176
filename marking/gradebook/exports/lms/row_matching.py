"""Matching the rows of a gradebook file to students, by number or login and never by name."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from marking.courses.class_lists.rows import ListedPerson


class StudentMark(NamedTuple):
    name: str
    number: str
    #: Usernames and email addresses. One system's login is often another's address.
    logins: tuple[str, ...]
    total: float | None
    out_of: float
    provisional: bool = False
    #: Whether they typed their own details on joining, and so could have typed anyone's.
    self_declared: bool = False


class RowMatch(NamedTuple):
    #: The student's index in the class. None if the row matches nobody, and `doubt` says why.
    student: int | None
    #: Why the lecturer must confirm it. Empty for a sure match.
    doubt: str = ""


def match_people(people: Sequence[ListedPerson], students: Sequence[StudentMark]) -> list[RowMatch]:
    """A match for each of the people. No student is given to two rows."""
    exact: dict[str, set[int]] = defaultdict(set)
    unpadded: dict[str, set[int]] = defaultdict(set)
    for at, student in enumerate(students):
        for text in filter(None, (student.number, *student.logins)):
            exact[text.casefold()].add(at)
            if text.isdigit():
                unpadded[text.lstrip("0")].add(at)

    def match(person: ListedPerson) -> RowMatch:
        texts = [text.casefold() for text in (person.id, person.username, person.email) if text]
        found = {at for text in texts for at in exact.get(text, ())}
        doubt = ""
        if not found:
            found = {at for text in texts for at in unpadded.get(text.lstrip("0"), ())}
            doubt = "The numbers differ only in leading zeros"
        if len(found) != 1:
            return RowMatch(None, "Fits more than one student" if found else "Not on this course")
        [at] = found
        return RowMatch(at, doubt or _doubt(person, students[at]))

    return _one_row_each(people, [match(person) for person in people])


def _doubt(person: ListedPerson, student: StudentMark) -> str:
    if student.self_declared:
        return "The student typed these details on joining"
    ours, theirs = (number.casefold().lstrip("0") for number in (student.number, person.id or ""))
    return "The student numbers differ" if ours and theirs and ours != theirs else ""


def _one_row_each(people: Sequence[ListedPerson], matches: list[RowMatch]) -> list[RowMatch]:
    rows: dict[int, list[int]] = defaultdict(list)
    for row, match in enumerate(matches):
        if match.student is not None:
            rows[match.student].append(row)
    for claims in rows.values():
        best = [row for row in claims if not matches[row].doubt] or claims
        is_one_person = len({people[row].details for row in best}) == 1
        for row in claims:
            if not (is_one_person and row == best[0]):
                other = best[0] if row != best[0] else best[1]
                matches[row] = RowMatch(None, f"Fits the same student as row {people[other].row}")
    return matches

"""A whole class list: who is on it, which rows are bad, and what was assumed."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from checks.errors import InputError, listed, quoted
from marking.courses.class_lists.columns import Layout, has_address, read_layout
from marking.courses.class_lists.headings import IDENTIFIERS, PersonField, is_canvas, plain
from marking.courses.class_lists.rows import ListedPerson, check_person, read_person

_STAFF = re.compile(
    "teach|instructor|lecturer|professor|tutor|assistant|grader|marker|manager|designer|builder"
    "|observer|admin|staff|^ta$|trainer|dozent|enseignant|profesor|docent"
)
_STUDENT = re.compile("stud|learner|teilnehmer|etudiant|alumn")
_TRIAL_LOGIN = re.compile(r"[0-9a-f]{40}|.*_previewuser|zzdemo\.zzstudent.*", re.IGNORECASE)
_CALLED = {
    PersonField.ID: "student number",
    PersonField.USERNAME: "username",
    PersonField.EMAIL: "email address",
}


@dataclass(frozen=True)
class ClassList:
    students: list[ListedPerson] = field(default_factory=list)
    #: Why each bad row is left out. Each starts with the row's number.
    faults: list[str] = field(default_factory=list)
    #: What was assumed, or left out on purpose, for the user to check.
    notes: list[str] = field(default_factory=list)


def read_class_list(content: bytes, name: str) -> ClassList:
    """Reads a class list. The file's `name` is only for messages: its content tells its format."""
    try:
        return _read(read_layout(content))
    except InputError as error:
        raise InputError(f"{quoted(name, 200)}: {error}") from None


def is_lms_filler(person: ListedPerson, headings: list[str]) -> bool:
    """Whether it is one of the rows that an LMS adds: a test student, or `Points Possible`."""
    if person.id:
        return (person.name or "").casefold() == "zzdemo zzstudent"
    if _TRIAL_LOGIN.fullmatch(person.username or ""):
        return True
    unnamed = person.name in (None, "Points Possible") and not (person.username or person.email)
    return (unnamed or person.name == "Test Student") and is_canvas(headings)


def _read(layout: Layout) -> ClassList:
    found = ClassList(notes=layout.table.notes + layout.notes)
    known: dict[tuple[PersonField, str], int] = {}
    for number, cells in _rows(layout):
        fields = layout.fields(cells)
        person = read_person(number, fields)
        # Rules and fences, such as `-----`, have no letter or digit.
        if is_lms_filler(person, layout.table.headings) or not re.search(r"[^\W_]", "".join(cells)):
            continue
        if reason := _not_a_student(person, fields, cells):
            found.notes.append(f"row {number} is left out: {reason}")
            continue
        try:
            if fault := not layout.bare_from and layout.table.width_fault(number, cells):
                raise InputError(fault)
            check_person(person, fields)
            _add(person, found, known)
        except InputError as error:
            found.faults.append(str(error))
    if not (found.students or found.faults):
        raise InputError("it lists no students")
    found.notes.extend(_lost_zeros(found.students))
    return found


def _rows(layout: Layout) -> Iterator[tuple[int, list[str]]]:
    """Yields the rows, splitting a line from an email's `To` field into one for each person."""
    only_addresses = layout.bare_from and layout.columns.keys() == {PersonField.EMAIL}
    for number, cells in layout.rows():
        addresses = [cell for cell in cells if "@" in cell] if only_addresses else []
        parts = [part for cell in addresses for part in re.split("[;,]", cell) if "@" in part]
        if len(parts) > 1:
            before = [""] * layout.columns[PersonField.EMAIL]
            yield from ((number, [*before, part]) for part in parts)
        else:
            yield number, cells


def _not_a_student(
    person: ListedPerson, fields: Mapping[PersonField, str], cells: list[str]
) -> str:
    role = fields.get(PersonField.ROLE, "")
    if _STAFF.search(plain(role)) and not _STUDENT.search(plain(role)):
        return f"{quoted(str(person))} has the role {quoted(role)}"
    if plain(fields.get(PersonField.AVAILABILITY, "")) == "no":
        return f"{quoted(str(person))} is marked as unavailable"
    first = next(cell for cell in cells if cell.strip())
    is_remark = re.match(
        r"\W*(?:(?:grand )?totals?|count|average|mean|overall average|end of|generated|exported"
        r"|printed|source|notes?|page \d|\d+ (?:students|rows|records)|group \w+$)\b",
        first.strip(),
        re.IGNORECASE,
    )
    if is_remark and not any(map(has_address, cells)) and not _has_own_cell(person, first):
        return f"{quoted(first)} is not a student"
    return ""


def _has_own_cell(person: ListedPerson, first: str) -> bool:
    """Whether the row has an id or a username outside its first cell.

    One of three characters or fewer is ignored, since it may be a count.
    """
    return any(
        text and len(text) > 3 and text not in first for text in (person.id, person.username)
    )


def _add(person: ListedPerson, found: ClassList, known: dict[tuple[PersonField, str], int]) -> None:
    """Adds a person to the list. Someone who is listed twice, as for two groups, is kept once."""
    keys = [(f, value.casefold()) for f in IDENTIFIERS if (value := getattr(person, f))]
    repeats = [(key[0], known[key]) for key in keys if key in known]
    at = repeats[0][1] if repeats else len(found.students)
    for shared, index in repeats:
        earlier = found.students[index]
        pairs = zip(person.details, earlier.details, strict=True)
        if index != at or any(a and b and a.casefold() != b.casefold() for a, b in pairs):
            raise InputError(
                f"row {person.row} has the same {_CALLED[shared]} as row {earlier.row} "
                f"({quoted(getattr(person, shared))}), but other details differ"
            )
    if repeats:
        earlier = found.students[at]
        details = (a or b for a, b in zip(earlier.details, person.details, strict=True))
        found.students[at] = ListedPerson(earlier.row, *details)
        found.notes.append(f"row {person.row} repeats row {earlier.row}, and is counted once")
    else:
        found.students.append(person)
    known.update(dict.fromkeys(keys, at))


def _lost_zeros(students: list[ListedPerson]) -> list[str]:
    numbers = {student.row: student.id for student in students if student.id}
    lengths = Counter(len(number) for number in numbers.values() if number.isdigit())
    usual = max((size for size, count in lengths.items() if count * 10 >= len(numbers)), default=0)
    short = [str(row) for row, text in numbers.items() if text.isdigit() and len(text) < usual]
    if not short or usual < 5 or any(text.startswith("0") for text in numbers.values()):
        return []
    rows = listed(short if len(short) < 7 else [*short[:5], f"{len(short) - 5} more"])
    return [
        f"{'rows' if short[1:] else 'row'} {rows}: the student number is shorter than others; "
        "check that a spreadsheet has not dropped leading zeros"
    ]

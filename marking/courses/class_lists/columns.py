"""Which column of a class list holds what: by its heading, or else by what is in it."""

import io
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import islice, product, zip_longest

from checks.errors import InputError, listed, quoted
from marking.courses.class_lists.headings import (
    IDENTIFIERS,
    NAMES,
    PersonField,
    columns_headed,
    field_of,
)
from marking.courses.class_lists.rows import EMAIL
from marking.tabular.reading import Row, Spreadsheet, read_table, tidy

MOST_ROWS = 50_000

_SAMPLE = 200
_STUDENT_NUMBER = re.compile(r"[#']?[A-Za-z]{0,4}[-/]?\d{5,15}[A-Za-z]?")
_SOMEONE_ELSE = re.compile(
    "tutor|advis|supervis|lecturer|teacher|staff|parent|guardian|partner|emergency", re.IGNORECASE
)
_NAME = re.compile(r"[^\W\d_][^\d@_=:]+")


@dataclass(frozen=True)
class Layout:
    table: Spreadsheet
    columns: dict[PersonField, int]
    #: If the list has no known headings, the number of its first row.
    bare_from: int | None
    notes: list[str]

    def rows(self) -> Iterator[Row]:
        for count, (number, cells) in enumerate(self.table.ragged_rows(bool(self.bare_from))):
            if count == MOST_ROWS:
                raise InputError(f"it has more than {MOST_ROWS:,} rows")
            if number >= (self.bare_from or 0):
                yield number, cells

    def fields(self, cells: list[str]) -> dict[PersonField, str]:
        return {field: cells[at] for field, at in self.columns.items() if at < len(cells)}


def read_layout(content: bytes) -> Layout:
    table = read_table(io.BytesIO(content), list(PersonField), field_of)
    layout = _headed(table) if _heads_identifier(table) else _without_identifier(content, table)
    if not layout.columns.keys() & IDENTIFIERS:
        seen = listed([quoted(heading, 30) for heading in table.headings if heading][:4])
        raise InputError(
            "no column is headed `Student number`, `Username` or `Email`, and a name alone does "
            f"not identify a student; the header starts with {seen}"
        )
    return layout


def _heads_identifier(table: Spreadsheet) -> bool:
    return any(field_of(heading) in IDENTIFIERS for heading in table.headings)


def _without_identifier(content: bytes, table: Spreadsheet) -> Layout:
    """Works out the columns when no heading names an identifier, such as an email address.

    The row taken for the header may not be one: `Student` may be a title, or somebody's role.
    """
    below = read_table(io.BytesIO(content), IDENTIFIERS, field_of)
    if below.has_header:
        return _headed(below)
    is_person = any(has_address(cell) or _is_number(cell) for cell in table.headings)
    return _headed(table) if table.has_header and not is_person else _bare(table)


def has_address(cell: str) -> bool:
    return "@" in cell and bool(EMAIL.search(cell[:400]))


def _headed(table: Spreadsheet) -> Layout:
    columns, notes = columns_headed(table.headings), []
    sample = _columns_of(list(islice(table.ragged_rows(), _SAMPLE)))[: len(table.headings)]
    # `Student` may head numbers or addresses as well as names.
    named = [at for at in range(len(sample)) if field_of(table.headings[at]) == PersonField.NAME]
    for at, (field, fits) in product(
        named, ((PersonField.ID, _is_number), (PersonField.EMAIL, has_address))
    ):
        if field not in columns and _mostly(sample[at], fits):
            columns[field] = at
            if columns.get(PersonField.NAME) == at:
                del columns[PersonField.NAME]
    unused = [at for at in range(len(sample)) if not field_of(table.headings[at])]
    own = [at for at in unused if not _SOMEONE_ELSE.search(table.headings[at])]
    addresses = [at for at in own if _identifies(sample[at], has_address)]
    if PersonField.EMAIL not in columns and len(addresses) == 1:
        columns[PersonField.EMAIL] = addresses[0]
        notes.append(f"column {addresses[0] + 1} is read as the email address")
    if PersonField.ID not in columns:
        notes += [
            f"the column {quoted(table.headings[at])} is not read; "
            "if it holds student numbers, head it `Student number`"
            for at in own
            if _identifies(sample[at], _is_number)
        ]
    notes += [
        f"only the first column headed {quoted(heading)} is read; put every student in that one"
        for field, at in columns.items()
        if field in IDENTIFIERS and table.headings.count(heading := table.headings[at]) > 1
    ]
    if not columns.keys() & NAMES and set(unused) - set(addresses):
        notes.append("no names are read; if a column holds them, head it `Name`")
    return Layout(table, columns, None, notes)


def _bare(table: Spreadsheet) -> Layout:
    top = list(islice(table.ragged_rows(from_top=True), _SAMPLE))
    people = [row for row in top if any("@" in c or _is_number(tidy(c)) for c in row[1])]
    if 2 * len(people) < len(top) - 2 or not people:
        return Layout(table, {}, None, [])
    sample = _columns_of(people)
    columns = {}
    for field, fits in ((PersonField.EMAIL, has_address), (PersonField.ID, _is_number)):
        found = [at for at, cells in enumerate(sample) if _mostly(cells, fits)]
        # Of two columns of numbers, either could be the student's.
        if len(found) == 1 or (found and field is PersonField.EMAIL):
            columns[field] = found[0]
    names = [at for at, cells in enumerate(sample) if _identifies(cells, _is_name)][:2]
    columns |= zip(NAMES[:2] if len(names) == 2 else [PersonField.NAME], names, strict=False)
    called = {PersonField.ID: "student number", PersonField.EMAIL: "email address"}
    read_as = [
        f"column {at + 1} as the {called.get(field, field.replace('_', ' '))}"
        for at, field in sorted((at, field) for field, at in columns.items())
    ]
    first = people[0][0]
    note = f"no known headings were found, so it is read from row {first}"
    return Layout(table, columns, first, [f"{note}, with {listed(read_as)}"] if read_as else [])


def _columns_of(rows: list[Row]) -> list[list[str]]:
    """The cells that are filled, by column."""
    columns = zip_longest(*(cells for _, cells in rows), fillvalue="")
    return [[text for cell in column if (text := tidy(cell))] for column in columns]


def _mostly(cells: list[str], fits: Callable[[str], bool]) -> bool:
    return 2 * sum(map(fits, cells)) > len(cells)


def _identifies(cells: list[str], fits: Callable[[str], bool]) -> bool:
    """Whether a column could identify people: most cells pass `fits`, and most are different.

    A column of groups, or of tutors' addresses, repeats itself.
    """
    return _mostly(cells, fits) and 2 * len(set(cells)) > len(cells)


def _is_number(cell: str) -> bool:
    return bool(_STUDENT_NUMBER.fullmatch(cell))


def _is_name(cell: str) -> bool:
    return bool(_NAME.fullmatch(cell)) and not cell.islower()

"""Puts totals in one column of a gradebook, and writes a file that its LMS will import.

Anyone with no total is left out of the file, so their mark in the LMS is never touched.
"""

import re
from collections.abc import Collection, Sequence
from decimal import ROUND_HALF_UP, Decimal
from typing import NamedTuple

from checks.errors import InputError, quoted
from marking.courses.class_lists.headings import PersonField, plain
from marking.gradebook.exports.lms.gradebooks import (
    CANVAS_TOTALS,
    Gradebook,
    GradebookRow,
    Lms,
    MarkColumn,
)
from marking.gradebook.exports.lms.row_matching import StudentMark, match_people
from marking.tabular.writing import Cell, csv_bytes


class FilledRow(NamedTuple):
    """One row of the preview: a row of the file, its student, and the mark that it will get."""

    #: None for a student who is not in the file.
    person: GradebookRow | None
    student: StudentMark | None
    #: What the file has in the column now.
    before: str = ""
    #: What it will have. None leaves the row out, and `why_not` says why.
    mark: float | None = None
    why_not: str = ""
    #: Why the lecturer must confirm the match. It stays set once they have.
    doubt: str = ""

    @property
    def replaces(self) -> bool:
        """Whether the LMS has another mark for them already."""
        if self.mark is None or self.before in ("", "-"):
            return False
        try:
            return float(self.before.replace(",", ".")) != self.mark
        except ValueError:
            return True


def new_column(book: Gradebook, title: str, out_of: float | None) -> MarkColumn:
    title = " ".join(title.split())
    if book.lms is Lms.BLACKBOARD:
        raise InputError("Blackboard would import a new column as text. Add it there first.")
    if not title[:1].isalnum():
        raise InputError("Start the new column’s title with a letter or a digit.")
    taken = (*book.header, *(column.title for column in book.columns))
    if title.casefold() in map(str.casefold, taken):
        raise InputError(f"The file has {quoted(title)} already. Choose it, or another title.")
    if book.lms is Lms.CANVAS and (word := CANVAS_TOTALS.search(title)):
        raise InputError(f"Canvas drops a column whose title has {quoted(word[0])} in it.")
    if book.lms is Lms.CANVAS and re.search(r"\(\d+\)$", title):
        raise InputError("Canvas would take the number in brackets for another column’s id.")
    heading = f"{title} Points Grade" if book.lms is Lms.BRIGHTSPACE else title
    return MarkColumn(None, heading, title, out_of)


class Filling:
    """A gradebook with one column filled in from the students' totals.

    `confirmed` holds the row numbers of the doubtful matches that the lecturer accepts.
    """

    def __init__(
        self,
        book: Gradebook,
        column: MarkColumn,
        students: Sequence[StudentMark],
        confirmed: Collection[int] = (),
    ) -> None:
        self.book, self.column = book, column
        matches = match_people([person.listed for person in book.people], students)
        paired = [
            (person, None if match.student is None else students[match.student], match.doubt)
            for person, match in zip(book.people, matches, strict=True)
        ]
        marked = [person for person, student, _ in paired if student and student.total is not None]
        #: The column by which the LMS will identify each row.
        self.key = self._key(marked)
        self.lines = [self._line(*pair, pair[0].listed.row in confirmed) for pair in paired]
        found = {match.student for match in matches}
        self.lines += [
            FilledRow(None, student, why_not="Not found in the file")
            for at, student in enumerate(students)
            if at not in found
        ]

    @property
    def key_heading(self) -> str:
        return self.book.header[self.key]

    def file(self) -> bytes:
        book, column = self.book, self.column
        marks = [(ln.person, ln.mark) for ln in self.lines if ln.person and ln.mark is not None]
        if not marks:
            raise InputError("There is no mark to fill in.")
        kept = book.identity
        if book.lms in (Lms.MOODLE, Lms.BRIGHTSPACE):
            # One blank in the column that the LMS matches on would stop the whole import.
            kept = [at for at in kept if all(self._has(person, at) for person, _ in marks)]
        rows: list[list[Cell]] = [[*(book.header[at] for at in kept), column.heading]]
        if book.lms is Lms.CANVAS and column.at is None:
            rows.append(["    Points Possible", *[""] * (len(kept) - 1), column.out_of])
        rows += [[*(person.cells[at] for at in kept), mark] for person, mark in marks]
        if book.lms is Lms.BRIGHTSPACE:
            rows = [[*rows[0], "End-of-Line Indicator"], *([*row, "#"] for row in rows[1:])]
        # A byte-order mark is left off where the LMS's own download has none.
        bom = book.lms in (Lms.MOODLE, Lms.BLACKBOARD)
        return csv_bytes(rows, book.delimiter, bom, book.decimal)

    def _key(self, people: list[GradebookRow]) -> int:
        book = self.book
        if book.lms is Lms.CANVAS:
            return next(at for at in book.identity if plain(book.header[at]) == "id")
        if book.lms is Lms.BLACKBOARD:
            return book.fields[PersonField.USERNAME]
        # The student number is the last choice, since a spreadsheet may have altered it.
        order = (
            book.fields.get(field)
            for field in (PersonField.EMAIL, PersonField.USERNAME, PersonField.ID)
        )
        choices = [at for at in order if at is not None and at in book.identity]
        return max(choices, key=lambda at: sum(self._has(person, at) for person in people))

    @staticmethod
    def _has(person: GradebookRow, at: int) -> bool:
        return any(map(str.isalnum, person.cells[at]))

    def _line(
        self, person: GradebookRow, student: StudentMark | None, doubt: str, confirmed: bool
    ) -> FilledRow:
        before = "" if self.column.at is None else person.cells[self.column.at]
        line = FilledRow(person, student, before)
        if student is None:
            return line._replace(why_not=doubt)
        if student.total is None:
            return line._replace(why_not="No total")
        if not self._has(person, self.key):
            return line._replace(why_not=f"The row has no {self.key_heading}")
        if doubt and not confirmed:
            return line._replace(why_not="Not confirmed", doubt=doubt)
        mark = _scaled(student.total, student.out_of, self.column.out_of)
        return line._replace(mark=mark, doubt=doubt)


def _scaled(total: float, out_of: float, column_out_of: float | None) -> float:
    if not (out_of and column_out_of):
        return total
    exact = Decimal(str(total)) * Decimal(str(column_out_of)) / Decimal(str(out_of))
    # Rounding up must not pass a maximum such as 12.125.
    return min(float(exact.quantize(Decimal("0.01"), ROUND_HALF_UP)), column_out_of)

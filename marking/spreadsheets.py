"""Reads a table from a CSV or XLSX file, however it was saved. Rows are streamed, never held."""

import codecs
import csv
import io
import re
import warnings
from abc import ABC, abstractmethod
from collections.abc import Collection, Iterable, Iterator
from contextlib import closing, contextmanager, suppress
from datetime import date, time, timedelta
from functools import cached_property
from itertools import islice
from typing import IO, Any, NamedTuple

from checks.errors import InputError, quoted

#: A row's number, as a spreadsheet shows it, and its cells.
Row = tuple[int, list[str]]

_ROWS_ABOVE_HEADER = 100
_DELIMITERS = ",;\t|"
_NOT_A_TABLE = "not a CSV or XLSX file; save it as one of those"
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u2060"))

# One absurdly long answer should not stop the rest of the file from being read.
csv.field_size_limit(2**24)


class NumberCell(str):
    """A workbook's number, written with a decimal point whatever the workbook's language."""


class DateCell(str):
    """A workbook's date or time, which is often a number that Excel took for one."""


class _Header(NamedTuple):
    matches: int = -1
    number: int = 0
    cells: tuple[str, ...] = ()


class Table(ABC):
    #: Whether cells can be a `NumberCell` or a `DateCell`.
    has_typed_cells = False
    _commas_separate = False

    def __init__(self, header: _Header, notes: list[str]) -> None:
        if not header.cells:
            raise InputError("the file is empty")
        self._header = header
        self.headings = [tidy(cell) for cell in header.cells]
        while not self.headings[-1]:
            self.headings.pop()
        #: What was assumed in reading the file, for the user to check.
        self.notes = notes

    def rows(self) -> Iterator[Row]:
        """The rows with anything in them, each as wide as the headings. May be called again."""
        width = len(self.headings)
        header = list(self._header.cells)
        for number, cells in self._all_rows():
            # The header comes again where files were joined.
            if number <= self._header.number or cells == header or not "".join(cells).strip():
                continue
            if len(cells) != width:
                self._check_width(number, cells)
                cells = cells[:width] + [""] * (width - len(cells))
            yield number, cells

    def _check_width(self, number: int, cells: list[str]) -> None:
        # A stray comma moves every later cell along, even if only a blank falls off the end.
        shifted = self._commas_separate and len(cells) > len(self._header.cells)
        if shifted or "".join(cells[len(self.headings) :]).strip():
            mend = "put quotes round any value that has a comma in it"
            raise InputError(
                f"row {number} has more cells than the {len(self.headings)} in the header; "
                f"{mend if self._commas_separate else 'give every column a heading'}"
            )

    @abstractmethod
    def _all_rows(self) -> Iterator[Row]: ...


def read_table(file: IO[bytes], headings: Collection[str]) -> Table:
    """`file` must be seekable. The header is the row near the top with the most of `headings`."""
    known = {heading.casefold() for heading in headings}
    file.seek(0)
    return _Workbook(file, known) if file.read(4) == b"PK\x03\x04" else _Text(file, known)


def tidy(cell: str) -> str:
    """Without the padding and invisible marks that pasting leaves."""
    return (cell if cell.isascii() else cell.translate(_INVISIBLE)).strip()


def _find_header(rows: Iterable[Row], known: set[str]) -> _Header:
    best = _Header()
    for number, cells in islice(rows, _ROWS_ABOVE_HEADER):
        found = {tidy(cell).casefold() for cell in cells}
        if len(found & known) > best.matches and any(map(str.isalnum, "".join(found))):
            best = _Header(len(found & known), number, tuple(cells))
    return best


class _Text(Table):
    def __init__(self, file: IO[bytes], known: set[str]) -> None:
        self._file = file
        self._encoding = _encoding_of(file)
        with self._text() as text:
            top = list(islice(text, _ROWS_ABOVE_HEADER))
        declared = top and re.match(r'\s*"?sep=(.)', top[0], re.IGNORECASE)
        headers = {
            delimiter: _find_header(enumerate(self._reader(top, delimiter), 1), known)
            for delimiter in (declared[1] if declared else "") + _DELIMITERS
            if delimiter not in '"\r '
        }
        self._delimiter = max(headers, key=lambda d: (headers[d].matches, len(headers[d].cells)))
        self._commas_separate = self._delimiter == ","
        guess = "it is not UTF-8, so it is read as Western European text (Windows-1252)"
        super().__init__(headers[self._delimiter], [guess] if self._encoding == "cp1252" else [])

    def _all_rows(self) -> Iterator[Row]:
        number = 0
        with self._text() as text:
            try:
                # Titles may be quoted anyhow. Below them, a stray quote could swallow rows.
                above = islice(self._reader(text, self._delimiter), self._header.number)
                number = sum(1 for _ in above)
                for cells in self._reader(text, self._delimiter, strict=True):
                    number += 1
                    yield number, cells
            except csv.Error:
                raise InputError(f'row {number + 1} has a stray or unclosed quote (")') from None

    @contextmanager
    def _text(self) -> Iterator[IO[str]]:
        self._file.seek(0)
        text = io.TextIOWrapper(self._file, self._encoding, newline="")
        try:
            yield text
        finally:
            with suppress(ValueError):  # Already closed.
                text.detach()

    @staticmethod
    def _reader(lines: Iterable[str], delimiter: str, strict: bool = False) -> Iterator[list[str]]:
        return csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=strict)


def _encoding_of(file: IO[bytes]) -> str:
    file.seek(0)
    start = file.read(200)
    if start.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        candidates = ["utf-32"]
    elif start.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        candidates = ["utf-16"]
    elif start.startswith(codecs.BOM_UTF8):
        candidates = ["utf-8-sig"]
    elif start.count(0) > len(start) / 3:
        candidates = ["utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"]
    elif start.startswith(b"%PDF"):
        raise InputError(_NOT_A_TABLE)
    else:
        candidates = ["utf-8", "cp1252"]
    for encoding in candidates:
        file.seek(0)
        with suppress(UnicodeError):
            chunks = iter(lambda: file.read(2**16), b"")
            if not any("\0" in text for text in codecs.iterdecode(chunks, encoding)):
                return encoding
    raise InputError(f"{_NOT_A_TABLE} (for CSV, choose UTF-8)")


class _Workbook(Table):
    """Through openpyxl, since only a cell's format tells 85% from 0.85, or 0012 from 12."""

    has_typed_cells = True

    def __init__(self, file: IO[bytes], known: set[str]) -> None:
        self._file = file
        with self._open(data_only=True) as book:
            sheets = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
            headers = {
                sheet.title: _find_header(
                    ((n, [_cell_text(cell) for cell in row]) for n, row in _cells(sheet)), known
                )
                for sheet in sheets
            }
            self._sheet = max(headers, key=lambda title: headers[title].matches)
        notes = [
            f"only the sheet {quoted(self._sheet)} is read, not {quoted(title)}"
            for title, header in headers.items()
            if title != self._sheet and header.matches > 0
        ]
        super().__init__(headers[self._sheet], notes)

    def _all_rows(self) -> Iterator[Row]:
        with self._open(data_only=True) as book:
            for number, row in _cells(book[self._sheet]):
                yield number, [_cell_text(cell) or self._uncalculated(cell) for cell in row]

    def _uncalculated(self, cell: Any) -> str:
        """A formula that was saved with no result is given as it was typed, not as a blank."""
        if cell.data_type != "n" or not hasattr(cell, "coordinate"):
            return ""
        return self._formulas.get(cell.coordinate, "")

    @cached_property
    def _formulas(self) -> dict[str, str]:
        with self._open(data_only=False) as book:
            cells = (cell for _, row in _cells(book[self._sheet]) for cell in row)
            return {c.coordinate: str(c.value) for c in cells if c.data_type == "f"}

    @contextmanager
    def _open(self, data_only: bool) -> Iterator[Any]:
        from openpyxl import load_workbook  # Slow to import, and most files are CSV.

        # It warns of the styles and extensions that it would drop on saving.
        warnings.filterwarnings("ignore", module=r"openpyxl\.")
        try:
            with closing(load_workbook(self._file, read_only=True, data_only=data_only)) as book:
                yield book
        except InputError:
            raise
        except Exception:  # A damaged workbook can raise nearly anything.
            raise InputError(f"damaged, or {_NOT_A_TABLE}") from None


def _cells(sheet: Any) -> Iterator[tuple[int, Any]]:
    sheet.reset_dimensions()  # Some programs record a wrong size, which would cut rows off.
    return enumerate(sheet.iter_rows(), 1)


def _cell_text(cell: Any) -> str:
    value = cell.value
    if value is None:
        return ""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, date | time | timedelta):
        return DateCell(str(value).removesuffix(" 00:00:00"))
    if not isinstance(value, int | float):
        return str(value)
    # A quoted or escaped % is only a label.
    style = re.sub(r'"[^"]*"|[\\_*].', "", cell.number_format)
    if "%" in style:
        return NumberCell(f"{value * 100:.15g}%")
    if abs(value) < 1e16 and value == int(value):
        return NumberCell(str(int(value)).zfill(len(style) if set(style) == {"0"} else 0))
    return NumberCell(f"{value:.15g}")

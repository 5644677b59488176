"""Writes a table as CSV or XLSX. Text stays text: it never becomes a formula."""

import csv
import io
import math
import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

#: Pass a mark as a number, and an identifier or a typed answer as text.
Cell = str | float | None
Rows = Iterable[Sequence[Cell]]

CSV_TYPE = "text/csv; charset=utf-8"
XLSX_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"

_LONGEST_CELL = 32_000  # Excel holds 32,767 UTF-16 units.
_ROWS_ON_A_SHEET = 1_048_576
# What XML or UTF-8 cannot hold, and the other control characters but tab and line breaks.
_UNWRITABLE = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_PLAIN_NUMBER = re.compile(r"-\d+(?:[.,]\d+)?(?:[eE][-+]?\d+)?", re.ASCII)
# Spreadsheets skip spaces before the sign, and some take its full-width form.
_SIGN = r"[\s\ufeff\u200b]*[-=+@＝＋－＠]"
_STARTS_FORMULA = re.compile(rf"[\t\r\n]|{_SIGN}")
# A spreadsheet that expects another delimiter starts a cell after it, and ignores our quotes.
_INNER_FORMULA = re.compile(r'(?<=[,;\t\r\n])(?=[ "]{0,20}(?:[=@]|[-+][^,;\t\r\n]{0,200}[(|!]))')


def csv_bytes(rows: Rows, delimiter: str = ",", bom: bool = True, decimal: str = ".") -> bytes:
    """Writes rows as CSV in UTF-8, which Excel recognises only by the byte-order mark."""
    output = io.BytesIO()
    with io.TextIOWrapper(output, "utf-8-sig" if bom else "utf-8", newline="") as text:
        csv.writer(text, delimiter=delimiter).writerows(
            [_csv_cell(cell, decimal) for cell in row] for row in rows
        )
        text.flush()
        return output.getvalue()


def xlsx_bytes(sheets: Mapping[str, Rows]) -> bytes:
    """Writes a workbook with a sheet for each title. Each first row is a header, kept in view."""
    from openpyxl import Workbook  # Slow to import.

    book = Workbook(write_only=True)
    for title, rows in sheets.items():
        below = iter(rows)
        header = next(below, [])
        sheet = _start_sheet(book, title, header)
        for count, row in enumerate(below):
            if count and not count % (_ROWS_ON_A_SHEET - 1):
                sheet = _start_sheet(book, title, header)
            sheet.append([_xlsx_cell(sheet, cell) for cell in row])
    output = io.BytesIO()
    book.save(output)
    return output.getvalue()


def _csv_cell(cell: Cell, decimal: str) -> str:
    if not isinstance(cell, str):
        return "" if cell is None or not math.isfinite(cell) else _number(cell, decimal)
    text = _writable(cell)
    if _PLAIN_NUMBER.fullmatch(text):
        return text
    text = _INNER_FORMULA.sub("'", text)
    return f"'{text}" if _STARTS_FORMULA.match(text) else text


def _number(number: float, decimal: str) -> str:
    """Writes a number with no exponent, which an LMS would refuse, and no sign on zero."""
    return f"{number:z.6f}".rstrip("0").rstrip(".").replace(".", decimal)


def _writable(text: str) -> str:
    if len(text) > _LONGEST_CELL // 2:
        units = text.encode("utf-16-le", "replace")
        if len(units) > 2 * _LONGEST_CELL:
            text = units[: 2 * _LONGEST_CELL].decode("utf-16-le", "ignore") + "…"
    return _UNWRITABLE.sub("\ufffd", text)


def _start_sheet(book: Any, title: str, header: Sequence[Cell]) -> Any:
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    sheet = book.create_sheet(title)
    sheet.freeze_panes = "A2"
    cells = [_text_cell(sheet, str(heading or "")) for heading in header]
    for index, cell in enumerate(cells, 1):
        cell.font = Font(name="Calibri", size=11, bold=True)
        width = min(40, max(14, len(cell.value) + 2))
        sheet.column_dimensions[get_column_letter(index)].width = width
    sheet.append(cells)
    return sheet


def _xlsx_cell(sheet: Any, cell: Cell) -> Any:
    if not isinstance(cell, str):
        return cell if cell is not None and math.isfinite(cell) else None
    if not cell:
        return None
    return _writable(cell) if cell[0].isalpha() else _text_cell(sheet, cell)


def _text_cell(sheet: Any, text: str) -> Any:
    from openpyxl.cell import WriteOnlyCell

    cell = WriteOnlyCell(sheet, _writable(text))
    # openpyxl takes `=…` for a formula and `#N/A` for an error.
    cell.data_type = "s"
    # So it is still text, with its leading zeros, after someone edits the cell.
    cell.number_format = "@"
    return cell

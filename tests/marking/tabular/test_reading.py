import io
from datetime import date

import pytest

from checks.errors import InputError
from marking.tabular.reading import DateCell, NumberCell, read_table
from tests.support.sample_files import saved, workbook

HEADINGS = ["student", "f_y", "L"]
PLAIN = "student,f_y,L\nZoë Example,355 N/mm²,3.2\ns2,,4\n"
CELLS = [["Zoë Example", "355 N/mm²", "3.2"], ["s2", "", "4"]]


def table_of(content):
    return read_table(
        io.BytesIO(content.encode() if isinstance(content, str) else content), HEADINGS
    )


def cells_of(content):
    return [cells for _, cells in table_of(content).rows()]


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_every_usual_encoding_reads_alike(encoding):
    assert cells_of(PLAIN.encode(encoding)) == CELLS


def test_a_guessed_encoding_is_noted():
    assert table_of(PLAIN).notes == []
    assert "Windows-1252" in table_of(PLAIN.encode("cp1252")).notes[0]


def test_a_macintosh_csv_is_told_by_its_row_ends():
    mac = b"student,f_y,L\rZo\x91 Garc\x92a,1,2\r"
    assert cells_of(mac) == [["Zoë García", "1", "2"]]
    assert "Mac Roman" in table_of(mac).notes[0]
    assert cells_of("student,f_y,L\rZoë,1,2\r".encode()) == [["Zoë", "1", "2"]]
    assert cells_of(b"student,f_y,L\r\nO\x92Example,1,2\r\n") == [["O’Example", "1", "2"]]


def test_the_encoding_is_judged_on_the_whole_file():
    content = "student,f_y,L\n" + "s,1,2\n" * 50_000 + "Zoë Example,1,2\n"
    assert cells_of(content.encode("cp1252"))[-1][0] == "Zoë Example"


@pytest.mark.parametrize(
    "content",
    [
        PLAIN.replace(",", ";"),
        PLAIN.replace(",", "\t"),
        PLAIN.replace(",", ", "),
        PLAIN.replace("\n", "\r\n"),
        PLAIN.replace("\n", "\r"),
        PLAIN.replace("\n", ",,\n"),
        PLAIN.replace("\n", "\n\n,,\n"),
        "sep=;\n" + PLAIN.replace(",", ";"),
        "sep=:\n" + PLAIN.replace(",", ":"),
        '"Steel" design, week 3; resits\nStudent\n\n' + PLAIN,
        PLAIN.replace("s2", "student,f_y,L\ns2"),
        PLAIN.replace("student,f_y", " student\u00a0,\u200bf_y"),
    ],
)
def test_every_usual_layout_reads_alike(content):
    assert table_of(content).headings == HEADINGS
    assert cells_of(content) == CELLS


def test_rows_are_numbered_as_a_spreadsheet_shows_them():
    table = table_of('Title\n\nstudent,f_y,L\n"two\nlines",1,2\n\ns2,1,2\n')
    assert [number for number, _ in table.rows()] == [4, 6]


def test_a_short_row_is_padded():
    assert cells_of("student,f_y,L\ns1,355\n") == [["s1", "355", ""]]


def test_decimal_commas_stay_whole_between_semicolons():
    assert cells_of("student;f_y;L\ns1;355,5;3,2\n") == [["s1", "355,5", "3,2"]]


@pytest.mark.parametrize(
    "content",
    [
        "student,f_y,L\ns1,1,2\ns2,355,5,3\n",
        "student,f_y,L\ns1,1,2\ns2,355,5,\n",
        "student,f_y,L,\ns1,1,2,\ns2,355,5,3\n",
    ],
)
def test_a_row_split_by_a_comma_is_refused_by_number(content):
    with pytest.raises(InputError, match="row 3 has more cells than the 3 in the header"):
        cells_of(content)


def test_an_unclosed_quote_does_not_swallow_the_rows_below():
    with pytest.raises(InputError, match="row 2 has a stray or unclosed quote"):
        cells_of('student,f_y,L\ns1,"355,3\ns2,275,4\n')


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "empty"),
        (b"\n , ,\n", "empty"),
        (b"%PDF-1.7\nstudent", "not a CSV or XLSX"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1\x00\x00" + b"x" * 100, "not a CSV or XLSX"),
        (saved(workbook(HEADINGS))[:900], "damaged"),
    ],
    ids=["nothing", "blank rows", "pdf", "xls", "half a workbook"],
)
def test_what_is_not_a_table_is_refused(content, message):
    with pytest.raises(InputError, match=message):
        cells_of(content)


@pytest.mark.parametrize(
    ("value", "style", "text", "kind"),
    [
        (20240117.0, "General", "20240117", NumberCell),
        (12345, "0000000", "0012345", NumberCell),
        (583.4567, "0.0", "583.4567", NumberCell),
        (0.1 + 0.2, "General", "0.3", NumberCell),
        (0.855, "0%", "85.5%", NumberCell),
        (85, '0"%"', "85", NumberCell),
        (True, "General", "yes", str),
        (False, "General", "no", str),
        ("0012", "@", "0012", str),
        ("#DIV/0!", "General", "#DIV/0!", str),
        ("=2*3", "General", "=2*3", str),
        (date(2026, 2, 3), "d-mmm", "2026-02-03", DateCell),
    ],
)
def test_a_workbook_cell_keeps_its_meaning(value, style, text, kind):
    book = workbook(HEADINGS, ["s1", value])
    book.active["B2"].number_format = style
    [[_, cell, blank]] = cells_of(saved(book))
    assert (cell, type(cell), blank) == (text, kind, "")


def test_the_sheet_with_the_table_is_found_and_a_second_one_is_noted():
    book = workbook(["Read me first"])
    for title in ("Group A", "Group B"):
        sheet = book.create_sheet(title)
        for row in (["Marks"], [], HEADINGS, [title, "355", "3"]):
            sheet.append(row)
    table = table_of(saved(book))
    assert list(table.rows()) == [(4, ["Group A", "355", "3"])]
    assert table.notes == ["only the sheet `Group A` is read, not `Group B`"]

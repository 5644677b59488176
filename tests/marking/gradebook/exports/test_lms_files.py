"""Each expected file is written out from its LMS's rules for an import."""

import pytest

from checks.errors import InputError
from marking.gradebook.exports.lms.filling import Filling, new_column
from marking.gradebook.exports.lms.gradebooks import read_gradebook
from marking.gradebook.exports.lms.row_matching import StudentMark
from tests.support.sample_files import ROSTERS

ZOE = StudentMark("Zoë Example", "0012345", ("zexample", "zoe@example.edu"), 18.5, 20)
CLASS = [
    ZOE,
    StudentMark("José O'Sample", "0012346", ("jsample", "jose@example.edu"), None, 20),
    StudentMark("Max Müster-Test", "2200417", ("mmuster", "max@example.edu"), 0, 20),
]


def book_of(source):
    content = source.encode() if "\n" in source else (ROSTERS / source).read_bytes()
    return read_gradebook(content, "grades.csv")


def filling(source, students=CLASS, confirmed=(), title=None):
    book = book_of(source)
    column = new_column(book, title, 20) if title else book.columns[0]
    return Filling(book, column, students, confirmed)


def text(filled):
    return filled.file().decode().replace("\r\n", "\n")


# 18.5 of 20 is 23.125 of 25. José has no total and Ana is not on the course, so neither is there.
@pytest.mark.parametrize(
    ("source", "title", "expected"),
    [
        (
            "canvas.csv",
            None,
            "Student,ID,SIS User ID,SIS Login ID,Section,Steel test 1 (4711)\n"
            '"Example, Zoë",1040,0012345,zexample,Group A,23.13\n'
            '"Müster-Test, Max",1042,2200417,mmuster,Group A,0\n',
        ),
        (
            "canvas.csv",
            "Sheet 2",
            "Student,ID,SIS User ID,SIS Login ID,Section,Sheet 2\n"
            "    Points Possible,,,,,20\n"
            '"Example, Zoë",1040,0012345,zexample,Group A,18.5\n'
            '"Müster-Test, Max",1042,2200417,mmuster,Group A,0\n',
        ),
        (
            "blackboard.xls",
            None,
            "\ufeffLast Name,First Name,Username,Student ID,"
            "Steel test 1 [Total Pts: 25 Score] |48213\n"
            "Example,Zoë,zexample,0012345,23.13\n"
            "Müster-Test,Max,mmuster,2200417,0\n",
        ),
        (
            "brightspace.csv",
            None,
            "OrgDefinedId,Username,Steel test 1 Points Grade <Numeric MaxPoints:25>,"
            "End-of-Line Indicator\n"
            "#0012345,#zexample,23.13,#\n"
            "#2200417,#mmuster,0,#\n",
        ),
        (
            "brightspace.csv",
            "Sheet 2",
            "OrgDefinedId,Username,Sheet 2 Points Grade,End-of-Line Indicator\n"
            "#0012345,#zexample,18.5,#\n"
            "#2200417,#mmuster,0,#\n",
        ),
        (
            "moodle-german-excel.csv",
            "Blatt 2",
            "\ufeffVorname,Nachname,ID-Nummer,E-Mail-Adresse,Blatt 2\n"
            "Zoë,Example,0012345,zoe@example.edu,18.5\n"
            "Max,Müster-Test,2200417,max@example.edu,0\n",
        ),
    ],
)
def test_the_file_obeys_its_lms(source, title, expected):
    assert text(filling(source, title=title)) == expected


def test_moodle_gets_no_blank_identifier_and_no_mark_is_blanked():
    filled = filling(
        "First name,Surname,ID number,Institution,Email address,Quiz: Sheet (Real),"
        "Quiz: Sheet (Percentage),Course total (Real),Last downloaded from this course\n"
        "Zoë,Example,,,ZOE@example.edu,12.00,60 %,12,1790000000\n"
        "José,O'Sample,0012346,,jose@example.edu,15.00,75 %,15,1790000000\n"
        "Max,Müster-Test,2200417,,max@example.edu,-,-,-,1790000000\n"
    )
    assert [column.title for column in filled.book.columns] == ["Sheet"]
    assert text(filled) == (
        "\ufeffFirst name,Surname,Email address,Quiz: Sheet (Real)\n"
        "Zoë,Example,ZOE@example.edu,18.5\n"
        "Max,Müster-Test,max@example.edu,0\n"
    )
    assert [line.replaces for line in filled.lines] == [True, False, False]


@pytest.mark.parametrize(
    ("delimiter", "points", "mark"),
    [(";", "1.250,00", "1156,25"), (";", "12,5", "11,56"), (",", '"2,000.00"', "1850")],
)
def test_canvas_numbers_keep_the_files_style_without_thousands(delimiter, points, mark):
    rows = [
        ["Student", "ID", "SIS User ID", "Section", "Final Score (7)", "Sheet (8)"],
        ["    Points Possible", "", "", "", "5", points],
        ["=Zoë", "1040", "0012345", "A", "", ""],
    ]
    written = text(filling("\n".join(map(delimiter.join, rows))))
    assert written.splitlines()[1] == delimiter.join(["'=Zoë", "1040", "0012345", "A", mark])


def test_moved_columns_and_padding_are_put_right():
    moved = "Sheet (8),Section,SIS User ID,ID,Student\n10,,,,Points Possible\n,A,0012345 ,1040,Zoë"
    assert text(filling(moved)) == (
        "Student,ID,SIS User ID,Section,Sheet (8)\nZoë,1040,0012345,A,9.25\n"
    )


def test_calculated_columns_are_not_offered():
    book = book_of(
        "Username,Total [Total Pts: up to 25 Score] |1,A [Total Pts: 5 Letter] |2,"
        "B [Total Pts: 7.5 Score] |3\nzexample,,,"
    )
    assert [(column.title, column.out_of) for column in book.columns] == [("B", 7.5)]


@pytest.mark.parametrize(
    ("row", "student", "doubt"),
    [
        ("12345,", ZOE, "leading zeros"),
        ("999,zoe@example.edu", ZOE, "numbers differ"),
        ("0012345,", ZOE._replace(self_declared=True), "typed these details"),
    ],
)
def test_a_likely_match_waits_for_the_lecturer(row, student, doubt):
    source = f"ID number,Email address,Sheet\n{row},"
    [line] = filling(source, [student]).lines
    assert (line.student, line.mark) == (student, None)
    assert doubt in line.doubt
    with pytest.raises(InputError, match="no mark to fill in"):
        filling(source, [student]).file()
    assert filling(source, [student], confirmed=[2]).lines[0].mark == 18.5


@pytest.mark.parametrize(
    ("rows", "why"),
    [
        ("Zoë Example,777,,", ["Not on this course"]),
        ("Zoë Example,0012345,max@example.edu,", ["Fits more than one student"]),
        ("Zoë Example,12345,,", ["Fits more than one student"]),
        (
            "Zoë Example,0012345,,\nAna Demo,,zoe@example.edu,",
            ["Fits the same student as row 3", "Fits the same student as row 2"],
        ),
    ],
)
def test_a_name_or_an_ambiguous_identifier_matches_nobody(rows, why):
    twin = ZOE._replace(number="012345", logins=())
    lines = filling(f"Name,ID number,Email,Sheet\n{rows}", [*CLASS, twin], [2, 3]).lines
    assert [line.why_not for line in lines if line.person] == why
    assert {line.mark for line in lines} == {None}
    assert [line.student for line in lines if not line.person] == [*CLASS, twin]


def test_a_row_without_the_identifier_that_blackboard_needs_is_left_out():
    [line] = filling("Username,Student ID,Sheet |1\n,0012345,", [ZOE]).lines
    assert (line.mark, line.why_not) == (None, "The row has no Username")


@pytest.mark.parametrize(
    ("source", "title", "cause"),
    [
        ("blackboard.xls", "Sheet", "as text"),
        ("canvas.csv", "Exam final score", "Canvas drops"),
        ("canvas.csv", "Exam (2026)", "another column’s id"),
        ("canvas.csv", "steel test 1", "already"),
        ("moodle.csv", "=1+1", "letter or a digit"),
        ("Student,SIS User ID\nZoë,7", "Sheet", "Canvas needs its `ID`"),
        ("zoe@example.edu\nmax@example.edu", "Sheet", "no headings"),
    ],
)
def test_what_the_lms_would_drop_or_misplace_is_refused(source, title, cause):
    with pytest.raises(InputError, match=cause):
        filling(source, title=title)

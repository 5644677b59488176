import io
from datetime import date

import pytest
from openpyxl import Workbook

from checks.errors import InputError
from marking.courses.class_lists import ListedPerson, read_class_list
from tests.support.sample_files import ROSTERS

NUMBERS = ["0012345", "0012346", "2200417", "U2200418K"]
USERNAMES = ["zexample", "jsample", "mmuster", "ademo"]
EMAILS = ["zoe@example.edu", "jose@example.edu", "max@example.edu", "ana@example.edu"]
FIRST = ["Zoë", "José", "Max", "Ana María"]
LAST = ["Example", "O'Sample", "Müster-Test", "de Demo"]
NONE = [None] * 4


def read(text):
    return read_class_list(text.encode() if isinstance(text, str) else text, "list.csv")


def people(text):
    found = read(text)
    assert found.faults == []
    return [(s.id, s.username, s.email, s.name) for s in found.students]


def workbook(*rows, formats=()):
    book = Workbook()
    for row in rows:
        book.active.append(row)
    for cell, style in formats:
        book.active[cell].number_format = style
    book.save(file := io.BytesIO())
    return file.getvalue()


@pytest.mark.parametrize(
    ("name", "first_row", "usernames", "emails"),
    [
        ("moodle.csv", 2, NONE, EMAILS),
        ("moodle-german-excel.csv", 2, NONE, EMAILS),
        ("canvas.csv", 4, USERNAMES, NONE),
        ("blackboard.xls", 2, USERNAMES, NONE),
        ("brightspace.csv", 2, USERNAMES, EMAILS),
    ],
)
def test_each_lms_gives_the_same_class(name, first_row, usernames, emails):
    found = read_class_list((ROSTERS / name).read_bytes(), name)
    names = [f"{first} {last}" for first, last in zip(FIRST, LAST, strict=True)]
    rows = range(first_row, first_row + 4)
    assert found.students == list(
        map(ListedPerson, rows, NUMBERS, usernames, emails, FIRST, LAST, names)
    )
    assert found.faults == []


ZOE = [("0012345", None, "zoe@example.edu", "Zoë Example")]
TYPED = "Name,Student no.,E-mail\nZoë Example,0012345,zoe@example.edu\n"


@pytest.mark.parametrize(
    "content",
    [
        *(TYPED.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-be", "cp1252")),
        TYPED.encode().decode("cp1252").encode(),
        TYPED.replace("ë", "e\u0308"),
        *(TYPED.replace(",", delimiter) for delimiter in (";", "\t", "|", " , ")),
        "sep=;\r\n" + TYPED.replace(",", ";"),
        f"Steel design, class list\n\n,,\n{TYPED}\n,,\nTotal: 1 student\n-----\n",
        TYPED.replace("\n", "\r"),
        '"Name" ,"ID" ,"Email" \n"Zoë Example" ,"0012345" ,"zoe@example.edu" \n',
        *(TYPED.replace("0012345", kept) for kept in ("'0012345", '="0012345"', "0012345.0")),
        'Student ID,Email\n0012345,"Zoë Example <mailto:zoe@example.edu>"',
        "Student,Full name,Contact\n0012345,Zoë Example,zoe@example.edu",
        'No.,Student Name *,Student # (7 digits),Mail\n1,"Example, Zoë",0012345,zoe@example.edu',
        "Name,Preferred name,ID,Email\nZoë Example,Zoë,0012345,zoe@example.edu",
        "Zoë Example,0012345,zoe@example.edu",
        "sep=;\n0012345;Zoë;Example;zoe@example.edu",
        workbook(
            ["Class list"],
            [],
            ["Name", "ID", "Email"],
            ["Zoë Example", 12345, "zoe@example.edu"],
            formats=[("B4", "0000000")],
        ),
    ],
    ids=lambda content: repr(content)[:30] if content[:2] != b"PK" else "xlsx",
)
def test_a_list_is_read_however_it_was_saved_or_typed(content):
    assert people(content) == ZOE


@pytest.mark.parametrize(
    "header",
    [
        "Forename,SURNAME,Matric No,University email",
        "given_name,family_name,registration_number,email_address",
        "Vorname,Name,Matrikelnummer,E-Mail",
        "Prénom,Nom,N° étudiant,Courriel",
        "Prénom,Nom de famille,Numéro d’identification,Adresse de courriel",
        "Nombre,Apellido(s),Número de ID,Dirección de correo",
        "Nome,Cognome,Matricola,Indirizzo email",
        "Voornaam,Achternaam,Studentnummer,E-mailadres",
        "Imię,Nazwisko,Nr albumu,E-mail",
        "名,姓,学号,邮箱",
    ],
)
def test_other_wordings(header):
    assert people(f"{header}\nZoë,Example,0012345,zoe@example.edu") == ZOE


@pytest.mark.parametrize("between", ["\n", "; ", ", "])
def test_a_bare_list_of_addresses_loses_nobody(between):
    assert people(between.join(EMAILS)) == [(None, None, email, None) for email in EMAILS]


def test_a_bare_list_of_numbers_and_one_with_a_bad_first_row():
    assert [person[0] for person in people("\n".join(NUMBERS))] == NUMBERS
    found = read("zoe@example\njose@example.edu\nmax@example.edu")
    assert found.faults == ["row 1: `zoe@example` is not an email address"]


def test_a_title_or_a_role_is_not_taken_for_the_header():
    assert people("Students\nEmail\nzoe@example.edu") == [(None, None, "zoe@example.edu", None)]
    assert [p[0] for p in people("0012345,Student\n0012346,Student")] == NUMBERS[:2]


def test_names_are_split_for_sorting():
    found = read('ID,Name\n1,Ana María de Demo\n2,"Max Test, Jr."\n3,Sample')
    assert [(s.first_name, s.last_name) for s in found.students] == [
        ("Ana María", "de Demo"),
        ("Max", "Test, Jr."),
        (None, "Sample"),
    ]


def test_neither_canvas_ids_nor_tutors_addresses_are_taken_for_the_students():
    canvas = 'Student,ID,SIS Login ID,Section\n"Example, Zoë",1040,zexample,A'
    assert people(canvas) == [(None, "zexample", None, "Zoë Example")]
    assert people("ID,Tutor email\n7,tutor@example.edu") == [("7", None, None, None)]


def test_staff_and_those_who_left_are_named_and_left_out():
    found = read(
        "Username,Role,Availability\na,Student,Yes\nb,Teacher,Yes\nc,Student,No\nb_previewuser,,Yes"
    )
    assert [s.username for s in found.students] == ["a"]
    assert found.notes == [
        "row 3 is left out: `b` has the role `Teacher`",
        "row 4 is left out: `c` is marked as unavailable",
    ]


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("Max Test,,", "has no student number, username or email address"),
        ("Max Test,n/a,-", "has no student number"),
        ("Max Test,7,max@example", "`max@example` is not an email address"),
        ("Max Test,1.23E+07,", "the spreadsheet has made the student number `1.23E+07`"),
        ('Max Test,"1,23E+07",', "the spreadsheet has made the student number"),
        ("Max Test,#REF!,", "is not a student number"),
        (f"Max Test,{'7' * 101},", "longer than 100 characters"),
        ("Test, Max,7,max@example.edu", "more cells than the 3 in the header"),
        ("Max Test,0012345,", "the same student number as row 4"),
        ("Zoë Example,7,ZOE@example.edu", "the same email address as row 4"),
    ],
)
def test_a_bad_row_is_named_as_the_spreadsheet_numbers_it(row, cause):
    found = read(f'"A title\non two lines"\n\n{TYPED}\n{row}\nAna Demo,8,')
    [fault] = found.faults
    assert fault.startswith("row 6")
    assert cause in fault
    assert [s.id for s in found.students] == ["0012345", "8"]


def test_a_number_that_a_workbook_made_a_date_is_a_fault():
    found = read(workbook(["ID"], [date(2022, 1, 4)], [12345678]))
    assert "row 2: the spreadsheet has made the student number `2022-01-04`" in found.faults[0]
    assert [s.id for s in found.students] == ["12345678"]


def test_someone_listed_twice_is_kept_once_but_namesakes_are_two():
    found = read("Name,ID,Email\nMax Test,7,\nMax Test,8,\nMAX TEST,7,max@example.edu")
    assert [(s.row, s.id, s.email) for s in found.students] == [
        (2, "7", "max@example.edu"),
        (3, "8", None),
    ]
    assert found.notes == ["row 4 repeats row 2, and is counted once"]


def test_doubts_are_noted():
    [note] = read("ID\n2200417\n12345\n2200418").notes
    assert note.startswith("row 3: the student number is shorter")
    [note] = read("Name,Email,Kod\nZoë Example,zoe@example.edu,0012345").notes
    assert "`Kod` is not read" in note


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "the file is empty"),
        ("Name,Email\n", "it lists no students"),
        ("Name,Group\nZoë Example,A", "a name alone does not identify a student"),
        ("x,y\n1,2\n3,4", "no column is headed"),
        (b"%PDF-1.7", "not a CSV or XLSX file"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1\0\0", "an old Excel workbook"),
        (b"\xef\xbb\xbfID,Name\n7,Zo\xeb", "marked as UTF-8"),
        ('ID,Name\n7,"Zoë\n8,Max', "row 2 has a stray or unclosed quote"),
    ],
)
def test_an_unusable_file_is_refused_by_name(content, cause):
    with pytest.raises(InputError, match=f"^`list.csv`: .*{cause}"):
        read(content)

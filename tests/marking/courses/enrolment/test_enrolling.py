import pytest
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext

from marking.courses.models import User
from tests.support.classroom import enrol, text_of
from tests.support.courses.course_office import CANVAS, MOODLE, Office, account, everything

NO_NUMBERS = "First name,Last name,Email address\nZoë,Example,{}@example.edu\n"


def test_a_preview_saves_nothing_and_a_second_upload_changes_nothing(office):
    before = everything(office.course)
    preview = office.preview(MOODLE)
    assert "2 new, 0 changed, 0 unchanged" in preview.text
    assert everything(office.course) == before

    assert "2 added" in office.confirm(preview).text
    assert str(office.member("0012345").user) == "Zoë Example"
    saved = everything(office.course)
    assert "up to date" in office.confirm(preview).text  # A double click.
    assert "0 new, 0 changed, 2 unchanged" in office.preview(MOODLE).text
    office.upload(MOODLE)
    assert everything(office.course) == saved


@pytest.mark.parametrize("files", [(MOODLE, CANVAS), (CANVAS, MOODLE)])
def test_two_systems_files_make_no_doubles_and_spoil_no_link(office, files):
    office.upload(files[0])
    link = office.links()["0012345"]
    office.upload(files[1])
    zoe = office.member("0012345")
    assert (zoe.listed_username, zoe.user.email) == ("zexample", "zoe@example.edu")
    assert office.course.students().count() == 2
    assert Client().get(link).status_code == 200
    for text in files:
        assert "0 new, 0 changed, 2 unchanged" in office.preview(text).text


def test_identifiers_match_in_any_case_and_changes_are_shown(office):
    office.upload(MOODLE)
    preview = office.preview("First name,Last name,Email\nZoë,Married,ZOE@Example.edu\n")
    assert "Name: Zoë Example becomes Zoë Married" in preview.text
    office.confirm(preview)
    assert str(office.member("0012345").user) == "Zoë Married"


def test_a_stranger_with_a_students_number_does_not_take_their_place(office):
    office.upload(MOODLE)
    before = everything(office.course)
    preview = office.preview("ID,Name,Email\n0012345,Sam Sample,sam@example.edu\n")
    assert "For you to decide (1)" in preview.text
    office.confirm(preview)
    assert everything(office.course) == before


def test_a_second_list_beside_the_first_is_not_dropped_in_silence(office):
    preview = office.preview("ID,Name,,ID,Name\n71,Sam Sample,,72,Max Muster\n")
    assert "Only the first column headed" in preview.text


def test_a_name_alone_neither_matches_nor_makes_a_double(office):
    office.upload(CANVAS)
    saved = everything(office.course)
    preview = office.preview(NO_NUMBERS.format("zoe"))
    assert "Only the name is the same" in preview.text
    assert "1 left out" in office.confirm(preview).text
    assert everything(office.course) == saved
    office.confirm(preview, "yes")
    assert office.member("0012345").user.email == "zoe@example.edu"


def test_a_username_that_begins_an_address_is_a_likely_match(office):
    office.upload(CANVAS)
    office.upload(NO_NUMBERS.format("zexample"))
    assert office.member("0012345").listed_email == "zexample@example.edu"


def test_namesakes_with_different_numbers_are_two_people(office):
    office.upload(MOODLE)
    assert "1 added" in office.upload("Name,Student number\nZoë Example,777\n").text


@pytest.mark.parametrize(("answer", "numbers"), [(None, set()), ("no", {"12345"})])
def test_a_number_without_its_zeros_is_offered_and_the_zeros_stay(office, answer, numbers):
    office.upload(MOODLE)
    preview = office.preview("Name,Student number\nZoë Example,12345\n")
    assert "differs in leading zeros" in preview.text
    office.confirm(preview, answer)
    stored = {member.student_number for member in office.course.class_list()}
    assert stored == {"0012345", "2200417"} | numbers


def test_bad_rows_are_named_and_the_rest_are_saved(office):
    office.upload(MOODLE)
    rows = "Name,Student number,Email\nA One,1,\nB Two,2,nonsense\nC Three,0012345,max@example.edu"
    preview = office.preview(rows)
    assert "Row 3: `nonsense` is not an email address" in preview.text
    assert "Row 4 matches both Zoë Example and Max Muster" in preview.text
    office.confirm(preview)
    assert office.course.students().count() == 3


def test_two_rows_for_one_student_are_not_both_used(office):
    office.upload(MOODLE)
    preview = office.preview("Student number,Email\n0012345,\n999,zoe@example.edu\n")
    assert "Row 3 is the same person as row 2" in preview.text


def test_an_unusable_file_or_preview_is_explained(office):
    assert "class.csv" in office.preview("\0\1\2").context["form"].errors["file"][0]
    assert "required" in office.post("upload/").text
    elsewhere = Office("other").preview(MOODLE)
    assert "could not be read" in office.confirm(elsewhere).text


def test_the_absent_are_removed_only_if_ticked_and_shown_and_can_come_back(office):
    office.upload(MOODLE)
    max_ = office.member("2200417").user
    office.post(f"{max_.pk}/", role="student", student_number="2200417", extra_time_percent=25)
    preview = office.preview(MOODLE.rsplit("Max", 1)[0])
    assert "not in the file (1) Max Muster" in text_of(preview.text)
    office.confirm(preview)
    assert max_ in office.course.students()

    enrol(office.course, "latecomer")
    office.confirm(preview, remove="on")
    assert {user.username for user in office.course.students()} == {"zoe@example.edu", "latecomer"}
    office.upload(CANVAS)
    back = office.member("2200417")
    assert (back.user, back.extra_time_percent) == (max_, 25)


def test_staff_in_the_file_keep_their_role_and_name(office):
    saved = everything(office.course)
    preview = office.preview("Name,Username\nSome Body,LECTURER\n")
    assert "Staff, who keep their role (1)" in preview.text
    office.confirm(preview, remove="on")
    assert everything(office.course) == saved


def test_someone_who_joined_by_code_is_found_by_a_later_list(office):
    Client().post(office.join_url(), account("z@example.org", "Zoe", "Example", number="12345"))
    joined = office.course.students().get()
    office.upload(CANVAS)
    assert office.member("0012345").user == joined
    assert "0 new, 0 changed, 2 unchanged" in office.preview(CANVAS).text


def test_giving_a_classmates_number_before_the_list_does_not_win_their_place(office):
    Client().post(office.join_url(), account("sam@example.edu", "Zoë", "Example", number="0012345"))
    preview = office.preview(MOODLE)
    assert "For you to decide (1)" in preview.text
    office.confirm(preview, "no")
    assert office.member("0012345").user.email == "zoe@example.edu"


def test_someone_who_gave_a_classmates_number_is_found_by_their_own_row(office):
    Client().post(office.join_url(), account("max@example.edu", number="0012345"))
    joined = office.course.students().get()
    office.upload(MOODLE)
    assert office.member("2200417").user == joined
    assert office.member("0012345").user.is_unclaimed


def test_one_student_is_added_once(office):
    student = {"first_name": "Zoë", "last_name": "Example", "number": "007"}
    for _ in range(2):
        assert "/welcome/" in office.post("add/", **student).text
    assert office.course.class_list().get().student_number == "007"
    page = office.post("add/", first_name="Nameless").text
    assert "Give a student number" in page
    assert 'value="Nameless"' in page


def test_a_large_class_is_saved_and_listed_without_a_query_a_student(db):
    def queries(size):
        office = Office(f"lecturer{size}")
        rows = "".join(f"Student N{n},{size}-{n}\n" for n in range(size))
        with CaptureQueriesContext(connection) as saving:
            office.upload("Name,Student number\n" + rows)
        assert office.course.students().count() == size
        counts = [sum("INSERT" not in query["sql"] for query in saving), len(saving)]
        with CaptureQueriesContext(connection) as listing:
            office.get()
            assert len(office.links()) == size
        return *counts, len(listing)

    small, large = queries(3), queries(600)
    assert (small[0], small[2]) == (large[0], large[2])
    assert large[1] < small[1] + 20  # SQLite inserts about 80 rows at a time.
    assert not any(user.has_usable_password() for user in User.objects.filter(student_account=True))

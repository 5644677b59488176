from datetime import timedelta

from marking.assignments.models import Attempt, Sitting
from marking.assignments.timing import Timetable
from marking.courses.models import Course
from tests.support.classroom import Tab, enrol, set_tie, signed_in
from tests.support.courses.course_office import MOODLE, Office


def shown(office, **query):
    return [str(member.user) for member in office.get(**query).context["page"]]


def test_the_list_is_paged_searched_and_filtered(office):
    office.upload(MOODLE + "".join(f"Student,N{n},{n},\n" for n in range(1, 54)))
    office.claim("0012345")
    assert [len(shown(office, page=page)) for page in (1, 2)] == [50, 5]
    for search in ("example, zo", "0012345", "ZOE@"):
        assert shown(office, q=search) == ["Zoë Example"]
    assert shown(office, q="ZOE@\0") == []
    assert shown(office, q="@example", show="waiting") == ["Max Muster"]


def test_extra_time_reaches_an_exam_under_way(office):
    exam = set_tie(office.course, mode="exam", minutes=60).assignment
    student = enrol(office.course, "student")
    sitting = Sitting.objects.create(assignment=exam, student=student)
    for bad in ("-1", "9" * 30, "lots"):
        page = office.post(f"{student.pk}/", role="student", extra_time_percent=bad)
        assert list(page.context["form"].errors) == ["extra_time_percent"]
    office.post(f"{student.pk}/", role="student", extra_time_percent=25)
    assert Timetable.of(exam, student).deadline == sitting.started_at + timedelta(minutes=75)


def test_two_students_cannot_be_given_one_number(office):
    office.upload(MOODLE)
    url = f"{office.member('2200417').user_id}/"
    assert "number of Zoë" in office.post(url, role="student", student_number="0012345").text


def test_a_place_that_nobody_has_taken_cannot_become_staff(office):
    office.upload(MOODLE)
    url = f"{office.member('2200417').user_id}/"
    assert "has not signed in yet" in office.post(url, role="lecturer").text


def test_the_last_lecturer_stays(office):
    me = office.lecturer.pk
    assert "must keep one lecturer" in office.post(f"{me}/remove/").text
    assert "must keep one lecturer" in office.post(f"{me}/", role="student").text
    assert office.course.memberships.get().lectures


def test_a_removed_student_loses_the_course_but_not_their_work(office):
    student = enrol(office.course, "student")
    tab = Tab(student, set_tie(office.course))
    for _ in range(2):
        assert "is removed" in office.post(f"{student.pk}/remove/").text
    assert tab.client.get(tab.url).status_code == 404
    office.post("add/", username="student")
    assert tab.client.get(tab.url).status_code == 200
    assert Attempt.objects.get() == tab.attempt


def test_only_the_courses_lecturers_manage_it(office):
    student = enrol(office.course, "student")
    others = [student, enrol(office.course, "assistant", "assistant"), Office("other").lecturer]
    changes = [f"{student.pk}/", f"{student.pk}/remove/", "add/", "upload/", "confirm/", "code/"]
    changes += ["links/", "links/mail/", "invite/", "invite/1/"]
    for client in map(signed_in, others):
        replies = [client.post(office.url + path) for path in changes]
        replies += [client.get(office.url), client.post(f"/courses/{office.course.pk}/settings/")]
        assert {reply.status_code for reply in replies} == {404}
    assert office.get(f"{others[2].pk}/").status_code == 404


def test_a_lecturer_creates_another_course_once_and_changes_its_settings(office):
    details = {"title": "Timber", "time_zone": "Europe/London"}
    for _ in range(2):
        office.client.post("/courses/new/", details)
    course = Course.objects.get(title="Timber")
    url = f"/courses/{course.pk}/settings/"
    assert "valid choice" in office.client.post(url, details | {"time_zone": "../etc"}).text
    office.client.post(url, details | {"code": "CE2", "time_zone": "Asia/Tokyo"})
    course.refresh_from_db()
    assert (str(course), course.time_zone) == ("CE2 Timber", "Asia/Tokyo")
    assistant = signed_in(enrol(course, "assistant", "assistant"))
    assert assistant.post("/courses/new/", details).status_code == 404

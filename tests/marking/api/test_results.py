from django.db import connection
from django.test.utils import CaptureQueriesContext

from marking.assignments.models import Assignment, Submission
from marking.gradebook import hand_marks
from tests.support.classroom import ONE_SLIP, RIGHT, enrol, set_tie
from tests.support.courses.api_caller import Caller, refusal


def test_totals_count_retries_and_hand_marks_and_leave_out_practice(
    course, question, student, lecturer
):
    Assignment.objects.update(retry_percent=50)
    tries = [student.submit(question, answers).json()["id"] for answers in (ONE_SLIP, RIGHT)]
    [result] = lecturer.read(f"assignments/{question.assignment_id}/results")["items"]
    # 3 at first, and half of the 2 that the second try adds.
    assert (result["total"]["score"], result["total"]["provisional"]) == (4, True)
    [mark] = result["questions"]
    assert (mark["submission_ids"], mark["counted_submission_id"]) == (tries, tries[1])

    other = Submission.objects.get(pk=student.submit(set_tie(course), ONE_SLIP).json()["id"])
    hand_marks.override(other, "N_Ed", 0.5, "The method is right.", lecturer.user)
    set_tie(course, mode="practice")
    [row] = lecturer.read(f"courses/{course.pk}/gradebook")["items"]
    assert (row["score"], [total["score"] for total in row["totals"]]) == (7.5, [4, 3.5])


def test_a_student_is_given_only_their_own(course, question, student):
    Caller(enrol(course, "classmate")).submit(question, RIGHT)
    page = student.read(f"assignments/{question.assignment_id}/results")
    [result] = page["items"]
    assert (page["count"], result["student"]["id"]) == (1, student.user.pk)
    assert result["total"]["score"] is None


def test_pages_lead_through_the_whole_class_once(course, question, lecturer):
    class_ = [enrol(course, f"s{number}").pk for number in range(6)]
    for path in (f"courses/{course.pk}/gradebook", f"assignments/{question.assignment_id}/results"):
        pages = [lecturer.read(path, page_size=2)]
        while address := pages[-1]["next"]:
            pages.append(lecturer.client.get(address).json())
        assert [page["count"] for page in pages] == [6] * 3
        assert [row["student"]["id"] for page in pages for row in page["items"]] == class_
        assert lecturer.read(path, page=9) == {"items": [], "count": 6, "next": None}
        for query in ({"page": 0}, {"page": "x"}, {"page_size": 201}, {"size": 5}):
            assert refusal(lecturer.get(path, **query))[2].startswith(f"{next(iter(query))}: ")


def test_a_longer_page_makes_no_more_queries(course, question, lecturer):
    def queries(path, size):
        with CaptureQueriesContext(connection) as made:
            assert len(lecturer.read(path, page_size=size)["items"]) == size
        return sum(query["sql"].startswith("SELECT") for query in made)

    for number in range(3):
        Caller(enrol(course, f"s{number}")).submit(question, ONE_SLIP)
        set_tie(course)
    for path in (
        f"courses/{course.pk}/gradebook",
        f"courses/{course.pk}/assignments",
        f"assignments/{question.assignment_id}/results",
    ):
        assert queries(path, 1) == queries(path, 3)

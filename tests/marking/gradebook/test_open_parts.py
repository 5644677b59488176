import pytest
from django.urls import reverse

from marking.assignments.models import HandMark
from marking.gradebook.open_parts import open_parts
from tests.support.classroom import ONE_SLIP, RIGHT, TIE, text_of
from tests.support.courses.marked_class import Class, read

TWO_POINTS = TIE.replace("marks: 3}]", 'marks: 2}, {text: "It is narrower than {b}.", marks: 1}]')


@pytest.fixture
def class_(db):
    return Class(text=TWO_POINTS)


def url_of(class_, submission):
    return reverse("open-answer", args=[class_.assignment.pk, submission.pk, "holes"])


def queue_of(class_, marker="assistant"):
    (part,) = open_parts(class_.assignment, class_.user(marker, "assistant"))
    return [answer.submission_id for answer in part.answers]


def test_saving_goes_through_the_unmarked_answers_and_passes_over_blanks(class_):
    submissions = {name: class_.submit(name, RIGHT | {"holes": f"By {name}."}) for name in "abc"}
    class_.submit("d", RIGHT | {"holes": " "})
    staff, ticks = class_.staff(), {"a": [0, 1], "b": [1], "c": []}
    assert "1 left it blank, which earns 0 0 of 3 marked" in read(
        staff, "open-parts", class_.assignment.pk
    )
    page = staff.get(url_of(class_, submissions["b"]))
    for done in range(3):
        assert f"{done} of 3 marked" in page.text
        assert "It is narrower than 130 mm." in text_of(page.text)
        name = page.context["script"].attempt.student.username
        page = staff.post(url_of(class_, submissions[name]), {"points": ticks[name]}, follow=True)
    assert "Every answer to question 1, step 5 has its mark." in page.text
    assert class_.scores() == {"a": 8, "b": 6, "c": 5, "d": 5}
    assert "so far" not in read(staff, "marks", class_.assignment.pk)


def test_the_course_page_says_while_open_parts_wait(class_):
    def waits():
        return "Mark the open parts" in read(class_.staff(), "course", class_.course.pk)

    class_.submit("blank", RIGHT | {"holes": " "})
    assert not waits()
    first = class_.submit("a", ONE_SLIP | {"holes": "First."})
    assert waits()
    class_.staff().post(url_of(class_, first), {"points": []})
    class_.submit("a", RIGHT | {"holes": "First."})
    assert not waits()
    class_.submit("a", RIGHT | {"holes": "Second."})
    assert waits()


def test_two_markers_have_different_orders_and_neither_overwrites_unawares(class_):
    submission, *_ = (class_.submit(name, {"holes": "x"}) for name in "abcdefghij")
    assert queue_of(class_, "first") != queue_of(class_, "second")
    url = url_of(class_, submission)
    for _ in range(2):
        class_.staff("first").post(url, {"points": [0], "seen": 0})
    refusal = class_.staff("second").post(url, {"points": [1], "comment": "Kept.", "seen": 0})
    assert "first gave it 2" in refusal.text
    assert (refusal.context["points"], refusal.context["comment"]) == ([1], "Kept.")
    assert HandMark.objects.get().score == 2


def test_points_that_the_rubric_lacks_are_refused(class_):
    url, staff = url_of(class_, class_.submit("a", RIGHT)), class_.staff()
    for point in ("2", "-1", "x", "9" * 5000):
        assert staff.post(url, {"points": point}).status_code == 422
    assert staff.post(url.replace("holes", "N_Ed")).status_code == 404
    assert not HandMark.objects.exists()


def test_the_best_trys_answer_is_marked_as_well_as_the_last(class_):
    class_.submit("a", ONE_SLIP | {"holes": "First."})
    best = class_.submit("a", RIGHT | {"holes": "Second."})
    last = class_.submit("a", ONE_SLIP | {"holes": "Third."})
    assert queue_of(class_) == [best.pk, last.pk]


def test_hidden_names_are_nowhere_in_the_page_and_stay_hidden(class_):
    student = class_.user("zq-username")
    student.first_name, student.last_name = "Zqfirst", "Zqlast"
    student.save()
    student.memberships.update(student_number="zq-number")
    url, staff = url_of(class_, class_.submit("zq-username", RIGHT)), class_.staff()
    assert "Zqfirst Zqlast" in staff.get(url).text
    hide = reverse("hide-names", args=[class_.assignment.pk])
    assert staff.post(hide, {"hide": "yes", "back": url}).url == url
    pages = [staff.get(url), staff.post(url, {"points": 7}), staff.post(url, follow=True)]
    for page in pages:
        assert "Names are hidden" in page.text
        for word in ("zq-username", "Zqfirst", "Zqlast", "zq-number", "/scripts/"):
            assert word not in page.text
    assert staff.post(hide, {"back": "//elsewhere.invalid/"}).url.endswith("/open-parts/")
    assert "Zqfirst Zqlast" in staff.get(url).text


def test_the_student_sees_the_rubric_only_once_it_cannot_help_them(class_):
    url, student = url_of(class_, class_.submit("a", RIGHT)), class_.client("a")
    class_.staff().post(url, {"points": [0], "comment": "Say why."})

    def seen():
        page = read(student, "question", class_.question.pk)
        return [words in page for words in ("Say why.", "Earned: The net", "It is narrower")]

    assert seen() == [True, False, False]
    class_.assignment.tries = 1
    class_.assignment.save()
    assert seen() == [True, True, False]
    class_.assignment.release()
    assert seen() == [True, True, True]
    assert "Not earned: It is narrower" in read(student, "question", class_.question.pk)

import pytest
from django.urls import reverse

from marking.assignments.models import Draft, HandMark, Marking
from marking.assignments.tasks import mark_submission
from marking.gradebook import hand_marks
from marking.gradebook.exports.steps import by_step
from marking.gradebook.review import review_count
from tests.support.classroom import ONE_SLIP, RIGHT, TIE, text_of
from tests.support.courses.marked_class import Class, post_override, read


@pytest.fixture
def class_(db):
    return Class()


def test_a_script_has_the_key_beside_each_answer_and_every_try(class_):
    attempt = class_.submit("a", ONE_SLIP | {"holes": "It weakens the bar."}).attempt
    class_.submit("a", RIGHT)
    class_.submit("a", ONE_SLIP, source="expiry")
    staff = class_.staff()
    first = read(staff, "script-try", attempt.pk, 1)
    for shown in ("191 kN", "Key 271.4 kN", "It weakens the bar.", "It does not count: try 2 does"):
        assert shown in first
    opening = read(staff, "script", attempt.pk)
    for shown in ("5 of 8 marks so far", "Try 2, received", "This is the try that counts"):
        assert shown in opening
    assert "handed in automatically" in read(staff, "script-try", attempt.pk, 3)


def test_saved_work_is_shown_as_not_submitted_and_leads_to_the_next_student(class_):
    before, attempt, after = (class_.open(name) for name in "abc")
    Draft.objects.filter(attempt=attempt).update(answers={"N_Ed": "270"})
    page = class_.staff().get(attempt.get_absolute_url()).text
    assert "Nothing submitted" in page
    assert "Saved, but not submitted 270" in text_of(page)
    assert f'{before.get_absolute_url()}" rel="prev"' in page
    assert f'{after.get_absolute_url()}" rel="next"' in page


def test_an_override_changes_the_total_has_a_history_and_can_be_withdrawn(class_):
    submission, staff = class_.submit("a", ONE_SLIP), class_.staff()
    for _ in range(2):
        post_override(staff, submission, "N_Ed", "1,5", "Right <b>method</b>.")
    assert (class_.scores(), HandMark.objects.count()) == ({"a": 4.5}, 1)
    seen_by_student = class_.client("a").get(class_.question.get_absolute_url()).text
    assert "Right &lt;b&gt;method&lt;/b&gt;." in seen_by_student
    seen = HandMark.objects.get().pk
    page = post_override(staff, submission, "N_Ed", "", "Misread.", withdraw="yes", seen=seen).text
    assert "The question’s mark goes from 4.5 to 3." in page
    assert "assistant overrode it, from the marker’s 0 to 1.5: Right" in text_of(page)
    assert "assistant withdrew the override of 1.5: Misread." in text_of(page)
    assert "overridden" not in read(staff, "marks", class_.assignment.pk)


def test_a_bad_override_is_refused_and_nothing_typed_is_lost(class_):
    submission, staff = class_.submit("a", ONE_SLIP), class_.staff()
    for score, reason, cause in [
        ("2.01", "Kept.", "from 0 to 2"),
        *((bad, "Kept.", "Type the mark") for bad in ("-1", "nan", "", "1e0", "9" * 400, "1\0")),
        ("1", " ", "The reason cannot be empty"),
        ("1", "x" * 4001, "4,001 characters"),
    ]:
        response = post_override(staff, submission, "N_Ed", score, reason)
        assert (response.status_code, cause in response.text) == (422, True)
        assert f"\n{reason}</textarea>" in response.text
    assert post_override(staff, submission, "none", "1").status_code == 404
    assert not HandMark.objects.exists()
    post_override(staff, submission, "N_Ed", "1", "a\0b")
    assert HandMark.objects.get().reason == "a\ufffdb"


def test_a_second_marker_is_told_before_replacing_the_first(class_):
    submission, second = class_.submit("a", ONE_SLIP), class_.staff("second")
    post_override(class_.staff("first"), submission, "N_Ed", "1", seen=0)
    refusal = post_override(second, submission, "N_Ed", "2", seen=0)
    assert "first gave it 1. Yours is not saved." in refusal.text
    assert class_.scores() == {"a": 4}
    seen = HandMark.objects.get().pk
    assert f'name="seen" value="{seen}"' in refusal.text
    post_override(second, submission, "N_Ed", "2", seen=seen)
    assert class_.scores() == {"a": 5}


def test_an_override_that_changes_no_total_says_why(class_):
    first = class_.submit("a", ONE_SLIP)
    second = class_.submit("a", RIGHT)
    page = post_override(class_.staff(), first, "N_Ed", "1").text
    assert "The question’s mark stays at 5, because try 2 counts." in page
    page = post_override(class_.staff(), second, "N_Ed", "0").text
    assert "The question’s mark goes from 5 to 4. Try 1 counts." in page


def test_withdrawing_an_open_parts_override_restores_its_rubric_mark(class_):
    submission, marker = class_.submit("a", RIGHT), class_.user("assistant", "assistant")
    hand_marks.mark_open_part(submission, "holes", [0], "", marker)
    hand_marks.override(submission, "holes", 1, "Vague.", marker)
    assert class_.scores() == {"a": 6}
    for _ in range(2):
        hand_marks.withdraw(submission, "holes", "It is clear after all.", marker)
    assert class_.scores() == {"a": 8}


def test_a_script_that_the_marker_fails_on_can_be_marked_by_hand(class_, break_marker):
    break_marker(RuntimeError("broken"))
    submission, staff = class_.submit("a", {"N_Ed": "271", "N_Rd": "358"}), class_.staff()
    assert "once you override steps 1 and 2" in read(staff, "script", submission.attempt_id)
    assert "no total until" in post_override(staff, submission, "N_Ed", "2").text
    assert (class_.scores(), review_count(class_.course)) == ({"a": None}, 1)
    assert "mark goes to 2.5." in post_override(staff, submission, "N_Rd", "0.5").text
    assert (class_.scores(), review_count(class_.course)) == ({"a": 2.5}, 0)
    assert "2.5 of 8" in read(class_.client("a"), "question", class_.question.pk)


def test_marking_again_clears_a_fault_and_is_only_for_a_fault(class_, break_marker):
    break_marker(RuntimeError("broken"), times=1)
    submission, staff = class_.submit("a", RIGHT), class_.staff()
    assert "Marker fault a: question 1" in read(staff, "review", class_.course.pk)
    for _ in range(2):
        staff.post(reverse("mark-again", args=[submission.pk]))
        mark_submission(submission.pk)
    assert (class_.scores(), review_count(class_.course)) == ({"a": 5}, 0)
    assert Marking.objects.count() == 2


def test_the_make_up_of_a_mark_adds_up_as_it_is_shown(db):
    class_ = Class(text=TIE.replace("marks: 2", "marks: 0.5"), hint_percent=25)
    Draft.objects.filter(attempt=class_.open("a")).update(hints=["N_Ed"])
    # 3.5 − 0.125 is shown as 3.38, so the hint must be shown as 0.12.
    page = read(class_.staff(), "script", class_.submit("a", RIGHT).attempt_id)
    assert "The marker 3.5 Hints −0.12 Mark 3.38" in page


#: A verdict with no working earns nothing.
GUESS = {"adequate": "yes"}


@pytest.mark.parametrize("tries", [(GUESS, RIGHT), (RIGHT, GUESS)])
def test_an_override_does_not_hold_down_a_try_with_better_working(db, tries):
    class_ = Class()
    made = [class_.submit("ann", answers) for answers in tries]
    worse, better = made[tries.index(GUESS)], made[tries.index(RIGHT)]
    post_override(class_.staff(), worse, "adequate", "0.5", "Half for the guess.")
    assert class_.scores() == {"ann": 5}
    page = read(class_.staff(), "script-try", better.attempt_id, better.number)
    assert f"Try {worse.number} had this answer from other working It was given 0.5 of 1" in page
    assert "set by hand" not in page
    assert "0.5 of 1, set by hand" in read(
        class_.staff(), "script-try", worse.attempt_id, worse.number
    )
    [line] = [line for line in by_step(class_.assignment) if "adequate" in line]
    assert list(line[-3:]) == [1, "", ""]

    seen = HandMark.objects.get().pk
    post_override(class_.staff(), better, "adequate", "0.5", "Half for the guess.", seen=seen)
    assert class_.scores() == {"ann": 4.5}


def test_an_override_holds_on_a_try_that_the_marker_rates_no_higher(db):
    class_ = Class()
    post_override(class_.staff(), class_.submit("ann", ONE_SLIP), "N_Rd", "0", "Copied.")
    class_.submit("ann", RIGHT)
    assert class_.scores() == {"ann": 4}


def test_an_override_holds_where_a_hint_leaves_the_better_try_less(db):
    class_ = Class(hint_percent=75)
    post_override(class_.staff(), class_.submit("ann", GUESS), "adequate", "0.5")
    Draft.objects.update(hints=["adequate"])
    class_.submit("ann", RIGHT)
    assert class_.scores() == {"ann": 4.5}

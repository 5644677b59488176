"""On the tie bar, RIGHT earns 5 and ONE_SLIP earns 3; the open part is worth 3 more."""

from datetime import UTC, datetime, timedelta

import pytest

from marking.assignments.models import Draft, HandMark
from marking.assignments.pages.scripts import Script
from marking.assignments.scores.scoring import rounded
from marking.assignments.scores.totals import question_mark, totals
from marking.assignments.tasks import mark_submission
from marking.assignments.timing import Timetable
from marking.assignments.work.attempts import open_attempt, start_next_attempt
from marking.assignments.work.submissions import mark_again, store_submission
from tests.support.classroom import ONE_SLIP, RIGHT, enrol, set_tie

pytestmark = pytest.mark.django_db
DUE = datetime(2026, 2, 10, 17, tzinfo=UTC)
ONE_MARK = {"N_Rd": "357.5"}


def begin(**rules):
    question = set_tie(due_at=DUE, **rules)
    return open_attempt(question, enrol(question.assignment.course, "student"))


def hand_in(attempt, answers, hours_late=0):
    when = DUE + timedelta(hours=hours_late)
    mark_submission(store_submission(attempt, answers, "point", received_at=when)[0].pk)


def by_hand(attempt, step, since, score):
    HandMark.objects.create(
        attempt=attempt, step=step, since=since, score=score, by=attempt.student
    )


def mark_of(attempt):
    """Also checks that the question's page and the gradebook agree."""
    assignment = attempt.question.assignment
    mark = question_mark(attempt, Timetable.of(assignment, attempt.student))
    assert totals([assignment], [attempt.student])[0].score == mark.score
    return mark


@pytest.mark.parametrize(
    ("rules", "tries", "score", "counted"),
    [
        ({}, [(RIGHT, 0), (ONE_SLIP, 0)], 5, 1),
        ({"mode": "exam"}, [(RIGHT, 0), (ONE_SLIP, 0)], 3, 2),
        # 1 + 2 × 0.9 + 2 × 0.8
        ({"retry_percent": 10}, [(ONE_MARK, 0), (ONE_SLIP, 0), (RIGHT, 0)], 4.4, 3),
        # A worse try costs nothing itself, but makes the next one dearer: 3 + 2 × 0.8
        ({"retry_percent": 10}, [(ONE_SLIP, 0), (ONE_MARK, 0), (RIGHT, 0)], 4.6, 3),
        # 25 hours is two days: 5 × 0.7
        ({"late_percent": 15}, [(RIGHT, 25)], 3.5, 1),
        # 3 + 2 × (1 − 0.10 − 0.15)
        ({"retry_percent": 10, "late_percent": 15}, [(ONE_SLIP, 0), (RIGHT, 1)], 4.5, 2),
        ({"retry_percent": 60, "late_percent": 60}, [(ONE_SLIP, 0), (RIGHT, 1)], 3, 2),
        ({"mode": "exam", "late_percent": 50}, [(RIGHT, 1)], 5, 1),
    ],
)
def test_which_try_counts_and_what_it_costs(rules, tries, score, counted):
    attempt = begin(**rules)
    for answers, hours_late in tries:
        hand_in(attempt, answers, hours_late)
    mark = mark_of(attempt)
    assert (mark.score, mark.counted.number) == (score, counted)


def test_an_extension_takes_the_lateness_off_a_try_already_made():
    attempt = begin(late_percent=20)
    hand_in(attempt, RIGHT, hours_late=30)
    assert (mark_of(attempt).score, mark_of(attempt).cost) == (3, 2)
    attempt.question.assignment.extensions.create(
        student=attempt.student, due_at=DUE + timedelta(days=1), by=attempt.student
    )
    assert mark_of(attempt).score == 4


@pytest.mark.parametrize(("mode", "earned"), [("homework", [3, 4.5]), ("practice", [3, 5])])
def test_a_hint_costs_a_share_of_its_own_step_in_the_tries_after_it(mode, earned):
    attempt = begin(mode=mode, hint_percent=25)
    hand_in(attempt, ONE_SLIP)
    Draft.objects.update(hints=["N_Ed"])
    hand_in(attempt, RIGHT)
    assert [try_.earned for try_ in mark_of(attempt).tries] == earned


def test_a_hand_mark_follows_its_answer_until_the_answer_changes():
    attempt = begin()
    hand_in(attempt, ONE_SLIP)
    by_hand(attempt, "holes", 1, 2)
    by_hand(attempt, "N_Ed", 1, 1)
    hand_in(attempt, RIGHT)
    assert not mark_of(attempt).provisional
    hand_in(attempt, RIGHT | {"holes": "rewritten"})
    mark = mark_of(attempt)
    assert [try_.earned for try_ in mark.tries] == [3 + 2 + 1, 5 + 2, 5]
    assert (mark.score, list(mark.unmarked), mark.provisional) == (7, ["holes"], True)
    by_hand(attempt, "holes", 3, 3)
    assert mark_of(attempt).score == 8
    by_hand(attempt, "holes", 3, None)
    assert mark_of(attempt).score == 7


def test_a_try_that_the_marker_failed_on_makes_the_next_no_dearer(break_marker):
    attempt = begin(retry_percent=50)
    break_marker(ZeroDivisionError(), times=1)
    hand_in(attempt, ONE_SLIP)
    assert mark_of(attempt).score is None
    hand_in(attempt, RIGHT)
    assert mark_of(attempt).score == 5


def warning(attempt):
    return Script.for_student(attempt, {}, "point").next_cost


def test_the_warning_is_what_the_next_try_is_charged():
    attempt = begin(retry_percent=50)
    hand_in(attempt, ONE_SLIP)
    assert warning(attempt) == 50
    hand_in(attempt, RIGHT)
    assert mark_of(attempt).score == 3 + 2 * 0.5


def test_a_faulted_try_that_is_marked_again_brings_neither_warning_nor_charge(break_marker):
    attempt = begin(retry_percent=50)
    break_marker(ZeroDivisionError(), times=1)
    hand_in(attempt, ONE_SLIP)
    assert warning(attempt) == 0
    failed = attempt.latest_submission()
    mark_again(failed)
    assert warning(attempt) == 0
    mark_submission(failed.pk)
    assert (mark_of(attempt).score, warning(attempt)) == (3, 0)
    hand_in(attempt, RIGHT)
    assert (mark_of(attempt).score, warning(attempt)) == (5, 50)


def test_a_try_before_a_paper_script_is_neither_warned_of_nor_charged():
    attempt = begin(retry_percent=10)
    hand_in(attempt, ONE_MARK)
    paper, _ = store_submission(attempt, ONE_SLIP, "point", source="paper", received_at=DUE)
    mark_submission(paper.pk)
    assert warning(attempt) == 10
    hand_in(attempt, RIGHT)
    assert mark_of(attempt).score == 3 + 2 * 0.9


def test_an_override_that_equals_the_hinted_mark_is_still_shown_as_a_persons():
    attempt = begin(hint_percent=50)
    Draft.objects.filter(attempt=attempt).update(hints=["N_Rd"])
    hand_in(attempt, RIGHT)

    def shown():
        script = Script.for_lecturer(attempt, attempt.latest_submission())
        return next((r.score, r.by_hand, r.hint_cost) for r in script.rows if r.step.id == "N_Rd")

    assert shown() == (0.5, False, 0.5)
    by_hand(attempt, "N_Rd", 1, 0.5)
    assert shown() == (0.5, True, 0)


def test_only_the_last_round_counts():
    attempt = begin(mode="practice")
    hand_in(attempt, RIGHT)
    again = start_next_attempt(attempt.question, attempt.student, attempt.variant)
    hand_in(again, ONE_SLIP)
    assert (again.round, mark_of(again).score) == (2, 3)
    assert open_attempt(attempt.question, attempt.student) == again


def test_a_half_is_rounded_up():
    assert [rounded(marks) for marks in (2.675, 0.125, 1.004)] == [2.68, 0.13, 1]

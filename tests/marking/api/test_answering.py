"""Homework and practice."""

from datetime import timedelta

import pytest
from django.test import TestCase
from django.utils import timezone

from marking.assignments.models import Assignment, Attempt, Submission
from marking.assignments.scores.totals import totals
from marking.assignments.work import expiry, hints, submissions
from marking.common.throttles import Throttle
from marking.gradebook import hand_marks
from tests.support.classroom import ONE_SLIP, RIGHT, TIE, Tab, enrol, set_tie, text_of
from tests.support.courses.api_caller import Caller, refusal

DAY = timedelta(days=1)


def change(question, **rules):
    Assignment.objects.filter(pk=question.assignment_id).update(**rules)


def test_from_the_list_of_courses_to_follow_through_marks(student):
    [course] = student.read("courses")["items"]
    assert (course["title"], course["role"]) == ("Steel", "student")
    [assignment] = student.read(f"courses/{course['id']}/assignments")["items"]
    [question] = assignment["questions"]
    attempt = student.read(f"questions/{question['id']}/attempt")
    assert attempt["sheet"]["givens"]["G_k"] == "101 kN"
    steps = attempt["sheet"]["parts"][0]["steps"]
    assert [step["id"] for step in steps] == list(RIGHT)

    reply = student.post(f"attempts/{attempt['id']}/submissions", {"answers": ONE_SLIP})
    assert [reply.json()[name] for name in ("status", "score", "steps")] == ["waiting", None, []]
    marked = student.poll(reply)
    assert [marked[name] for name in ("status", "score", "out_of")] == ["marked", 3, 8]
    assert [(step["outcome"], step["score"]) for step in marked["steps"]] == [
        ("incorrect", 0),
        ("correct", 1),
        ("follow_through", 1),
        ("correct", 1),
        (None, None),
    ]
    assert "no-store" in reply["Cache-Control"]


def test_no_key_seed_hint_or_rubric_reaches_a_student(course, student):
    question = set_tie(course, same_givens=False, hint_percent=50)
    replies = [
        student.open(question),
        student.save(question, {"N_Ed": "1"}).json(),
        student.poll(student.submit(question, {"N_Ed": "1"})),
        student.read(f"assignments/{question.assignment_id}"),
        student.read(f"assignments/{question.assignment_id}/results"),
    ]
    variant = Attempt.objects.get().variant
    key = 1.35 * float(variant.givens["G_k"].split()[0]) + 135
    for secret in (str(variant.seed), f"{key:.2f}", "different factors", "rupture", "1.35*"):
        assert secret not in str(replies)


def test_a_given_that_the_sheet_does_not_state_is_left_out(course, student):
    question = set_tie(course, TIE.replace("  t: 10 mm", "  t: 10 mm\n  unstated: 7.654 mm"))
    assert "7.654 mm" not in text_of(Tab(student.user, question).page()).replace("\xa0", " ")
    assert student.open(question)["sheet"]["givens"].keys() == {"b", "t", "G_k", "Q_k", "f_y"}


def test_tries_are_shared_with_the_page(student, question):
    change(question, tries=2, retry_percent=10)
    Tab(student.user, question).submit(ONE_SLIP)
    attempt = student.open(question)
    assert (attempt["tries_left"], attempt["next_try_costs_percent"]) == (1, 10)
    last = student.submit(question, RIGHT).json()
    assert last["number"] == 2
    assert student.submit(question, RIGHT).json()["id"] == last["id"]
    assert refusal(student.submit(question, {"N_Ed": "1"})) == (
        409,
        "refused",
        "You have no tries left on this question.",
    )
    assert Submission.objects.count() == 2


def test_the_throttle_is_shared_with_the_page_and_keeps_the_answers(student, question, monkeypatch):
    monkeypatch.setattr(submissions, "SUBMISSIONS", Throttle("submissions", 1, 3600))
    Tab(student.user, question).submit(ONE_SLIP)
    assert refusal(student.submit(question, RIGHT))[:2] == (429, "throttled")
    assert Submission.objects.count() == 1
    assert student.open(question)["saved"]["answers"] == RIGHT


def test_before_it_opens_there_is_no_question(student, question):
    change(question, opens_at=timezone.now() + DAY)
    reply = student.get(f"questions/{question.pk}/attempt")
    assert refusal(reply) == (409, "refused", "This assignment has not opened yet.")
    assert student.read(f"assignments/{question.assignment_id}")["questions"] == []
    assert not Attempt.objects.exists()


@pytest.mark.parametrize("rule", ["due_at", "released_at"])
def test_once_it_closes_only_what_was_saved_is_submitted(student, question, rule):
    student.save(question, ONE_SLIP)
    change(question, **{rule: timezone.now() - DAY})
    assert refusal(student.submit(question, RIGHT))[0] == 409
    assert refusal(student.save(question, RIGHT))[0] == 409
    assert Submission.objects.get().answers == ONE_SLIP


def test_answers_that_arrive_in_the_grace_are_submitted_later(student, question, monkeypatch):
    student.open(question)
    change(question, due_at=(now := timezone.now()) - timedelta(seconds=1))
    monkeypatch.setattr(timezone, "now", lambda: now)
    assert "saved just in time" in refusal(student.submit(question, RIGHT))[2]
    monkeypatch.undo()
    change(question, due_at=now - DAY)
    expiry.collect()
    assert Submission.objects.get().answers == RIGHT


def test_neither_a_program_nor_a_page_overwrites_the_others_answers(student, question):
    tab = Tab(student.user, question)
    tab.save({"N_Ed": "1"})
    assert refusal(student.save(question, RIGHT, revision=0))[:2] == (409, "overtaken")
    assert student.poll(student.submit(question, RIGHT))["score"] == 5
    assert tab.draft() == {"N_Ed": "1"}

    saved = student.save(question, {"N_Ed": "271,35", "N_Rd": "?"}, decimal_mark="comma").json()
    assert [reading["ok"] for reading in saved["readings"].values()] == [True, False]
    assert tab.save({"N_Ed": "2"}).status_code == 409
    assert tab.draft() == saved["answers"]


def test_a_key_gives_the_same_submission_whatever_came_between(student, question):
    first = student.submit(question, ONE_SLIP, "k1").json()
    student.submit(question, RIGHT, "k2")
    change(question, tries=2)
    again = student.submit(question, ONE_SLIP, "k1")
    assert (again.status_code, again.json()["id"], again.json()["score"]) == (202, first["id"], 3)
    assert Submission.objects.count() == 2


def test_a_key_is_one_persons_for_one_request(course, student, question):
    student.submit(question, ONE_SLIP, "k")
    for reply in (
        student.submit(question, RIGHT, "k"),
        student.submit(set_tie(course), ONE_SLIP, "k"),
    ):
        assert "used for a different request" in refusal(reply)[2]
    assert refusal(student.submit(question, RIGHT, "k" * 201))[0] == 422
    assert Caller(enrol(course, "classmate")).submit(question, RIGHT, "k").status_code == 202
    assert Submission.objects.count() == 2


def test_a_refusal_does_not_use_up_its_key(student, question):
    change(question, tries=1)
    student.submit(question, ONE_SLIP)
    assert student.submit(question, {"nothing": "1"}, "k").status_code == 422
    assert student.submit(question, RIGHT, "k").status_code == 409
    change(question, tries=2)
    assert student.poll(student.submit(question, RIGHT, "k"))["score"] == 5


def test_it_waits_while_no_worker_takes_it(student, question, idle_queue):
    waiting = student.poll(student.submit(question, RIGHT))
    assert (waiting["status"], idle_queue) == ("waiting", [waiting["id"]])


def test_a_fault_in_the_marker_is_no_wrong_answer(student, question, break_marker):
    break_marker(ValueError("a secret"))
    failed = student.poll(student.submit(question, RIGHT))
    assert (failed["status"], failed["score"], failed["steps"]) == ("fault", None, [])
    assert "secret" not in str(failed)


def test_a_hint_and_a_persons_mark_count(student, lecturer, question):
    change(question, hint_percent=25)
    hints.take_hint(Attempt.objects.get(pk=student.open(question)["id"]), "N_Ed", 25)
    reply = student.submit(question, RIGHT)
    hand_marks.mark_open_part(Submission.objects.get(), "holes", [0], "", lecturer.user)
    marked = student.poll(reply)
    assert marked["score"] == 1.5 + 3 + 3
    first, *_, last = ((step["score"], step["by_hand"]) for step in marked["steps"])
    assert (first, last) == ((1.5, False), (3, True))


def test_only_practice_gives_a_new_variant_and_the_old_one_is_then_closed(student, question):
    homework = student.open(question)["id"]
    assert refusal(student.post(f"attempts/{homework}/new-variant"))[0] == 409
    old = student.open(set_tie(question.assignment.course, mode="practice", same_givens=False))
    new, twice = (student.post(f"attempts/{old['id']}/new-variant").json() for _ in range(2))
    assert old["id"] != new["id"] == twice["id"]
    assert old["sheet"]["givens"] != new["sheet"]["givens"]
    assert refusal(student.post(f"attempts/{old['id']}/submissions", {"answers": RIGHT}))[0] == 409


def test_practice_will_not_mark_the_givens_of_unreleased_homework(course, student):
    practice = set_tie(course, mode="practice")
    assert "cannot be checked" in refusal(student.submit(practice, RIGHT))[2]


def test_a_student_is_told_the_rules_that_the_page_states(student, question):
    rules = {"figures": 4, "tolerance": "0.5%", "follow_through_percent": 50}
    change(question, **rules)
    assert "4 or more significant figures" in text_of(Tab(student.user, question).page())
    assert student.open(question)["rules"] == rules


def test_a_step_has_the_clause_that_the_page_cites(course, student):
    question = set_tie(course, TIE.replace("id: N_Ed\n", "id: N_Ed\n    clause: Table 9.9\n"))
    assert "Table 9.9" in text_of(Tab(student.user, question).page())
    assert student.open(question)["sheet"]["parts"][0]["steps"][0]["clause"] == "Table 9.9"


@pytest.mark.parametrize("stale", [{}, {"revision": 0}])
def test_an_older_saved_essay_is_not_marked_in_place_of_the_submitted_one(student, question, stale):
    final = RIGHT | {"holes": "The net section may rupture first."}
    student.save(question, RIGHT | {"holes": "To do"})
    student.poll(student.submit(question, final, **stale))
    change(question, due_at=timezone.now() - timedelta(minutes=1))
    with TestCase.captureOnCommitCallbacks(execute=True):
        expiry.collect()
    [total] = totals([Assignment.objects.get()], [student.user])
    offered = [try_.submission_id for try_ in total.marks[0].to_mark("holes")]
    essays = [Submission.objects.get(pk=pk).answers["holes"] for pk in offered]
    assert essays == [final["holes"], "To do"]

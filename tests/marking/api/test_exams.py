from datetime import timedelta

import pytest
from django.db.models import F
from django.utils import timezone

from marking.assignments.models import Assignment, Attempt, Sitting, Submission
from marking.assignments.setup import releasing
from marking.assignments.work import sittings
from marking.common.throttles import Throttle
from tests.support.classroom import ONE_SLIP, RIGHT, signed_in
from tests.support.courses.api_caller import refusal
from tests.support.courses.exam_hall import set_exam


@pytest.fixture
def exam(course):
    return set_exam(course, access_code="Tie Bar")


@pytest.fixture
def first(exam):
    return exam.questions.first()


def start(student, exam, code="tiebar"):
    return student.post(f"assignments/{exam.pk}/start", {"access_code": code})


def hand_in(student, exam):
    return student.post(f"assignments/{exam.pk}/hand-in")


def pass_time(**length):
    Sitting.objects.update(started_at=F("started_at") - timedelta(**length))


def test_nothing_is_shown_before_the_access_code(student, exam, first):
    listed = student.read(f"assignments/{exam.pk}")
    assert (listed["needs_access_code"], listed["questions"]) == (True, [])
    assert "Tie" not in str([listed, student.read(f"assignments/{exam.pk}/results")])
    assert refusal(start(student, exam, ""))[2] == "Enter the access code."
    assert refusal(start(student, exam, "strut"))[2] == "That is not the access code."
    for reply in (student.get(f"questions/{first.pk}/attempt"), hand_in(student, exam)):
        assert refusal(reply) == (409, "refused", "You have not started this exam.")
    assert Sitting.objects.count() == Attempt.objects.count() == 0

    started = start(student, exam).json()
    assert len(started["questions"]) == 2
    assert start(student, exam).json()["sitting"] == started["sitting"]


def test_wrong_codes_count_with_the_pages(student, exam, monkeypatch):
    monkeypatch.setattr(sittings, "ACCESS_CODES", Throttle("wrong codes", 2, 3600))
    signed_in(student.user).post(f"/exams/{exam.pk}/start/", {"code": "wrong"})
    assert start(student, exam, "wrong").status_code == 409
    assert refusal(start(student, exam))[:2] == (429, "throttled")
    assert not Sitting.objects.exists()


@pytest.mark.parametrize(("rule", "days"), [("opens_at", 1), ("due_at", -1), ("released_at", -1)])
def test_it_cannot_be_started_outside_its_times(student, exam, first, rule, days):
    Assignment.objects.update(**{rule: timezone.now() + timedelta(days=days)})
    assert refusal(start(student, exam))[0] == 409
    assert refusal(student.get(f"questions/{first.pk}/attempt"))[0] == 409


def test_an_answer_cannot_be_tried_on_the_marker(student, exam, first):
    start(student, exam)
    assert "hand it in whole" in refusal(student.submit(first, RIGHT))[2]
    assert not Submission.objects.exists()
    right, wrong = (student.save(first, {"N_Ed": text}).json() for text in ("271.35", "191.35"))
    assert str(right["readings"]).replace("271", "191") == str(wrong["readings"])


def test_time_runs_out_with_extra_time_and_what_was_saved_is_handed_in(student, exam, first):
    student.user.memberships.update(extra_time_percent=25)
    assert start(student, exam).json()["minutes"] == 75
    pass_time(minutes=61)
    attempt, saved = student.open(first), student.save(first, ONE_SLIP).json()
    pass_time(minutes=15)
    late = {"answers": RIGHT, "revision": saved["revision"]}
    assert refusal(student.post(f"attempts/{attempt['id']}/answers", late))[2] == "Your time is up."
    assert refusal(student.get(f"questions/{first.pk}/attempt"))[2] == "Your time is up."
    assert hand_in(student, exam).json()["ending"] == "expired"
    assert Submission.objects.get().answers == ONE_SLIP


def test_marks_are_withheld_from_the_student_but_while_they_are_released(
    student, lecturer, exam, first
):
    def seen_by(caller):
        submission = caller.read(f"submissions/{submission_id}")
        [result] = caller.read(f"assignments/{exam.pk}/results")["items"]
        marks = [submission["score"], result["total"]["score"]]
        return submission["status"], marks, len(submission["steps"]), len(result["questions"])

    start(student, exam)
    student.save(first, ONE_SLIP)
    receipt = hand_in(student, exam).json()
    assert hand_in(student, exam).json() == receipt
    assert receipt["reference"] in signed_in(student.user).get(f"/exams/{exam.pk}/").text
    [submission_id] = receipt["submission_ids"]
    withheld, shown = ("withheld", [None, None], 0, 0), ("marked", [3, 3], 5, 2)
    assert (seen_by(student), seen_by(lecturer)) == (withheld, shown)
    assert student.read(f"assignments/{exam.pk}")["questions"] == []

    releasing.release(exam, lecturer.user)
    assert seen_by(student) == shown
    releasing.withdraw(exam, lecturer.user)
    assert seen_by(student) == withheld

    # The class has its marks, but this student has been given the exam back.
    releasing.release(exam, lecturer.user)
    sittings.reopen(Sitting.objects.get())
    assert seen_by(student) == withheld
    assert student.read(f"assignments/{exam.pk}")["released"] is False

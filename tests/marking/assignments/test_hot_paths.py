"""What a whole hall asks for at once. One more query here is a thousand more in half a minute."""

from datetime import timedelta

import pytest
from django.contrib.sessions.models import Session
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from marking.assignments import tasks, warm_up
from marking.assignments.models import Attempt, Marking, Submission
from marking.assignments.timing import Timetable, timetables
from marking.courses.models import User
from marking.marker.diagnosis.slips import slips_of
from marking.marker.process import jobs
from tests.support.classroom import ONE_SLIP, RIGHT, enrol
from tests.support.courses.exam_hall import Candidate, set_exam

pytestmark = pytest.mark.django_db


@pytest.fixture
def candidate():
    return Candidate(set_exam())


def queries(action):
    with CaptureQueriesContext(connection) as made:
        action()
    return sum("SAVEPOINT" not in query["sql"] for query in made)


def test_the_queries_of_each_request_are_counted(candidate):
    tab = candidate.open(1)
    candidate.open(2).save(RIGHT)
    requests = {
        "question": tab.page,
        "save": lambda: tab.save(ONE_SLIP),
        "clock": candidate.clock,
        "overview": candidate.page,
        "hand in": candidate.hand_in,
        "receipt": candidate.page,
    }
    counts = {name: queries(request) for name, request in requests.items()}
    assert counts == {
        "question": 7,
        "save": 7,
        "clock": 3,
        "overview": 6,
        "hand in": 11,
        "receipt": 7,
    }
    submission = Submission.objects.first()
    assert queries(lambda: tasks.mark_submission(submission.pk)) == 3


def test_the_overview_and_the_receipt_solve_no_variant(candidate, monkeypatch):
    candidate.open().save(RIGHT)
    monkeypatch.delattr(Attempt, "restore")
    assert "Your saved answers" in candidate.page()
    candidate.hand_in()
    assert RIGHT["N_Ed"] in candidate.page()


def test_one_task_marks_a_whole_exam(candidate, monkeypatch, django_capture_on_commit_callbacks):
    sent = []
    monkeypatch.setattr(tasks.mark_submission, "delay", lambda *ids: sent.append(ids))
    for position in (1, 2):
        candidate.open(position).save(RIGHT)
    with django_capture_on_commit_callbacks(execute=True):
        candidate.hand_in()
    [ids] = sent
    tasks.mark_submission(*ids)
    assert list(Marking.objects.values_list("status", flat=True)) == ["marked"] * 2


def test_one_students_times_are_those_that_the_class_list_shows(candidate):
    exam, other = candidate.exam, Candidate(candidate.exam, "other")
    lecturer = enrol(exam.course, "lecturer", "lecturer")
    stranger = User.objects.create_user("stranger")
    candidate.start()
    exam.course.memberships.filter(user=candidate.user).update(extra_time_percent=25)
    for minutes in (30, 10):
        exam.extensions.create(student=candidate.user, extra_minutes=minutes, by=lecturer)
    people = [person.pk for person in (candidate.user, other.user, lecturer, stranger)]
    times = [Timetable.stored(exam.pk, person) for person in people]
    assert times == list(timetables([exam], people).values())
    assert [each.time_limit / timedelta(minutes=1) for each in times] == [60 + 15 + 10, 60, 60, 60]
    assert [Timetable.if_enrolled(exam.pk, person) for person in people] == [*times[:2], None, None]


def test_an_expired_session_or_a_closed_account_saves_nothing(candidate):
    expired, closed = candidate.open(), Candidate(candidate.exam, "closed").open()
    sessions = Session.objects.filter(pk=expired.client.session.session_key)
    sessions.update(expire_date=timezone.now())
    User.objects.filter(username="closed").update(is_active=False)
    for tab in (expired, closed):
        assert (tab.save(RIGHT).status_code, tab.draft()) == (403, {})


@pytest.mark.parametrize("path", ["questions/{}/", "exams/{}/", "attempts/{}/outcome/"])
def test_an_id_too_large_for_the_database_is_not_found(candidate, path):
    assert candidate.client.get("/" + path.format(10**30)).status_code == 404


def test_a_rehearsal_compiles_the_slips_before_the_first_script_comes(candidate, monkeypatch):
    monkeypatch.setattr(warm_up, "_rehearsed", set())
    slips_of.cache_clear()
    assert list(warm_up.warm_up_jobs()) == []
    candidate.open().save(ONE_SLIP)
    assert len([jobs.mark(job) for job in warm_up.warm_up_jobs()]) == 1
    assert list(warm_up.warm_up_jobs()) == []
    before = slips_of.cache_info()
    candidate.hand_in()
    tasks.mark_submission(Submission.objects.get().pk)
    after = slips_of.cache_info()
    assert (after.misses, after.hits > before.hits) == (before.misses, True)


def test_a_result_that_cannot_be_stored_is_a_fault_of_its_own_question_alone(
    candidate, monkeypatch
):
    def mark(job, sound=jobs.mark):
        script = sound(job)
        if job.answers == ONE_SLIP:
            script.steps[0] = script.steps[0]._replace(feedback=None)
        return script

    monkeypatch.setattr(jobs, "mark", mark)
    candidate.open(1).save(ONE_SLIP)
    candidate.open(2).save(RIGHT)
    candidate.hand_in()
    tasks.mark_submission(*Submission.objects.values_list("pk", flat=True))
    markings = Marking.objects.order_by("submission__attempt__question__position")
    found = [(each.status, each.score, each.steps.count()) for each in markings]
    assert found == [("fault", None, 0), ("marked", 5, 4)]

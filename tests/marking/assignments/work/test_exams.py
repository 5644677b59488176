from datetime import timedelta
from uuid import uuid4

import pytest
from django.test import Client
from django.utils import timezone

from checks.errors import InputError
from marking.assignments import tasks
from marking.assignments.models import Assignment, Attempt, Sitting, Submission
from marking.assignments.sweep import sweep
from marking.assignments.work import sittings
from tests.support.classroom import FETCH, ONE_SLIP, RIGHT, enrol, text_of
from tests.support.courses.exam_hall import Candidate, set_exam

pytestmark = pytest.mark.django_db
HOUR = timedelta(hours=1)


@pytest.fixture
def candidate():
    return Candidate(set_exam())


def mark_all():
    for submission in Submission.objects.all():
        tasks.mark_submission(submission.pk)


def extend(candidate, minutes):
    lecturer = enrol(candidate.exam.course, f"lecturer{minutes}", "lecturer")
    candidate.exam.extensions.create(student=candidate.user, extra_minutes=minutes, by=lecturer)


def test_nothing_is_shown_or_drawn_until_the_exam_is_started(candidate):
    candidate.client.get(f"{candidate.url}start/")
    page = candidate.client.get(candidate.exam.questions.first().get_absolute_url(), follow=True)
    assert "2 questions, 16 marks" in page.text
    assert "Tie bar" not in page.text
    assert not Attempt.objects.exists()
    assert not Sitting.objects.exists()


@pytest.mark.parametrize(
    ("rule", "hours", "said"),
    [("opens_at", 1, "not opened yet"), ("due_at", -1, "closed"), ("released_at", -1, "closed")],
)
def test_an_exam_is_started_only_while_it_is_open(rule, hours, said):
    candidate = Candidate(set_exam(**{rule: timezone.now() + hours * HOUR}))
    assert f"This exam has {said}." in candidate.start().text
    assert not Sitting.objects.exists()


def test_the_access_code_forgives_case_and_spaces_and_is_never_shown():
    candidate = Candidate(set_exam(access_code="Blue Girder"))
    assert "girder" not in candidate.page().lower()
    assert "Enter the access code" in candidate.start(" ").text
    assert "not the access code" in candidate.start("blue\x00é").text
    assert not Sitting.objects.exists()
    assert candidate.start(" bluE\xa0gir der ").status_code == 302
    assert Sitting.objects.count() == 1


def test_starting_again_does_not_restart_the_clock(candidate):
    candidate.start()
    candidate.pass_time(minutes=20)
    candidate.start()
    assert candidate.clock()["seconds"] == pytest.approx(2400, abs=30)


def test_the_start_page_gives_the_students_own_limit_and_warns_of_an_early_close():
    candidate = Candidate(set_exam(due_at=timezone.now() + HOUR / 2))
    candidate.user.memberships.update(extra_time_percent=25)
    page = text_of(candidate.page())
    assert "1 hour 15 minutes, which includes 15 minutes of extra time" in page
    assert "less than your full time" in page
    candidate.start()
    assert candidate.clock()["seconds"] == pytest.approx(45 * 60, abs=30)


def test_extra_time_granted_under_way_shows_at_the_next_save(candidate):
    tab = candidate.open()
    assert tab.save({"N_Ed": "1"}).json()["clock"]["seconds"] == pytest.approx(3600, abs=30)
    candidate.user.memberships.update(extra_time_percent=50)
    clock = tab.save({"N_Ed": "2"}).json()["clock"]
    assert clock["seconds"] == pytest.approx(5400, abs=30)
    assert f"Ends {clock['ends']}" in tab.page()


def test_a_plain_form_saves_as_it_moves_on(candidate):
    tab = candidate.open()
    second = candidate.exam.questions.get(position=2)
    assert tab.save({"N_Ed": "1"}, headers={}, then="2").url == second.get_absolute_url()
    assert tab.draft() == {"N_Ed": "1"}
    assert tab.save({"N_Ed": "2"}, headers={}, then="overview").url == candidate.url
    assert tab.save({"N_Ed": "3"}, headers={}, then="//elsewhere").url == tab.url


def test_the_overview_names_what_is_blank_or_unreadable(candidate):
    candidate.open().save({"N_Ed": "lots", "N_Rd": "357.5", "holes": "x"})
    page = text_of(candidate.page())
    assert "3 of 5 steps Cannot be read: step 1 Blank: steps 3 and 4" in page
    assert "2. Tie bar Not opened" in page
    assert Attempt.objects.count() == 1


def test_the_paper_is_handed_in_once_with_a_receipt(candidate):
    candidate.open(1).save(RIGHT | {"holes": "<b>net</b>"})
    candidate.open(2).submit({"N_Rd": "0.3575 MN"}, confirmed="yes")
    candidate.client.get(f"{candidate.url}hand-in/")
    assert not Submission.objects.exists()
    candidate.hand_in()
    first, finished_at = text_of(candidate.page()), candidate.sitting().finished_at
    candidate.hand_in()
    assert (Submission.objects.count(), candidate.sitting().finished_at) == (2, finished_at)
    reference = candidate.client.get(candidate.url).context["reference"]
    assert f"Reference {reference}" in first
    assert "0.3575 MN read as 357.5 kN" in first
    assert "&lt;b&gt;net&lt;/b&gt;" in first


def test_each_question_is_handed_in_with_the_decimal_mark_that_it_was_read_with(candidate):
    first, second = candidate.open(1), candidate.open(2)
    first.save({"N_Ed": "271,350"}, decimal_mark="comma")
    second.save({"N_Ed": "271.350"}, decimal_mark="point")
    candidate.hand_in()
    mark_all()
    assert [each.latest_marking().score for each in Submission.objects.all()] == [2, 2]


def test_a_stale_tab_cannot_hand_in_over_newer_work(candidate):
    stale = candidate.open()
    candidate.open().save(RIGHT)
    refused = stale.submit(ONE_SLIP, headers={}, confirmed="yes", then="overview")
    assert refused.status_code == 409
    assert 'value="191"' in refused.text
    candidate.hand_in()
    assert Submission.objects.get().answers == RIGHT


def test_no_mark_hint_or_solution_reaches_the_student_before_release(candidate):
    tab = candidate.open()
    slip = {"N_Ed": "191", "utilisation": "0.534"}
    secrets = ['class="outcome ', "Follow-through", 'class="total"', "Your mark:", "357.5"]
    secrets += ["different factors", "rupture", " / 8"]

    def leaked():
        urls = [tab.url, f"{tab.url}?try=1", candidate.url, f"{candidate.url}clock/"]
        urls += ["/", candidate.exam.course.get_absolute_url()]
        replies = [tab.client.get(url, follow=True) for url in urls]
        replies += [tab.client.get(tab.url, headers=FETCH, follow=True), tab.poll()]
        for headers in (FETCH, {}):
            for action in ("save", "submit"):
                replies.append(tab.post(action, slip, headers))
                replies.append(tab.post(action, {}, headers, writer=uuid4()))
        return [secret for secret in secrets if any(secret in reply.text for reply in replies)]

    assert leaked() == []
    candidate.hand_in()
    mark_all()
    assert Submission.objects.get().latest_marking().score == 1
    assert leaked() == []
    sittings.reopen(candidate.sitting())
    candidate.exam.release()
    assert leaked() == []
    candidate.hand_in()
    assert set(leaked()) >= set(secrets) - {"different factors"}


def test_a_save_in_the_grace_is_handed_in_and_a_later_one_is_not(candidate, monkeypatch):
    monkeypatch.setattr("marking.assignments.timing.GRACE", timedelta(minutes=5))
    tab = candidate.open()
    candidate.exam.release()
    candidate.pass_time(minutes=61)
    assert tab.save(RIGHT).json()["error"] == ""
    assert "being handed in" in tab.client.get(tab.url, follow=True).text
    assert not Submission.objects.exists()

    candidate.pass_time(minutes=5)
    late = tab.save(ONE_SLIP)
    assert (late.status_code, late.json()["error"]) == (409, "Your time is up.")
    assert "N_Ed 191" in text_of(tab.save(ONE_SLIP, headers={}).text)
    assert candidate.clock()["finished"]
    sitting, submission = candidate.sitting(), Submission.objects.get()
    assert (submission.answers, submission.source, sitting.ending) == (RIGHT, "expiry", "expired")
    assert submission.received_at == sitting.finished_at == sitting.started_at + HOUR


def test_a_save_after_handing_in_changes_nothing(candidate):
    tab = candidate.open()
    tab.save(RIGHT)
    candidate.hand_in()
    assert tab.save(ONE_SLIP).json()["error"] == "Your exam has been handed in."
    assert tab.draft() == RIGHT


def test_the_sweep_hands_in_and_marks_with_the_browser_closed(
    candidate, django_capture_on_commit_callbacks
):
    slower = Candidate(candidate.exam, "slower")
    slower.user.memberships.update(extra_time_percent=25)
    for each in (candidate, slower):
        each.open().save(RIGHT)
        each.pass_time(minutes=70)
    with django_capture_on_commit_callbacks(execute=True):
        sweep()
        sweep()
    assert Submission.objects.get(attempt__student=candidate.user).latest_marking().score == 5
    assert (Submission.objects.count(), slower.sitting().finished_at) == (1, None)


def test_one_failing_sitting_holds_up_no_other_and_is_collected_later(candidate, monkeypatch):
    other, store = Candidate(candidate.exam, "other"), sittings.next_submission
    for each in (candidate, other):
        each.open(1).save(RIGHT)
        each.open(2).save(RIGHT)
        each.pass_time(days=3)

    def failing(latest, question, draft, *rest):
        if draft.attempt.student == candidate.user and question.position == 2:
            raise ZeroDivisionError
        return store(latest, question, draft, *rest)

    with monkeypatch.context() as patch:
        patch.setattr(sittings, "next_submission", failing)
        sweep()
    assert [s.attempt.student for s in Submission.objects.all()] == [other.user] * 2
    sweep()
    assert Submission.objects.count() == 4


def test_an_idle_sweep_is_cheap(candidate, django_assert_num_queries):
    candidate.open().save(RIGHT)
    candidate.hand_in()
    with django_assert_num_queries(3):
        sweep()


def test_an_exam_that_is_given_back_counts_its_next_hand_in_even_if_worse(candidate):
    tab = candidate.open()
    tab.save(RIGHT)
    candidate.pass_time(minutes=65)
    assert "Time ran out" in candidate.page()
    with pytest.raises(InputError, match="more minutes"):
        sittings.reopen(candidate.sitting())
    extend(candidate, 20)
    sittings.reopen(candidate.sitting())
    assert candidate.clock()["seconds"] == pytest.approx(15 * 60, abs=30)
    assert 'value="271.35"' in tab.page()
    tab.save(ONE_SLIP)
    candidate.hand_in()
    mark_all()
    Assignment.objects.get().release()
    assert "Your mark: 3 of 16 so far" in text_of(candidate.page())


def test_answers_sent_with_an_old_token_come_back_and_can_be_saved(candidate):
    tab = candidate.open()
    tab.client = Client(enforce_csrf_checks=True)
    tab.client.force_login(candidate.user)
    reply = tab.save(RIGHT, headers={})
    assert (reply.status_code, tab.draft()) == (403, {})
    assert 'name="answer-N_Ed" value="271.35"' in reply.text
    assert "<form" in reply.text.split("</table>")[1]
    foreign = tab.save(RIGHT, headers={"Sec-Fetch-Site": "cross-site"})
    assert "<form" not in foreign.text.split("</table>")[1]
    tab.save(RIGHT, headers={}, csrfmiddlewaretoken=str(reply.context["csrf_token"]))
    assert tab.draft() == RIGHT

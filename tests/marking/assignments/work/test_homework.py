from datetime import timedelta

import pytest
from django.utils import timezone

from marking.assignments import tasks
from marking.assignments.models import Assignment, Attempt, Draft, HandMark, Submission
from marking.assignments.sweep import sweep
from marking.assignments.work import expiry
from tests.support.classroom import ONE_SLIP, RIGHT, Tab, enrol, set_tie, signed_in, text_of

pytestmark = pytest.mark.django_db
HOUR = timedelta(hours=1)


def open_tab(**rules):
    question = set_tie(**rules)
    return Tab(enrol(question.assignment.course, "student"), question)


def submit(tab, answers, **fields):
    reply = tab.submit(answers, confirmed="yes", **fields)
    tasks.mark_submission(Submission.objects.latest("pk").pk)
    return reply


def fall_due(ago):
    Assignment.objects.update(due_at=timezone.now() - ago)


def test_nothing_is_shown_or_drawn_before_it_opens():
    question = set_tie(opens_at=timezone.now() + HOUR)
    client = signed_in(enrol(question.assignment.course, "student"))
    page = client.get(question.get_absolute_url()).text
    assert "This assignment opens on" in page
    assert "Tie bar" not in page
    assert not Attempt.objects.exists()


def test_putting_the_opening_back_hides_a_question_that_was_opened():
    tab = open_tab()
    Assignment.objects.update(opens_at=timezone.now() + HOUR)
    replies = [tab.save(RIGHT, headers={}), tab.submit(RIGHT, headers={}), tab.poll()]
    assert "flat bar" not in tab.page() + "".join(reply.text for reply in replies)
    assert (tab.draft(), Submission.objects.count()) == ({}, 0)


def test_the_page_says_what_the_next_try_costs_and_then_what_it_cost():
    due = timezone.now() + HOUR
    tab = open_tab(due_at=due, tries=3, retry_percent=10, late_days=2, late_percent=20)
    assert "and loses 20% for each day" in text_of(tab.page())
    assert "This try loses" not in tab.page()
    submit(tab, ONE_SLIP)
    assert "2 tries left · This try loses 10% of the marks that it adds" in text_of(tab.page())
    Submission.objects.update(received_at=timezone.now() - 3 * HOUR)
    fall_due(HOUR)
    assert "1 day late: this try loses 30% of the marks that it adds" in text_of(tab.page())
    submit(tab, RIGHT)
    # 3, and 70% of the 2 that the second try adds.
    page = text_of(tab.page())
    assert "Your mark for this question is 4.4 of 8 so far. Try 2 counts" in page
    assert "it earned 5, less 0.6" in page


def test_a_cost_that_rose_while_the_page_was_open_is_put_to_the_student_first():
    tab = open_tab(due_at=timezone.now() + HOUR, late_days=2, late_percent=20)
    assert 'name="cost" value="0"' in tab.page()
    fall_due(HOUR)
    warning = tab.submit(RIGHT, cost=0, confirmed="yes")
    assert "The cost has changed" in warning.text
    assert 'name="cost" value="20"' in warning.text
    assert not Submission.objects.exists()
    assert tab.submit(RIGHT, cost=20).status_code == 200


def saved_earlier(answers, hours_late):
    """It is now two days late, at 20% a day."""
    tab = open_tab(due_at=timezone.now() + HOUR, late_days=3, late_percent=20)
    tab.save(answers)
    fall_due(30 * HOUR)
    Draft.objects.update(saved_at=Assignment.objects.get().due_at + hours_late * HOUR)
    return tab


def score(tab):
    return tab.client.get(tab.url).context["script"].mark.score


@pytest.mark.parametrize(
    ("hours_late", "said", "cost", "marks"),
    [
        (-1, "this try costs nothing. With a change it is 2 days late and loses 40%", 0, 5),
        (1, "this try loses 20%. With a change it is 2 days late and loses 40%", 20, 4),
        (25, "2 days late: this try loses 40%", 40, 3),
    ],
)
def test_pressing_submit_costs_no_more_than_leaving_saved_answers(hours_late, said, cost, marks):
    tab = saved_earlier(RIGHT, hours_late)
    assert said in text_of(tab.page())
    assert f'name="cost" value="{cost}"' in tab.page()
    submit(tab, RIGHT, cost=cost)
    assert score(tab) == marks
    assert "2 days late: this try loses 40% of the marks that it adds" in text_of(tab.page())


def test_a_page_left_open_past_the_due_time_submits_what_it_saved_at_no_cost():
    tab = saved_earlier(ONE_SLIP, -1)
    assert submit(tab, ONE_SLIP, cost=0).status_code == 200
    assert "The cost has changed" in tab.submit(RIGHT, cost=0).text
    submit(tab, RIGHT, cost=40)
    # 3 on time, and 60% of the 2 that the late try adds.
    assert score(tab) == 4.2


@pytest.mark.parametrize(
    ("saved", "fields"),
    [(ONE_SLIP, {}), (ONE_SLIP, {"base": 99, "sequence": 1}), (RIGHT, {"decimal_mark": "comma"})],
    ids=["changed", "from a stale tab", "read another way"],
)
def test_other_answers_than_those_saved_on_time_are_late(saved, fields):
    tab, before = saved_earlier(saved, -1), timezone.now()
    submit(tab, RIGHT, **fields)
    assert Submission.objects.get().received_at >= before


def test_hints_and_hand_marks_show_beside_their_steps():
    tab = open_tab(hint_percent=25)
    Draft.objects.update(hints=["N_Ed"])
    submit(tab, RIGHT)
    page = text_of(tab.page())
    assert "1.5 of 2, after 0.5 for the hint" in page
    assert "4.5 of 8 marks so far" in page
    assert "Not yet marked: step 5" in page
    for step, score in (("holes", 2), ("N_Rd", 0.5)):
        HandMark.objects.create(
            attempt=tab.attempt, step=step, since=1, score=score, by=tab.attempt.student
        )
    page = text_of(tab.page())
    assert "Marked by hand 2 of 3" in page
    assert "0.5 of 1, set by hand" in page
    assert "6 of 8 marks Correct" in page


def test_a_closed_question_shows_the_try_that_counts_and_leads_to_the_others():
    tab = open_tab(tries=2)
    submit(tab, RIGHT)
    submit(tab, ONE_SLIP)
    assert "3 of 8 marks" in text_of(tab.poll().text)
    counted, other = tab.client.get(tab.url), tab.client.get(f"{tab.url}?try=2")
    assert '"written">271.35<' in counted.text
    assert "Typed but not submitted" not in counted.text
    assert "Try 1: 5 (counts) Try 2: 3" in text_of(counted.text)
    assert '"written">191<' in other.text
    references = [page.context["script"].reference for page in (counted, other)]
    assert references[0] != references[1]
    assert f"Reference {references[1]}" in text_of(other.text)
    for number in ("3", "x", "9" * 30, ""):
        assert tab.client.get(f"{tab.url}?try={number}").status_code == 404


def test_saved_answers_are_submitted_at_the_final_closing_time_dated_when_they_were_saved():
    tab = open_tab(due_at=timezone.now() + HOUR, late_days=1, late_percent=50)
    tab.save(RIGHT)
    saved_at = timezone.now() - 100 * HOUR
    Draft.objects.update(saved_at=saved_at)
    fall_due(HOUR)
    tab.save(RIGHT)
    assert expiry.collect() == 0
    fall_due(26 * HOUR)
    assert [expiry.collect(), expiry.collect()] == [1, 0]
    submission = Submission.objects.get()
    assert (submission.answers, submission.received_at) == (RIGHT, saved_at)
    tasks.mark_submission(submission.pk)
    assert "submitted for you at closing" in tab.page()
    assert score(tab) == 5


def test_a_save_in_the_grace_is_not_late_and_one_after_it_is_refused(monkeypatch):
    monkeypatch.setattr("marking.assignments.timing.GRACE", HOUR)
    tab = open_tab()
    fall_due(HOUR / 2)
    assert "saved just in time" in tab.submit(RIGHT).text
    fall_due(2 * HOUR)
    assert tab.save(ONE_SLIP).status_code == 409
    assert "closing time has passed" in tab.submit(ONE_SLIP, confirmed="yes").text
    tab.page()
    submission = Submission.objects.get()
    assert (submission.answers, submission.received_at) == (RIGHT, Assignment.objects.get().due_at)


def test_the_grace_does_not_reopen_a_question_whose_solution_is_out(monkeypatch):
    monkeypatch.setattr("marking.assignments.timing.GRACE", HOUR)
    tab = open_tab()
    Assignment.objects.get().release()
    fall_due(HOUR / 2)
    assert tab.save(RIGHT).status_code == 409


@pytest.mark.parametrize(
    ("tries", "saved", "submissions"),
    [(2, RIGHT, 2), (1, RIGHT, 1), (2, ONE_SLIP | {"N_Ed": " 191 "}, 1), (2, {"N_Ed": " "}, 1)],
    ids=["new work", "no try left", "the same work", "cleared"],
)
def test_a_release_collects_only_new_work_with_a_try_left(tries, saved, submissions):
    tab = open_tab(tries=tries)
    submit(tab, ONE_SLIP)
    tab.save(saved)
    Assignment.objects.get().release()
    sweep()
    assert Submission.objects.count() == submissions
    assert not Draft.objects.get().to_collect


def test_an_extension_after_collection_reopens_it_and_it_is_collected_again():
    tab = open_tab()
    tab.save(ONE_SLIP)
    fall_due(2 * HOUR)
    expiry.collect()
    student, assignment = tab.attempt.student, Assignment.objects.get()
    assignment.extensions.create(student=student, due_at=timezone.now() + HOUR, by=student)
    assignment.release()
    assert "with your extension" in tab.page()
    assert tab.save(RIGHT).status_code == 200
    assert expiry.collect() == 0
    assignment.extensions.update(due_at=timezone.now() - HOUR)
    assert expiry.collect() == 1
    assert tab.attempt.latest_submission().answers == RIGHT


def test_practice_checks_without_a_warning_a_limit_or_blank_outcomes():
    tab = open_tab(mode="practice", tries=1, due_at=timezone.now() - HOUR)
    assert ">Check all</button>" in tab.page()
    for answer in ("191", "271.35"):
        assert tab.submit({"N_Ed": answer}).status_code == 200
    tasks.mark_submission(Submission.objects.get(number=2).pk)
    page = tab.page()
    assert "2 of 5 marks so far Correct 1 Not yet checked 3" in text_of(page)
    assert "blank" not in text_of(page).lower()
    assert "357.5" not in page
    Draft.objects.update(solution_seen=True)
    assert "357.5" in tab.page()


def test_a_stale_plain_form_can_choose_to_keep_its_own_answers():
    stale = open_tab()
    Tab(stale.attempt.student, stale.attempt.question).save({"N_Ed": "other", "N_Rd": "1"})
    refused = stale.save({"N_Ed": "mine"}, headers={})
    assert 'name="overwrite" value="1"' in refused.text
    assert "would replace 2 of them" in refused.text
    assert stale.save({"N_Ed": "mine"}, headers={}, overwrite=1).status_code == 302
    assert stale.draft() == {"N_Ed": "mine"}
    assert "Your answers are saved." in stale.page()


def test_a_run_of_blank_steps_is_written_as_a_range():
    assert "Blank: steps 2–5 ." in text_of(open_tab().submit({"N_Ed": "1"}).text)

import pytest
from django.db import connection
from kombu.exceptions import OperationalError as BrokerError

from marking.assignments import tasks
from marking.assignments.models import Submission
from tests.support.classroom import ONE_SLIP, RIGHT, TIE, Tab, set_tie, text_of


def outcomes(submission):
    return {r.step: (r.outcome, r.score) for r in submission.latest_marking().steps.all()}


def test_a_submission_is_marked_step_by_step(tab):
    tab.submit(ONE_SLIP)
    assert outcomes(tab.attempt.submissions.get()) == {
        "N_Ed": ("incorrect", 0),
        "N_Rd": ("correct", 1),
        "utilisation": ("follow_through", 1),
        "adequate": ("correct", 1),
    }
    shown = text_of(tab.poll().text)
    assert "3 of 8 marks so far" in shown
    assert "Not yet marked: step 5" in shown


def test_the_assignment_sets_the_share_for_follow_through(course, student):
    tab = Tab(student, set_tie(course, follow_through_percent=50))
    tab.submit(ONE_SLIP)
    assert outcomes(tab.attempt.submissions.get())["utilisation"] == ("follow_through", 0.5)
    assert "Marks were lost at steps 1 and 3" in text_of(tab.poll().text)


def test_no_follow_through_is_promised_where_it_earns_nothing(course, student, tab):
    assert "If you slip, carry on" in tab.page()
    assert "If you slip" not in Tab(student, set_tie(course, follow_through_percent=0)).page()


def test_why_an_answer_cannot_be_read_is_said_once(tab):
    tab.submit(RIGHT | {"N_Ed": "1,234"}, confirmed="yes")
    assert tab.page().count("could mean") == 1


def test_a_submission_is_read_with_its_own_decimal_mark(tab, idle_queue):
    tab.submit(RIGHT | {"N_Ed": "271,350"}, decimal_mark="comma")
    tab.save(RIGHT, decimal_mark="point")
    tasks.mark_submission(*idle_queue)
    assert outcomes(tab.attempt.submissions.get())["N_Ed"] == ("correct", 2)


def test_blanks_and_unreadable_answers_bring_a_warning_that_costs_no_try(tab):
    answers = RIGHT | {"N_Ed": "lots", "N_Rd": " ", "adequate": ""}
    warning = text_of(tab.submit(answers).text)
    assert "Cannot be read as an answer: step 1" in warning
    assert "Blank: steps 2 and 4" in warning
    assert not Submission.objects.exists()
    tab.submit(answers, confirmed="yes")
    assert outcomes(Submission.objects.get())["N_Ed"] == ("unreadable", 0)


def test_the_same_answers_twice_use_one_try(tab):
    tab.submit(RIGHT)
    assert "no try was used" in tab.submit(RIGHT).text
    assert Submission.objects.count() == 1


def test_a_submission_is_committed_before_it_is_queued(tab, monkeypatch):
    seen = []
    monkeypatch.setattr(
        tasks.mark_submission, "delay", lambda _: seen.append(connection.in_atomic_block)
    )
    tab.submit(RIGHT)
    assert seen == [False]


def test_a_broker_that_is_down_does_not_fail_the_submission(tab, monkeypatch):
    def refuse(_):
        raise BrokerError("connection refused")

    monkeypatch.setattr(tasks.mark_submission, "delay", refuse)
    assert "Submitted, and being marked" in tab.submit(RIGHT).text
    assert Submission.objects.get().answers == RIGHT
    assert tab.poll().status_code == 204


def test_tries_run_out(course, student):
    tab = Tab(student, set_tie(course, tries=1))
    tab.submit(ONE_SLIP)
    assert "Not submitted. You have no tries left" in tab.submit(RIGHT).text
    assert Submission.objects.count() == 1
    page = tab.page()
    assert 'name="answer-' not in page
    assert "Typed but not submitted: 271.35" in page


def test_release_closes_the_question(tab, question):
    question.assignment.release()
    assert "solutions have been released" in tab.submit(RIGHT).text
    assert not Submission.objects.exists()


def test_the_best_try_counts_when_a_later_one_is_worse(tab):
    tab.submit(RIGHT)
    tab.submit(ONE_SLIP)
    page = text_of(tab.page())
    assert "3 of 8 marks" in page
    assert "Your mark for this question is 5 of 8 so far. Try 1 counts" in page
    assert "5 / 8" in text_of(tab.client.get("/").text)


def test_an_outcome_is_withdrawn_from_an_answer_that_has_been_edited(tab):
    tab.submit(RIGHT)
    tab.save(RIGHT | {"N_Rd": "1"})
    page = tab.page()
    assert 'id="outcome-N_Rd" class="marked edited"' in page
    assert 'id="outcome-N_Ed" class="marked"' in page


def test_a_long_number_is_stored_whole_and_is_unreadable(tab):
    tab.submit(RIGHT | {"N_Ed": "1" * 5000}, confirmed="yes")
    assert Submission.objects.get().answers["N_Ed"] == "1" * 5000
    assert outcomes(Submission.objects.get())["N_Ed"] == ("unreadable", 0)


def test_too_long_an_answer_comes_back_on_the_page(tab):
    page = tab.submit(RIGHT | {"holes": "x" * 20_001}, headers={}, confirmed="yes").text
    assert "Not submitted. An answer is longer than 20,000 characters" in page
    assert "x" * 20_001 in page
    assert not Submission.objects.exists()


@pytest.mark.parametrize("action", ["save", "submit"])
def test_answers_sent_after_signing_out_are_shown_back(tab, action):
    tab.client.logout()
    reply = tab.post(action, RIGHT, headers={})
    assert reply.status_code == 403
    assert "N_Ed 271.35" in text_of(reply.text)


def test_typed_text_stays_text(tab, lecturer, question):
    markup = '"></textarea><b id=typed>'
    tab.submit(dict.fromkeys(RIGHT, markup), confirmed="yes")
    pages = [tab.page(), tab.poll().text, lecturer.get(tab.attempt.get_absolute_url()).text]
    question.assignment.release()
    for page in [*pages, tab.page()]:
        assert "&lt;b id=typed&gt;" in page
        assert "<b id=typed>" not in page


def test_a_submission_cannot_be_changed(tab):
    tab.submit(RIGHT)
    with pytest.raises(TypeError, match="cannot be changed"):
        Submission.objects.get().save()


def test_a_script_shows_a_choice_in_its_own_case(course, student, lecturer):
    curve = """  - {id: curve, choice: '"b" if t > 5[mm] else "c"', options: [b, c]}\n"""
    tab = Tab(student, set_tie(course, text=TIE + curve))
    tab.submit(RIGHT | {"curve": "b"})
    page = lecturer.get(tab.attempt.get_absolute_url()).text
    assert '"written">b<' in page
    assert '"written">Yes<' in page


def test_an_assignment_s_marking_rules_are_shown_and_applied(student, course):
    rules = {"tolerance": "5%", "figures": 4, "unit_slip_percent": 50}
    tab = Tab(student, set_tie(course, **rules))
    assert "4 or more significant figures (fewer earn no mark)" in text_of(tab.page())
    assert "The tolerance is 5%" in text_of(tab.page())
    tab.submit({"N_Ed": "271350", "N_Rd": "370.0", "utilisation": "0.759"}, confirmed="yes")
    results = tab.attempt.latest_submission().latest_marking().steps.all()
    assert [(r.step, r.score, r.slip) for r in results.order_by("id")[:3]] == [
        ("N_Ed", 1, "power_of_ten"),
        ("N_Rd", 1, ""),
        ("utilisation", 0, "too_few_figures"),
    ]

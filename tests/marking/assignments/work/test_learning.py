"""Hints, practice and progress, through the question page."""

from datetime import timedelta

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from marking.assignments import tasks
from marking.assignments.models import Assignment, Attempt, Draft, Submission
from marking.assignments.pages.progress import progress
from marking.assignments.scores.totals import totals
from marking.assignments.views import hints_and_practice
from marking.assignments.work import sittings
from marking.assignments.work.withholding import reserved_givens
from tests.support.classroom import (
    ONE_SLIP,
    RIGHT,
    THREE_VARIANTS,
    TIE,
    Tab,
    enrol,
    set_tie,
    signed_in,
    text_of,
)

HINT = "The two loads take different factors."


class Page(Tab):
    """Of whichever round is the last."""

    def __init__(self, student, question):
        self.student, self.question = student, question
        self.client, self.url = signed_in(student), question.get_absolute_url()
        self.page()
        self.attempt = Attempt.objects.filter(student=student, question=question).latest("round")
        self.fields = {"writer": "0" * 32, "base": self.attempt.draft.revision}
        self.fields["decimal_mark"], self.sequence = "point", 0

    def hint(self, answers, percent=25, step="N_Ed", **fields):
        self.sequence += 1
        data = self.fields | {"sequence": self.sequence, "step": step}
        data |= {f"answer-{name}": text for name, text in answers.items()}
        return self.client.post(
            f"/attempts/{self.attempt.pk}/hint/?percent={percent}", data, **fields
        )

    def check(self, step, answers):
        reply = self.post("check", answers, step=step)
        mark_all()
        return reply

    def draw(self):
        self.post("new-variant", {}, headers={})
        return Page(self.student, self.question)


def mark_all():
    for submission in Submission.objects.filter(markings__status="waiting"):
        tasks.mark_submission(submission.pk)


def opened(course=None, **rules):
    question = set_tie(course, **rules)
    course = question.assignment.course
    return Page(course.students().first() or enrol(course, "student"), question)


@pytest.fixture
def homework(db):
    return opened(hint_percent=25)


@pytest.fixture
def practice(db):
    return opened(mode="practice")


def test_a_costly_hint_is_not_in_the_page_until_it_is_taken(homework):
    assert HINT not in homework.page()
    assert "Take the hint, for 25% of this step’s 2&nbsp;marks" in homework.page()
    for _ in range(2):
        assert homework.hint({"N_Rd": "357.5"}).url == f"{homework.url}#step-N_Ed"
    assert HINT in homework.page()
    assert (Draft.objects.get().hints, homework.draft()) == (["N_Ed"], {"N_Rd": "357.5"})

    homework.submit(RIGHT)
    mark_all()
    assert totals([homework.question.assignment], [homework.student])[0].score == 4.5


@pytest.mark.parametrize(
    "asked", [{"percent": 10}, {"percent": "x"}, {"step": "N_Rd"}, {"step": "\0"}]
)
def test_a_refused_hint_costs_nothing_and_keeps_the_answers(homework, asked):
    reply = homework.hint({"N_Rd": "1"}, **asked)
    assert (reply.status_code, HINT in reply.text) == (409, False)
    assert (Draft.objects.get().hints, homework.draft()) == ([], {"N_Rd": "1"})


def test_a_closed_question_gives_no_hint_until_it_is_released(homework):
    Assignment.objects.update(due_at=timezone.now() - timedelta(hours=1))
    assert homework.hint({}).status_code == 409
    assert HINT not in homework.page()
    homework.question.assignment.release()
    assert HINT in homework.page()


@pytest.mark.parametrize("rules", [{}, {"mode": "practice", "hint_percent": 25}])
def test_a_free_hint_is_simply_there(db, rules):
    page = opened(**rules).page()
    assert (HINT in page, "Take the hint" in page) == (True, False)


def test_an_exam_gives_no_hint_check_solution_or_new_variant(db):
    question = set_tie(mode="exam", minutes=60)
    student = enrol(question.assignment.course, "student")
    sittings.start(question.assignment, student, "")
    exam = Page(student, question)
    replies = [
        exam.post(to, RIGHT, step="N_Ed") for to in ("hint", "check", "solution", "new-variant")
    ]
    replies.append(exam.post("detach", RIGHT, step="holes"))
    assert [reply.status_code for reply in replies] == [409, 409, 409, 409, 200]
    assert not any(HINT in text for text in (exam.page(), *(reply.text for reply in replies)))
    assert (Attempt.objects.count(), Submission.objects.count()) == (1, 0)


@pytest.mark.parametrize("action", ["check", "solution", "new-variant"])
def test_homework_cannot_be_practised(homework, action):
    assert homework.post(action, RIGHT, step="N_Ed").status_code == 409
    assert (Submission.objects.count(), Draft.objects.get().solution_seen) == (0, False)


def test_a_check_marks_the_step_and_leaves_the_blank_ones_alone(practice):
    practice.check("N_Ed", {"N_Ed": "191"})
    practice.check("N_Ed", {"N_Ed": "191"})
    page = text_of(practice.page())
    assert "Incorrect 0 of 2" in page
    assert "Blank 0 of" not in page
    assert Submission.objects.count() == 1


def test_a_check_without_scripts_returns_to_its_step(practice, monkeypatch):
    monkeypatch.setattr(hints_and_practice.time, "sleep", lambda _: mark_all())
    reply = practice.post("check", {"N_Rd": "357.5"}, headers={}, step="N_Rd")
    assert reply.url == f"{practice.url}#step-N_Rd"
    assert "Correct 1 of 1" in text_of(practice.page())


def test_a_blank_or_unreadable_answer_is_not_submitted(practice):
    assert "Answer the step first" in practice.check("N_Ed", {"N_Rd": "1"}).text
    practice.check("N_Ed", {"N_Ed": "1,234"})
    assert 'class="reading bad"' in practice.page()
    assert not Submission.objects.exists()


def test_the_solution_shows_only_once_asked_for_and_only_for_that_variant(practice):
    assert "The net section may rupture" not in practice.page()
    practice.post("solution", {"N_Rd": "300"}, headers={})
    assert "The net section may rupture" in practice.page()
    assert "357.5" in practice.page()
    assert practice.draft() == {"N_Rd": "300"}
    assert "The net section may rupture" not in practice.draw().page()


def test_a_double_click_draws_one_variant_and_a_stale_tab_is_led_to_it(practice):
    practice.draw()
    fresh = practice.draw()
    assert (fresh.attempt.round, fresh.draft()) == (2, {})
    assert fresh.attempt.variant.givens != practice.attempt.variant.givens

    reply = practice.post("check", RIGHT, headers={}, step="N_Ed")
    assert "You have drawn a new variant" in practice.client.get(reply.url).text
    assert "You have drawn a new variant" in practice.submit(RIGHT).text
    assert (Submission.objects.count(), fresh.draft()) == (0, {})


@pytest.mark.parametrize("mode", ["homework", "exam"])
def test_practice_withholds_the_givens_of_work_that_counts_until_release(practice, mode):
    course = practice.question.assignment.course
    counting = set_tie(course, TIE.replace("Tie bar", "A copy"), mode=mode).assignment
    assert "cannot be checked or solved" in practice.page()
    for action in ("check", "submit", "solution"):
        assert practice.post(action, RIGHT, step="N_Ed").status_code == 409
    assert not Submission.objects.exists()
    assert "357.5 kN" not in text_of(practice.post("solution", {}, headers={}).text)
    counting.release()
    assert practice.post("solution", {}).status_code == 200


def test_practice_never_draws_the_students_own_homework(db):
    homework = opened(text=THREE_VARIANTS, same_givens=False)
    page = opened(homework.question.assignment.course, text=THREE_VARIANTS, mode="practice")
    drawn = {(page := page.draw()).attempt.variant.givens["b"] for _ in range(4)}
    assert drawn == {"120 mm", "130 mm", "140 mm"} - {homework.attempt.variant.givens["b"]}


def test_another_students_homework_withholds_nothing(db):
    question = set_tie(text=THREE_VARIANTS, same_givens=False)
    course = question.assignment.course
    page = opened(course, text=THREE_VARIANTS, mode="practice")
    for name in ("one", "two", "three"):
        Page(enrol(course, name), question)
    Page(page.student, question)
    mine = Attempt.objects.get(student=page.student, question=question).variant.givens
    assert reserved_givens(page.attempt) == [mine]


def unfactored(page):
    return f"{float(page.attempt.variant.givens['G_k'].split()[0]) + 90:g}"


def factored(page):
    return f"{1.35 * float(page.attempt.variant.givens['G_k'].split()[0]) + 135:g}"


def record_of(page):
    (record,) = progress(page.question.assignment, page.student)
    return record


def test_progress_counts_first_answers_given_before_the_solution(practice):
    practice.check("N_Ed", ONE_SLIP)
    practice.check("N_Ed", RIGHT)
    second = practice.draw()
    second.check("N_Ed", {"N_Ed": factored(second) + "e3"})
    second.post("solution", {})
    second.check("N_Rd", {"N_Rd": "1"})
    third = second.draw()
    third.check("N_Ed", {"N_Ed": factored(third) + "e3"})

    record = record_of(third)
    counts = {step.step.id: (len(step.missed), len(step.firsts)) for step in record.steps}
    assert counts == {"N_Ed": (3, 3), "N_Rd": (0, 1), "utilisation": (0, 1), "adequate": (0, 1)}
    page = text_of(third.client.get(f"/practice/{third.question.assignment_id}/progress/").text)
    assert "3 variants · 1 step to work on · 3 going well" in page
    assert "Missed 3 of 3" in page
    assert "(twice)" in page
    assert "out by a power of ten" in page


def test_a_step_leaves_the_list_once_it_is_right_twice_running(practice):
    practice.check("N_Ed", {"N_Ed": unfactored(practice)})
    listed, page = [], practice
    for _ in range(2):
        page = page.draw()
        page.check("N_Ed", {"N_Ed": factored(page)})
        listed.append(len(record_of(page).to_work_on))
    assert listed == [1, 0]


def test_progress_is_the_students_own_and_makes_a_fixed_number_of_queries(practice):
    assignment = practice.question.assignment
    url, counts, page = f"/practice/{assignment.pk}/progress/", [], practice
    for _ in range(3):
        page.check("N_Ed", {"N_Ed": unfactored(page)})
        with CaptureQueriesContext(connection) as queries:
            assert "Missed" in page.client.get(url).text
        counts.append(len(queries))
        page = page.draw()
    assert len(set(counts)) == 1
    other = signed_in(enrol(assignment.course, "other"))
    assert "not checked a step" in other.get(url).text
    assert signed_in(enrol(set_tie().assignment.course, "outsider")).get(url).status_code == 404

import re

from tests.support.classroom import ONE_SLIP, RIGHT
from tests.support.problems.typeset import words


def own_lines(page):
    pattern = r'<div class="own">\s*<p class="tag">(.*?)</p>\s*(.*)'
    return [(who, words(html).splitlines()[0]) for who, html in re.findall(pattern, page)]


def release(lecturer, question):
    lecturer.post(f"{question.assignment.get_absolute_url()}release/")
    question.assignment.refresh_from_db()
    assert question.assignment.released


def test_a_carried_slip_is_worked_beside_the_key_after_release(tab, lecturer, question):
    tab.submit(ONE_SLIP)
    assert own_lines(tab.page()) == []
    release(lecturer, question)
    line = "utilisation=NEdNRd=191357.5=0.5343"
    assert own_lines(tab.page()) == [("With your own earlier answers", line)]
    script = lecturer.get(tab.attempt.get_absolute_url()).text
    assert own_lines(script) == [("With the student’s own earlier answers", line)]


def test_a_slip_that_was_not_carried_has_no_working_of_its_own(tab, lecturer, question):
    tab.submit(RIGHT | {"N_Ed": "217.35"})
    release(lecturer, question)
    assert 'class="solution"' in tab.page()
    assert own_lines(tab.page()) == []

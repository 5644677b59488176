import re
from html import unescape
from math import sqrt

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from marking.assignments.tasks import mark_submission
from marking.assignments.work.attempts import open_attempt
from marking.assignments.work.submissions import store_submission
from marking.gradebook import hand_marks
from marking.gradebook.insight.cohort import Cohort
from marking.gradebook.insight.statistics import Distribution, ItemStatistics, percent
from marking.gradebook.insight.steps import step_insights
from tests.support.classroom import RIGHT, enrol, set_tie, signed_in, text_of

pytestmark = pytest.mark.django_db

FULL = {step: text for step, text in RIGHT.items() if step != "holes"}
# 1.5 × 101 + 1.35 × 90 = 273 is within tolerance, so leave 1.35 out: 101 + 135 = 236; / 357.5.
NO_FACTOR = FULL | {"N_Ed": "236", "utilisation": "0.660"}
UNREADABLE = {"N_Ed": "lots", "N_Rd": "357.5"}
NO_FACTOR_WORDS = "the factor 1.35 was left out"


def hand_in(question, name, *tries):
    attempt = open_attempt(question, enrol(question.assignment.course, name))
    for answers in tries:
        submission = store_submission(attempt, answers, "point")[0]
        mark_submission(submission.pk)
    return submission


@pytest.fixture
def tie():
    question = set_tie()
    question.staff = enrol(question.assignment.course, "assistant", "assistant")
    question.url = f"/assignments/{question.assignment_id}/insight/"
    return question


def test_a_distribution_by_hand():
    spread = Distribution.of([2, 4, 4, 4, 5, 5, 7, 9], 10)
    assert (spread.mean, spread.median, spread.deviation) == (5, 4.5, 2)
    assert [band.students for band in spread.bands] == [0, 0, 1, 0, 3, 2, 0, 1, 0, 1]
    edges = Distribution.of([0, 0.21, 0.7], 0.7)
    assert [band.students for band in edges.bands] == [1, 0, 0, 1, 0, 0, 0, 0, 0, 1]
    assert Distribution.of([], 10) is None


def test_a_share_is_none_or_all_only_when_it_is():
    assert [percent(n, 1000) for n in (0, 1, 125, 999, 1000)] == [0, 1, 13, 99, 100]


def test_discrimination_leaves_the_item_out_of_the_total():
    # A 2 × 2 table of 8, 2, 4, 6: φ = (8·6 − 2·4) / √(10·10·12·8).
    marks, rest = [2] * 10 + [0] * 10, [5] * 8 + [1] * 2 + [5] * 4 + [1] * 6
    totals = [mark + other for mark, other in zip(marks, rest, strict=True)]
    assert ItemStatistics.of(marks, totals, 2) == (50, round(40 / sqrt(9600), 2))
    assert ItemStatistics.of(marks[1:], totals[1:], 2) == (47, None)
    assert ItemStatistics.of(marks[:9], totals[:9], 2) == (None, None)
    assert ItemStatistics.of([2] * 20, totals, 2) == (100, None)
    assert ItemStatistics.of(marks, [mark + 0.1 for mark in marks], 2) == (50, None)


def test_shares_and_slips_are_of_the_try_that_counts_and_lead_to_their_scripts(tie):
    hand_in(tie, "improved", NO_FACTOR, FULL)
    hand_in(tie, "worsened", FULL, NO_FACTOR)
    hand_in(tie, "slip-one", NO_FACTOR)
    hand_in(tie, "<b>slip-two", NO_FACTOR)
    hand_in(tie, "unreadable", UNREADABLE)
    enrol(tie.assignment.course, "absent")
    client = signed_in(tie.staff)
    page = client.get(tie.url).text
    text = text_of(page)
    assert f"40% correct 40% wrong 20% blank or unreadable 40%: {NO_FACTOR_WORDS}" in text
    # The totals are 5, 5, 3, 3 and 1: the squares of their deviations add up to 11.2.
    assert "5 of 6 students, out of 8" in text
    assert "Mean 3.4 Median 3 Standard deviation 1.5 Range 1 to 5" in text

    def scripts(page, words):
        url = unescape(re.search(rf'href="([^"]*)">(?:<b>)?{words}', page)[1])
        found = re.findall(r'/try/(\d)/#step-\w+">(.*?)</a>', client.get(url).text)
        return {name: int(number) for number, name in found}

    assert scripts(page, "40% correct") == {"improved": 2, "worsened": 1}
    assert scripts(page, "40%:") == {"slip-one": 1, "&lt;b&gt;slip-two": 1}
    assert scripts(page, "20% blank") == {"unreadable": 1}
    steps = client.get(f"{tie.url}{tie.pk}/").text
    assert scripts(steps, "40% followed through").keys() == scripts(page, "40% wrong").keys()


def test_the_steps_most_often_wrong_come_first(tie):
    hand_in(tie, "one", FULL | {"N_Rd": "900"})
    hand_in(tie, "two", NO_FACTOR | {"N_Rd": "900", "utilisation": "0.262"})
    client = signed_in(tie.staff)

    def order(query):
        return re.findall(r"<h3>(\d)\.", client.get(f"{tie.url}{tie.pk}/{query}").text)

    assert order("") == list("21345")
    assert order("?order=question") == list("12345")


def test_facility_counts_overrides_and_leaves_out_unmarked_open_parts(tie):
    for n in range(7):
        hand_in(tie, f"full-{n}", FULL)
    slipped = [hand_in(tie, f"slip-{n}", NO_FACTOR | {"holes": "x"}) for n in range(4)]
    hand_marks.override(slipped[0], "N_Ed", 1, "Method shown", tie.staff)
    for submission in slipped[:3]:
        hand_marks.mark_open_part(submission, "holes", [0], "", tie.staff)
    cohort = Cohort.of(tie.assignment)
    steps = step_insights(cohort.questions[0], cohort.scripts(tie))
    # N_Ed has 7 × 2 + 1 = 15 of 22 marks, and the open part 3 × 3 = 9 of 30.
    assert [step.item.facility for step in steps] == [68, 100, 100, 100, 30]
    assert [step.scripts for step in steps] == [11, 11, 11, 11, 10]


def test_the_queries_do_not_grow_with_the_class_and_the_scripts_are_paged(tie, monkeypatch):
    monkeypatch.setattr("marking.common.paging.PAGE_SIZE", 4)
    client, step = signed_in(tie.staff), f"{tie.url}{tie.pk}/N_Ed/"

    def queries():
        with CaptureQueriesContext(connection) as made:
            for url in (tie.url, f"{tie.url}flags/", f"{tie.url}{tie.pk}/", step):
                assert client.get(url).status_code == 200
        return len(made)

    hand_in(tie, "first", NO_FACTOR)
    few = queries()
    for n in range(5):
        hand_in(tie, f"more-{n}", FULL, NO_FACTOR)
    assert queries() == few
    assert [client.get(step, {"page": n}).text.count("#step-N_Ed") for n in (1, 2)] == [4, 2]


def test_an_empty_class_and_odd_addresses(tie):
    client, step = signed_in(tie.staff), f"{tie.url}{tie.pk}/N_Ed/"
    assert "Nothing is marked yet" in client.get(tie.url).text
    assert "No script of this question" in client.get(f"{tie.url}{tie.pk}/").text
    assert "same givens in question 1" in client.get(f"{tie.url}flags/").text
    hand_in(tie, "one", NO_FACTOR)
    assert "0 of 1 script have that slip" in client.get(step, {"slip": "\0"}).text
    elsewhere = set_tie()
    for url in (f"{step}?share=x", f"{tie.url}{tie.pk}/%00/", f"{tie.url}{elsewhere.pk}/"):
        assert client.get(url).status_code == 404


def test_only_the_courses_staff_see_insight(tie):
    student = enrol(tie.assignment.course, "student")
    other = enrol(set_tie().assignment.course, "other", "lecturer")
    for client in map(signed_in, (student, other)):
        for path in ("", "flags/", f"{tie.pk}/", f"{tie.pk}/N_Ed/"):
            assert client.get(tie.url + path).status_code == 404

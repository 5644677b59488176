from random import Random

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from marking.assignments.models import Attempt, HandMark, Marking
from marking.demo.storing import Work, enrol_simulated, store
from marking.demo.students import work
from marking.gradebook.insight.cohort import Cohort
from marking.gradebook.insight.flags import flags
from problems.variants import make_variant
from tests.benchmarks.flags import Class
from tests.support.classroom import enrol, set_tie, signed_in, text_of

LOADS = """
format: 1
title: Four loads
statement: The loads are {A}, {B}, {C} and {D}.
givens:
  A: {from: 100 kN, to: 999 kN, by: 1 kN, default: 100 kN}
  B: {from: 100 kN, to: 999 kN, by: 1 kN, default: 100 kN}
  C: {from: 100 kN, to: 999 kN, by: 1 kN, default: 100 kN}
  D: {from: 100 kN, to: 999 kN, by: 1 kN, default: 100 kN}
steps:
  - {id: P, formula: 2*A, unit: kN}
  - {id: Q, formula: 2*B, unit: kN}
  - {id: R, formula: 2*C, unit: kN}
  - {id: S, formula: P + Q + R, unit: kN}
  - {id: T, formula: 3*D, unit: kN}
  - {id: U, formula: 5*D, unit: kN}
  - {id: V, formula: 7*D, unit: kN}
  - {id: W, formula: 9*D, unit: kN}
"""
OWN, OTHER = (211, 307, 419, 523), (683, 751, 947, 839)
THEIR_FIRST = {"P": "1366", "Q": "1502", "R": "1894", "S": "4762"}
THEIR_LAST = {"T": "2517", "U": "4195", "V": "5873", "W": "7551"}


def hand_in(*scripts, same_givens=False):
    """Each script is its loads and its answers."""
    question = set_tie(text=LOADS, same_givens=same_givens)
    works = []
    students = enrol_simulated(question.assignment.course, len(scripts))
    for student, (loads, answers) in zip(students, scripts, strict=True):
        givens = {name: f"{load} kN" for name, load in zip("ABCD", loads, strict=True)}
        variant = make_variant(question.problem, None, givens)
        works.append(Work(student, variant, [(answers, timezone.now())]))
    store(question, works)
    return question.assignment


def test_a_flag_shows_its_evidence_and_changes_no_mark(db):
    assignment = hand_in((OWN, THEIR_FIRST), (OTHER, THEIR_FIRST))
    scores = list(Marking.objects.values_list("score"))
    client = signed_in(enrol(assignment.course, "assistant", "assistant"))
    page = client.get(f"/assignments/{assignment.pk}/insight/flags/").text
    assert page.count('class="flag"') == 1
    text = text_of(page).replace("\N{NO-BREAK SPACE}", " ").replace(" ", "")
    assert "(separateevidence)1366422kN1366kN" in text
    assert "S47621874kN4762kN" in text
    copier, source = Attempt.objects.order_by("id")
    assert f'href="/scripts/{copier.pk}/try/1/">the script of Simulated student 1' in page
    assert f'href="/scripts/{source.pk}/">the variant of Simulated student 2' in page
    assert list(Marking.objects.values_list("score")) == scores
    assert not HandMark.objects.exists()


@pytest.mark.parametrize(
    "answers",
    [
        pytest.param(THEIR_LAST, id="one misread given"),
        pytest.param(THEIR_LAST | {"P": "1366"}, id="two misread givens"),
        pytest.param(THEIR_FIRST | {"R": "838", "S": "3706"}, id="two slips and follow-through"),
    ],
)
def test_what_honest_errors_explain_is_not_flagged(db, answers):
    assert flags(Cohort.of(hand_in((OWN, answers), (OTHER, THEIR_FIRST)))) == []


def test_nothing_is_flagged_where_the_givens_are_shared(db):
    scripts = (OWN, THEIR_FIRST), (OTHER, THEIR_FIRST)
    assert flags(Cohort.of(hand_in(*scripts, same_givens=True))) == []


def test_a_students_own_earlier_variant_is_nobody_elses(db):
    assignment = hand_in((OWN, THEIR_FIRST), (OTHER, THEIR_FIRST))
    later, earlier = Attempt.objects.order_by("id")
    Attempt.objects.filter(pk=earlier.pk).update(student=later.student, round=0)
    assert flags(Cohort.of(assignment)) == []


@pytest.mark.parametrize("copiers", [1, 4])
def test_flags_take_the_same_queries_however_many_there_are(db, copiers):
    scripts = [((211 + n, *OWN[1:]), THEIR_FIRST) for n in range(copiers)]
    cohort = Cohort.of(hand_in(*scripts, (OTHER, {})))
    with CaptureQueriesContext(connection) as made:
        assert len({flag.other.student.username for flag in flags(cohort)}) == 1
    assert len(made) == 4


def test_nobody_in_an_honest_class_of_1000_is_flagged_but_a_copier_is():
    room = Class("column-buckling", 1000, seed=1)
    assert sum(len(suspect.unexplained) >= 3 for suspect in room.suspects.values()) > 50
    assert room.flagged() == {}
    for copier in range(3):
        room.hand_in(copier, work(room.variants[500 + copier], Random(1), figures=(3,)).answers)
    assert room.flagged() == {0: 500, 1: 501, 2: 502}

"""Rules that meet in one total. On the tie bar RIGHT earns 5, and ONE_SLIP 3."""

import csv
import io
from datetime import UTC, datetime, timedelta
from fractions import Fraction
from random import Random

import pytest
from django.urls import reverse

from marking.assignments.models import Draft
from marking.assignments.pages.scripts import Script
from marking.assignments.scores.totals import totals
from marking.assignments.tasks import mark_submission
from marking.assignments.work.submissions import mark_again, store_submission
from marking.gradebook.hand_marks import mark_open_part, override, withdraw
from marking.gradebook.open_parts import open_parts
from marking.gradebook.regrades import batches, switching
from marking.gradebook.staff_scripts import StaffScript
from tests.support.classroom import ONE_SLIP, RIGHT
from tests.support.courses.marked_class import Class

pytestmark = pytest.mark.django_db
DUE = datetime(2026, 2, 10, 17, tzinfo=UTC)


def total_of(room):
    return totals([room.assignment], [room.user("ann")])[0]


def test_marking_a_fault_again_does_not_make_the_next_try_a_retry(break_marker):
    room = Class(retry_percent=50)
    break_marker(ZeroDivisionError(), times=1)
    failed = room.submit("ann", ONE_SLIP | {"holes": ""})
    room.submit("ann", RIGHT | {"holes": ""})
    assert (total_of(room).score, total_of(room).provisional) == (5, True)
    mark_again(failed)
    mark_submission(failed.pk)
    assert (total_of(room).score, total_of(room).provisional) == (5, False)


def test_a_late_try_after_a_fault_is_said_to_be_charged_for_lateness_alone(break_marker):
    room = Class(retry_percent=50, due_at=DUE, late_percent=20)
    break_marker(ZeroDivisionError(), times=1)
    attempt = room.submit("ann", ONE_SLIP | {"holes": ""}).attempt
    late = DUE + timedelta(hours=1)
    second, _ = store_submission(attempt, RIGHT | {"holes": ""}, "point", received_at=late)
    mark_submission(second.pk)
    assert StaffScript(Script.for_lecturer(attempt, second)).make_up == [("Lateness", "−1")]


def test_an_override_does_not_outlast_a_change_of_decimal_mark():
    room, typed = Class(), {"N_Rd": "357,500"}
    first = room.submit("ann", typed)
    override(first, "N_Rd", 0, "A thousand times too large.", room.user("marker", "assistant"))
    mark_submission(store_submission(first.attempt, typed, "comma")[0].pk)
    assert total_of(room).score == 1


@pytest.mark.parametrize("last_answer", ["", "last"])
def test_a_total_is_provisional_just_while_markers_have_its_answers(last_answer):
    room = Class()
    marker = room.user("marker", "assistant")
    best = room.submit("ann", ONE_SLIP | {"holes": "best once overridden"})
    override(best, "N_Ed", 2, "Fair.", marker)
    room.submit("ann", RIGHT | {"adequate": "no", "holes": "best by the marker"})
    last = room.submit("ann", {"N_Rd": "357.5", "holes": last_answer})
    if last_answer:
        mark_open_part(last, "holes", [], "", marker)
    [part] = open_parts(room.assignment, marker)
    assert part.first.submission_id == best.pk
    for answer in part.answers[: part.left]:
        assert total_of(room).provisional
        mark_open_part(
            best.attempt.submissions.get(pk=answer.submission_id), "holes", [0], "", marker
        )
    assert (total_of(room).score, total_of(room).provisional) == (8, False)


def exported(room, by):
    url = reverse("export-file", args=[room.assignment.pk, by, "csv"])
    content = room.client("lecturer", "lecturer").get(url).getvalue()
    return list(csv.DictReader(io.StringIO(content.decode("utf-8-sig"))))


def history(room, name, chance, lecturer):
    """Random tries, hints, overrides and an extension; returns what `naive` needs."""
    tries, hinted, overrides, since = [], False, {}, 0
    for number in range(chance.randint(1, 4)):
        slipped, hinted = chance.random() < 0.5, hinted or chance.random() < 0.3
        since = since if tries and tries[-1][0] == slipped else number
        Draft.objects.filter(attempt=room.open(name)).update(hints=["N_Ed"] * hinted)
        day = (tries[-1][2] if tries else 0) + chance.randint(0, 1)
        answers = (ONE_SLIP if slipped else RIGHT) | {"holes": f"try {number}"}
        submission = room.submit(name, answers, received_at=DUE + timedelta(days=day))
        if written := chance.random() < 0.4:
            mark_open_part(submission, "holes", [0], "", lecturer)
        if chance.random() < 0.3:
            overrides[since] = Fraction(chance.randint(0, 8), 4)
            override(submission, "N_Ed", float(overrides[since]), "Seen.", lecturer)
        elif chance.random() < 0.3:
            overrides.pop(since, None)
            withdraw(submission, "N_Ed", "Seen.", lecturer)
        tries.append((slipped, hinted, day, written, since))
    if extended := chance.randint(0, 1):
        due_at = DUE + timedelta(days=1)
        room.assignment.extensions.create(student=room.user(name), due_at=due_at, by=lecturer)
    return tries, overrides, extended


def naive(tries, overrides, extended, follow_through):
    """Each twentieth of a mark is paid at the rate of the first try to reach it."""
    paid = {}
    for number, (slipped, hinted, day, written, since) in enumerate(tries):
        load = overrides.get(since, 0 if slipped else Fraction(7, 5) if hinted else 2)
        earned = load + 2 + (follow_through if slipped else 1) + 3 * written
        for twentieth in range(int(earned * 20)):
            paid.setdefault(twentieth, max(0, 100 - 15 * number - 25 * max(0, day - extended)))
    return int(Fraction(sum(paid.values()), 20) + Fraction(1, 2)) / 100


def test_the_page_and_the_exports_agree_with_a_naive_total_through_a_regrade_and_its_undoing():
    room = Class(due_at=DUE, retry_percent=15, late_percent=25, hint_percent=30)
    lecturer, chance = room.user("lecturer", "lecturer"), Random(1)
    histories = {f"s{n}": history(room, f"s{n}", chance, lecturer) for n in range(12)}

    def check(follow_through):
        expected = {name: naive(*each, follow_through) for name, each in histories.items()}
        assert room.scores() == expected
        assert {r["Username"]: float(r["Total"]) for r in exported(room, "student")} == expected
        summed = dict.fromkeys(expected, 0)
        for row in exported(room, "step"):
            summed[row["Username"]] += float(row["Mark"] or 0)
        assert summed == pytest.approx(expected)

    check(1)
    regrade = switching.start(
        room.assignment, lecturer, "Why", rules={"follow_through_percent": 50}
    )
    batches.run(regrade)
    switching.apply(regrade, lecturer)
    check(Fraction(1, 2))
    switching.undo(regrade, lecturer)
    check(1)

"""Run by test_races.py in a process of its own, on the database that the environment names."""

import json
from functools import partial
from threading import Event

import django
from django.test.utils import setup_test_environment

from tests.support.races import at_once


def save_until_refused(tab, under_way):
    """The last answers that were acknowledged as saved."""
    acknowledged = {}
    for number in range(200):
        answers = {"N_Ed": str(number)}
        if tab.save(answers).status_code != 200:
            break
        acknowledged = answers
        under_way.set()
    return acknowledged


def typing_at_the_end(tabs, *endings):
    """Whether just what was acknowledged is handed in, once, when the end comes amid saves."""
    under_way = Event()

    def end(ending):
        assert under_way.wait(60)
        ending()

    jobs = [partial(save_until_refused, tab, under_way) for tab in tabs]
    acknowledged = at_once(lambda job: job(), jobs + [partial(end, each) for each in endings])
    return all(
        [each.answers for each in tab.attempt.submissions.all()] == [answers]
        for tab, answers in zip(tabs, acknowledged, strict=False)
    )


def endings():
    from marking.assignments.work import expiry, sittings
    from tests.support.classroom import Tab, enrol, set_tie
    from tests.support.courses.exam_hall import Candidate, set_exam

    def after(change):
        return lambda: (change(), expiry.collect())

    exam, found = set_exam(), {"hand-in": [], "expiry": [], "release": []}
    for number in range(3):
        early, late = Candidate(exam, f"early{number}"), Candidate(exam, f"late{number}")
        at_once(lambda user: sittings.start(exam, user, ""), [early.user] * 3)
        tabs = [early.open(1), early.open(2)]
        found["hand-in"].append(typing_at_the_end(tabs, early.hand_in, early.hand_in))
        expire = after(partial(late.pass_time, hours=2))
        tabs = [late.open(1), late.open(2)]
        found["expiry"].append(typing_at_the_end(tabs, expire, expire))
        homework = set_tie(exam.course, tries=1)
        tab = Tab(enrol(exam.course, f"home{number}"), homework)
        release = after(homework.assignment.release)
        found["release"].append(typing_at_the_end([tab], release, release))
    return found


def main():
    from checks.errors import InputError
    from marking.assignments.models import Marking
    from marking.assignments.tasks import mark_submission
    from marking.assignments.work.attempts import open_attempt
    from marking.assignments.work.submissions import submit
    from tests.support.classroom import RIGHT, THREE_VARIANTS, Tab, enrol, set_tie

    def try_with(answers):
        try:
            return submit(attempt, answers, "point").pk
        except InputError:
            return None

    question = set_tie(text=THREE_VARIANTS, same_givens=False, tries=2)
    students = [enrol(question.assignment.course, f"s{n}") for n in range(3)]
    attempts = at_once(lambda student: open_attempt(question, student), students * 3)
    attempt = attempts[0]
    clicks = at_once(try_with, [RIGHT] * 6)
    at_once(try_with, [{"N_Ed": str(n)} for n in range(6)])
    at_once(mark_submission, clicks)
    marking = Marking.objects.get(submission=clicks[0])

    tab = Tab(students[1], question)
    awkward = RIGHT | {"N_Ed": "27\x001", "adequate": "\x00", "holes": "a\x00b" + "c" * 19_000}
    statuses = [tab.save(awkward).status_code, tab.submit(awkward, confirmed="yes").status_code]
    submission = tab.attempt.submissions.get()
    mark_submission(submission.pk)
    return {
        "attempts": len({attempt.pk for attempt in attempts}),
        "variants": len({attempt.variant_id for attempt in attempts}),
        "submissions from six clicks": len(set(clicks)),
        "tries used": attempt.submissions.count(),
        "marking": [marking.status, marking.steps.count()],
        "awkward": [statuses, submission.answers["N_Ed"], len(submission.answers["holes"])],
        "awkward outcome": submission.latest_marking().steps.get(step="N_Ed").outcome,
        "saved is handed in": endings(),
    }


if __name__ == "__main__":
    django.setup()
    setup_test_environment()
    print(json.dumps(main()))

"""Run by test_races.py in a process of its own, on the database that the environment names."""

import json
from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import django
from django.core.management import call_command
from django.db import connection
from django.test.utils import setup_test_environment


def at_once(function, arguments):
    barrier = Barrier(len(arguments))

    def run(argument):
        barrier.wait()
        try:
            return function(argument)
        finally:
            connection.close()

    with ThreadPoolExecutor(len(arguments)) as pool:
        return list(pool.map(run, arguments))


def main():
    from checks.errors import InputError
    from marking.assignments.attempts import open_attempt
    from marking.assignments.models import Marking
    from marking.assignments.submissions import store_submission
    from marking.assignments.tasks import mark_submission
    from tests.marking.assignments.classroom import RIGHT, THREE_VARIANTS, Tab, enrol, set_tie

    def try_with(answers):
        try:
            return store_submission(attempt, answers, "point")[0].pk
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
    }


if __name__ == "__main__":
    django.setup()
    setup_test_environment()
    call_command("migrate", verbosity=0)
    print(json.dumps(main()))

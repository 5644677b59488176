"""Run by test_prepared.py in a process of its own, on the database that the environment names."""

import json
from contextlib import suppress
from datetime import datetime

import django
from django.db import IntegrityError, transaction

AWKWARD = '\'; -- "%s" \\n \\u0041 {1,NULL} λ²\n😀'


def main():
    from marking.assignments.models import Marking, StepResult, Submission
    from marking.assignments.work.attempts import open_attempt
    from marking.common.prepared import insert, update
    from marking.marker.results import MarkedStep, Outcome, Slip
    from tests.support.classroom import enrol, set_tie

    question = set_tie()
    attempt = open_attempt(question, enrol(question.assignment.course, "student"))
    fields = {
        "attempt": attempt,
        "answers": {"N_Ed": AWKWARD},
        "decimal_mark": "point",
        "received_at": datetime.fromisoformat("2026-03-29T01:59:59.999999+01:00"),
    }
    made = [Submission(number=number, **fields) for number in range(1, 31)]
    insert(made)
    stored = [Submission.objects.get(pk=each.pk) for each in made]
    with suppress(IntegrityError), transaction.atomic():
        insert([Submission(number=31, **fields), Submission(number=1, **fields)])

    policy = {"tolerance": "2%", "figures": None}
    insert([marking := Marking(submission=made[0], version=question.version, policy=policy)])
    marking.status, marking.score, marking.fault = "marked", 0.1 + 0.2, AWKWARD
    updated = [update(marking, ["status", "score", "fault"], status="waiting") for _ in range(2)]
    steps = [
        MarkedStep("N_Ed", "", None, Outcome.INCORRECT, 1 / 3, None, AWKWARD),
        MarkedStep("b", "", None, Outcome.CORRECT, 1e-9, Slip.SIGN, "null"),
    ]
    StepResult.store([(marking, steps)])
    StepResult.store([])
    results = marking.steps.order_by("id")
    return {
        "numbers by key": [each.number for each in stored],
        "answers": [each.answers for each in stored],
        "received": [each.received_at.isoformat() for each in stored],
        "updated": updated,
        "marking": Marking.objects.values_list("status", "score", "fault", "policy").get(),
        "steps": list(results.values_list("step", "outcome", "slip", "score", "feedback")),
        "after a refused insert": Submission.objects.count(),
    }


if __name__ == "__main__":
    django.setup()
    print(json.dumps(main()))

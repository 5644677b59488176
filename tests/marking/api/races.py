"""Run by test_races.py in a process of its own, on the database that the environment names."""

import json

import django
from django.test import Client
from django.test.utils import setup_test_environment

from tests.support.races import at_once


def main():
    from marking.api.models import Batch
    from marking.api.tasks import mark_batch
    from marking.assignments.models import Submission
    from marking.authoring.drafts import start_draft
    from tests.support.classroom import TIE, enrol, set_tie
    from tests.support.courses.api_caller import Caller

    def race(caller, path, key, bodies):
        """The statuses, and how many things the replies name."""

        def post(body):
            headers = {"Authorization": f"Bearer {caller.secret}", "Idempotency-Key": key}
            return Client().post(f"/api/v1/{path}", body, "application/json", headers=headers)

        replies = at_once(post, bodies)
        made = {reply.json()["id"] for reply in replies if reply.status_code == 202}
        return [sorted(reply.status_code for reply in replies), len(made)]

    question = set_tie(tries=2)
    student = Caller(enrol(question.assignment.course, "student"))
    lecturer = Caller(enrol(question.assignment.course, "lecturer", "lecturer"))
    submit = f"attempts/{student.open(question)['id']}/submissions"
    batch = f"problems/{start_draft(lecturer.user, TIE).add_version(TIE).name}/batches"
    awkward = {"student": "a\0b", "answers": {"N_Ed": "27\0", "N_Rd": "357.5"}}
    scripts = [awkward, awkward | {"givens": {"b": "\0"}}]
    found = {
        "twins": race(student, submit, "a", [{"answers": awkward["answers"]}] * 4),
        "rivals": race(student, submit, "b", [{"answers": {"N_Ed": n}} for n in "1234"]),
        "refused twins": race(student, submit, "c", [{"answers": {"N_Ed": "5"}}] * 4),
        "twin batches": race(lecturer, batch, "a", [{"scripts": scripts}] * 4),
        "stored": [Submission.objects.count(), Batch.objects.count()],
    }
    while (stored := Batch.objects.get()).waiting().exists():
        at_once(lambda turn: mark_batch(stored.pk, turn), [stored.turn] * 3)
    marked = lecturer.read(f"batches/{stored.pk}/scripts")["items"]
    return found | {"marked": [[script["student"], script["score"]] for script in marked]}


if __name__ == "__main__":
    django.setup()
    setup_test_environment()
    print(json.dumps(main()))

"""Run by test_races.py in a process of its own, on the database of the environment."""

import json
from contextlib import suppress
from functools import partial
from threading import Thread

import django
from django.db import connection
from django.test.utils import setup_test_environment

from tests.support.races import at_once
from tests.support.servers.processes import wait_for


def main():
    from checks.errors import InputError
    from marking.assignments.models import HandMark, Marking, Submission
    from marking.assignments.work.attempts import open_attempt
    from marking.gradebook.hand_marks import mark_open_part
    from marking.gradebook.models import Regrade, ScriptUpload
    from marking.gradebook.paper_scripts.storing import store
    from marking.gradebook.regrades import batches, switching
    from tests.support.classroom import RIGHT, TIE, enrol, set_tie
    from tests.support.courses.regrading import applied, hand_in, scores, started, wrongly_keyed

    def together(*actions):
        at_once(lambda action: action(), actions)

    def start():
        with suppress(InputError):
            started(room)

    def switch_amid_submissions(switch, names):
        def click():
            switch(mine := Regrade.objects.get(), room.lecturer)
            batches.run(mine)

        together(click, click, *(partial(hand_in, room, name, RIGHT) for name in names))
        return scores(room)

    def upload():
        store(ScriptUpload.objects.get(), room.lecturer)

    def mark(marker):
        with suppress(InputError):
            mark_open_part(Submission.objects.earliest("id"), "holes", [], "", marker, seen=0)

    room = wrongly_keyed()
    at_once(mark, [enrol(room.course, f"marker{n}", "assistant") for n in range(3)] * 2)
    together(*[start] * 4)
    together(*[lambda: batches.run(Regrade.objects.get())] * 3)
    found = {
        "hand marks": HandMark.objects.count(),
        "markings": Marking.objects.filter(edition=Regrade.objects.get().pk).count(),
        "applied": switch_amid_submissions(switching.apply, "ab"),
        "undone": switch_amid_submissions(switching.undo, "cd"),
    }

    room.question = question = set_tie(room.course, same_givens=False)
    room.assignment = question.assignment
    attempt = open_attempt(question, enrol(room.course, "own"))
    givens = attempt.variant.givens
    applied(room, TIE.replace("1.35", "1.4"))
    attempt.refresh_from_db()
    ScriptUpload.objects.create(
        question=question,
        content=b"student,seed,N_Ed,holes\na,1,5,2\nb,2,6,x",
        decimal_mark="point",
        printed_from=question.version,
        by=room.lecturer,
    )
    together(*[upload] * 3)
    papers = Submission.objects.filter(source="paper").count()
    return found | {
        "givens stay": attempt.variant.givens == givens,
        "papers": papers,
        "caught up": catch_up_amid_a_batch(room),
    }


def catch_up_amid_a_batch(room):
    """The scores under the new key of a submission that a worker takes as a batch stores it."""
    from marking.assignments.tasks import mark_submission
    from marking.gradebook.regrades import batches, switching
    from tests.support.classroom import RIGHT, set_tie
    from tests.support.courses.regrading import WRONG_KEY, hand_in, previewed

    room.question = set_tie(room.course, WRONG_KEY)
    room.assignment = room.question.assignment
    hand_in(room, "right", RIGHT)
    regrade = previewed(room)
    overtaken = hand_in(room, "racer", RIGHT, marked=False)
    switching.apply(regrade, room.lecturer)
    worker = Thread(target=mark_submission, args=[overtaken.pk])

    def is_blocked():
        with connection.cursor() as cursor:
            cursor.execute("SELECT 1 FROM pg_locks WHERE NOT granted")
            return cursor.fetchone()

    def let_the_worker_in(execute, sql, *rest):
        if sql.startswith('INSERT INTO "assignments_marking"'):
            worker.start()
            wait_for(lambda: not worker.is_alive() or is_blocked(), "the worker to end or wait")
        return execute(sql, *rest)

    with connection.execute_wrapper(let_the_worker_in):
        batches.run(regrade)
    worker.join()
    return [marking.score for marking in overtaken.markings.filter(edition=regrade.pk)]


if __name__ == "__main__":
    django.setup()
    setup_test_environment()
    print(json.dumps(main()))

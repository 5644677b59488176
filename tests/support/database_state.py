"""What a database holds, read with no help from the backup's own code.

`python -m tests.support.database_state` prints it for the database that the environment names.
"""

import json

import django
from django.apps import apps


def every_row():
    """JSON objects are compared whatever the order of their keys, which PostgreSQL drops."""

    def exactly(value):
        return bytes(value).hex() if isinstance(value, bytes | memoryview) else repr(value)

    return {
        model._meta.db_table: sorted(
            json.dumps(row, sort_keys=True, default=exactly) for row in model._base_manager.values()
        )
        for model in apps.get_models(include_auto_created=True)
    }


def every_mark():
    from marking.assignments.models import Assignment
    from marking.assignments.scores.totals import totals

    return {
        f"{assignment.pk} {assignment.title}: {total.student.username}": {
            "total": total.score,
            "out_of": total.out_of,
            "questions": [mark.score for mark in total.marks],
            "tries": [[try_.earned for try_ in mark.tries] for mark in total.marks],
        }
        for assignment in Assignment.objects.all()
        for total in totals([assignment], assignment.course.students())
    }


def every_key():
    """For each student's givens, in the order of the problem's own."""
    from marking.assignments.models import Attempt

    variants = {attempt.pk: attempt.restore() for attempt in Attempt.objects.order_by("pk")}
    return {
        str(pk): {
            "givens": [list(pair) for pair in variant.givens.items()],
            "keys": keys_of(variant),
        }
        for pk, variant in variants.items()
    }


def keys_of(variant):
    return {step.id: variant.solution.key(step) for step in variant.problem.steps}


if __name__ == "__main__":
    django.setup()
    print(json.dumps({"rows": every_row(), "marks": every_mark(), "keys": every_key()}))

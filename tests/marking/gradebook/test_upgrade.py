"""A database from before modes, editions and hand marks."""

from django.core.management import call_command
from django.db import connection
from django.db.migrations.executor import MigrationExecutor

from marking.assignments.models import Assignment
from marking.assignments.scores.totals import totals
from tests.support.first_schema import EARLIER, store_earlier_work


def test_marks_survive_and_written_answers_wait_for_a_marker(transactional_db):
    executor = MigrationExecutor(connection)
    try:
        executor.migrate(EARLIER)
        store_earlier_work(executor.loader.project_state(EARLIER).apps)
    finally:
        call_command("migrate", verbosity=0)
    sheet = Assignment.objects.get()
    [total] = totals([sheet], sheet.course.students())
    assert (total.score, total.out_of, total.marks[0].unmarked) == (5, 8, ["holes"])

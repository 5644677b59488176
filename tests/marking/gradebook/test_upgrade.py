"""A database from before modes, editions and hand marks."""

from django.core.management import call_command
from django.db import connection
from django.db.migrations.executor import MigrationExecutor

from marking.assignments.models import Assignment
from marking.assignments.scores.totals import totals
from tests.support.classroom import RIGHT, TIE

EARLIER = [(app, "0001_initial") for app in ("assignments", "courses", "problems")]


def store_earlier_work(apps):
    def make(model, **fields):
        return apps.get_model(model).objects.create(**fields)

    course, student = make("courses.Course", title="Steel"), make("courses.User", username="ann")
    make("courses.Membership", course=course, user=student, role="student")
    version = make("problems.ProblemVersion", name="tie", text=TIE)
    variant = make("problems.StoredVariant", version=version, givens={})
    sheet = make("assignments.Assignment", course=course, title="Sheet 1")
    question = make("assignments.Question", assignment=sheet, position=1, version=version, marks=5)
    own = {"student": student, "variant": variant, "shares_variant": False}
    attempt = make("assignments.Attempt", question=question, **own)
    submission = make("assignments.Submission", attempt=attempt, number=1, answers=RIGHT)
    make("assignments.Marking", submission=submission, status="marked", score=5, policy={})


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

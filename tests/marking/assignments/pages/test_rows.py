"""Feedback is left out where it would only repeat what stands above it, whatever its wording."""

import pytest
from django.core.management import call_command

from marking.assignments.models import StepResult
from marking.assignments.pages.scripts import Script
from marking.assignments.tasks import mark_submission
from marking.assignments.work.attempts import open_attempt
from marking.assignments.work.submissions import store_submission
from tests.support.classroom import TIE, enrol, set_tie

pytestmark = pytest.mark.django_db
# 0.9 × 130 × 10 × 275 = 321 750
WITH_ALTERNATIVE = TIE.replace(
    "formula: b*t*f_y, unit: kN}",
    "formula: b*t*f_y, unit: kN, alternatives: [{formula: 0.9*b*t*f_y, note: reduced}]}",
)


def marked(answers):
    question = set_tie(text=WITH_ALTERNATIVE)
    attempt = open_attempt(question, enrol(question.assignment.course, "student"))
    submission, _ = store_submission(attempt, answers, "point")
    mark_submission(submission.pk)
    return submission


def feedback_shown(submission):
    rows = Script.for_lecturer(submission.attempt, submission).rows
    return {row.step.id: row.result.outcome for row in rows if row.feedback}


@pytest.mark.parametrize(
    ("answers", "shown"),
    [
        ({"N_Ed": "271.35", "N_Rd": "357.5"}, {}),
        ({"N_Ed": "271.35", "N_Rd": "321.75"}, {"N_Rd": "correct"}),
        ({"N_Ed": "191"}, {"N_Ed": "incorrect"}),
        # The reading under a box says why it cannot be read. A verdict has no such reading.
        ({"N_Ed": "2 7 x", "adequate": "perhaps"}, {"adequate": "unreadable"}),
    ],
)
def test_only_feedback_that_adds_something_is_shown(answers, shown):
    submission = marked(answers)
    StepResult.objects.update(feedback="Worded anew.")
    assert feedback_shown(submission) == shown


@pytest.mark.django_db(transaction=True)
def test_a_result_stored_without_the_column_is_still_known_to_be_by_an_alternative():
    submission = marked({"N_Ed": "271.35", "N_Rd": "321.75"})
    try:
        call_command("migrate", "assignments", "0011", verbosity=0)
    finally:
        call_command("migrate", verbosity=0)
    assert feedback_shown(submission) == {"N_Rd": "correct"}

"""The excesses that need the site, run with all the others on a database in memory."""

import os

import django
from django.db import connection
from django.test.utils import setup_test_environment
from django.urls import reverse

from checks.errors import InputError
from tests.security import excesses
from tests.security.excesses import IMPOSSIBLE, MB, SLOW_AND_IMPOSSIBLE


def refused(response):
    from tests.support.classroom import text_of

    if 400 <= response.status_code < 500:
        raise InputError(text_of(response.text))


def in_editor(route, problem, **form):
    from marking.authoring.drafts import start_draft
    from marking.courses.models import Course
    from tests.support.classroom import enrol, signed_in

    lecturer = enrol(Course.objects.create(title="Steel"), "lecturer", "lecturer")
    own = start_draft(lecturer, problem)
    form |= {"text": problem, "revision": own.revision}
    refused(signed_in(lecturer).post(reverse(route, args=[own.pk]), form))


def as_student(problem):
    from tests.support.classroom import enrol, set_tie, signed_in

    question = set_tie(text=problem, same_givens=False)
    client = signed_in(enrol(question.assignment.course, "student"))
    response = client.get(question.get_absolute_url())
    assert "&lt; 0" not in response.text
    refused(response)


def saving(answer):
    from tests.support.classroom import Tab, enrol, set_tie

    question = set_tie()
    refused(Tab(enrol(question.assignment.course, "student"), question).save({"holes": answer}))


CASES = excesses.CASES | {
    "editor": ("none of 20000 draws", lambda: in_editor("preview-draft", IMPOSSIBLE, seed=1)),
    "publishing": ("none of 20000 draws", lambda: in_editor("publish", IMPOSSIBLE)),
    "publishing slow draws": ("draws met every", lambda: in_editor("publish", SLOW_AND_IMPOSSIBLE)),
    "student": ("no numbers could be drawn", lambda: as_student(IMPOSSIBLE)),
    "student's slow draws": ("no numbers could be drawn", lambda: as_student(SLOW_AND_IMPOSSIBLE)),
    "essay": ("20,000 characters", lambda: saving("x" * 20_001)),
    "typed in one request": ("too large", lambda: saving("x" * 3 * MB)),
}

if __name__ == "__main__":
    os.environ.pop("TEST_DATABASE_URL", None)
    os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"
    django.setup()
    setup_test_environment()
    connection.settings_dict["TEST"]["MIGRATE"] = False  # Straight from the models is quicker.
    connection.creation.create_test_db(verbosity=0)
    excesses.run(CASES)

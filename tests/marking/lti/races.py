"""Run by test_races.py in a process of its own, on the database that the environment names."""

import json

import django
from django.test.utils import override_settings, setup_test_environment

from tests.support.races import at_once


def main():
    from marking.courses.models import Course
    from tests.support.classroom import set_tie
    from tests.support.lms.visits import INSTRUCTOR, Browser, Issuer, Setting, serving

    with serving() as server:
        moodle = Setting(Issuer(server))
        first = at_once(lambda _: moodle.launch(), range(4))
        made = {
            "accounts of four first launches": len({browser.user.pk for browser in first}),
            "places": moodle.course.students().count(),
        }

        answer = moodle.answer(moodle.begin(browser := Browser()), sub="bob")
        copies = [Browser() for _ in range(4)]
        for copy in copies:
            copy.jar.update(browser.jar)
        at_once(lambda copy: copy.post_from_elsewhere("/lti/launch", answer), copies)
        made["sign-ins by four copies"] = sum(bool(copy.user) for copy in copies)

        edited = set_tie(moodle.course).assignment_id
        at_once(lambda _: moodle.launch(custom={"assignment": edited}), range(4))
        made["edited links"] = moodle.context.links.filter(assignment=edited).count()

        claims = {"roles": [INSTRUCTOR], "context": {"id": "c2", "title": "\0\ud800"}, "name": "\0"}
        colleagues = [
            moodle.launch(sub=sub, **claims).press("I am new to Stepmark") for sub in "cd"
        ]
        at_once(
            lambda each: each.press("Create course", title="Timber", time_zone="UTC"), colleagues
        )
        made["lecturers of one new course"] = Course.objects.get(title="Timber").memberships.count()
    return made


if __name__ == "__main__":
    django.setup()
    setup_test_environment()
    with override_settings(WHITENOISE_AUTOREFRESH=True):
        print(json.dumps(main()))

import pytest
from django.test import Client
from django.urls import URLResolver, get_resolver, reverse

from marking.assignments.models import Assignment
from marking.assignments.setting import set_questions
from marking.authoring.drafts import start_draft
from marking.courses.models import Course
from tests.marking.assignments.classroom import (
    ONE_SLIP,
    RIGHT,
    TIE,
    Tab,
    enrol,
    set_tie,
    signed_in,
    text_of,
)

STUDENTS = {"student", "classmate"}
SIGNED_IN = STUDENTS | {"lecturer", "co-author", "other lecturer", "other student"}
EVERYONE = SIGNED_IN | {"stranger"}
LECTURER = {"lecturer"}
#: The lecturer's own problem is shared with one of these. The other has published the same text.
LECTURERS = {"lecturer", "co-author", "other lecturer"}
AUTHORS = {"lecturer", "co-author"}

#: Who may reach each route. A route that is missing here fails the test.
RULES = {
    "healthz": EVERYONE,
    "sign-in": EVERYONE,
    "sign-out": EVERYONE,
    "home": SIGNED_IN,
    "password": SIGNED_IN,
    "new-course": set(),
    "library": LECTURERS,
    "preview": AUTHORS,
    "download": AUTHORS,
    "new-problem": LECTURERS,
    "editor": AUTHORS,
    "save-draft": AUTHORS,
    "preview-draft": AUTHORS,
    "draft-boxes": AUTHORS,
    "adjust-draft": AUTHORS,
    "attach-image": AUTHORS,
    "read-file": AUTHORS,
    "download-draft": AUTHORS,
    "publish": AUTHORS,
    "versions": AUTHORS,
    "unshare": LECTURER,
    "delete-problem": LECTURER,
    "question-preview": LECTURER,
    "papers": AUTHORS,
    "course": STUDENTS | LECTURER,
    "question": STUDENTS,
    "save": {"student"},
    "submit": {"student"},
    "outcome": {"student"},
    "new-assignment": LECTURER,
    "marks": LECTURER,
    "edit-assignment": LECTURER,
    "release": LECTURER,
    "delete": LECTURER,
    "script": LECTURER,
    "script-try": LECTURER,
    "mark-again": LECTURER,
}


def routes(resolver):
    for pattern in resolver.url_patterns:
        if not isinstance(pattern, URLResolver):
            yield pattern
        elif pattern.app_name != "admin":
            yield from routes(pattern)


def turned_away(response):
    to_sign_in = response.status_code == 302 and "?next=" in response.url
    return to_sign_in or response.status_code in (403, 404, 405)


def test_every_route_admits_just_those_whom_its_rule_names(tab, course, student, question):
    tab.submit(RIGHT)
    elsewhere = Course.objects.create(title="Timber")
    people = {
        "stranger": None,
        "student": student,
        "classmate": enrol(course, "classmate"),
        "lecturer": enrol(course, "lecturer", "lecturer"),
        "other lecturer": enrol(elsewhere, "other-lecturer", "lecturer"),
        "other student": enrol(elsewhere, "other-student"),
        "co-author": enrol(elsewhere, "co-author", "lecturer"),
    }
    own = start_draft(people["lecturer"], TIE)
    own.shared_with.add(people["co-author"])
    version = own.add_version(TIE)
    start_draft(people["other lecturer"], TIE).add_version(TIE)
    # Set, so that the walk cannot delete it.
    set_questions(Assignment.objects.create(course=course, title="Exam"), [version])
    values = {
        "course_id": course.pk,
        "assignment_id": question.assignment_id,
        "question_id": question.pk,
        "attempt_id": tab.attempt.pk,
        "submission_id": tab.attempt.submissions.get().pk,
        "number": 1,
        "name": version.name,
        "problem_id": own.pk,
        "user_id": student.pk,
    }
    admitted = {}
    for route in routes(get_resolver()):
        url = reverse(route.name, kwargs={key: values[key] for key in route.pattern.converters})
        admitted[route.name] = set()
        for who, user in people.items():
            client = signed_in(user) if user else Client()
            responses = [client.get(url), client.post(url)]
            assert 500 not in [response.status_code for response in responses]
            if not all(map(turned_away, responses)):
                admitted[route.name].add(who)
    assert admitted == RULES


def test_the_admin_is_closed_to_students_and_lecturers(tab, lecturer):
    for client in (tab.client, lecturer):
        assert turned_away(client.get("/admin/courses/user/"))


def test_lecturing_one_course_gives_nothing_on_another(tab, course, question):
    assistant = enrol(course, "assistant")
    enrol(Course.objects.create(title="Timber"), "assistant", "lecturer")
    for target in (tab.attempt, question.assignment):
        assert signed_in(assistant).get(target.get_absolute_url()).status_code == 404


def test_a_student_taken_off_the_course_loses_it(tab, student):
    student.memberships.all().delete()
    assert tab.client.get(tab.url).status_code == 404
    assert tab.submit(RIGHT).status_code == 404


@pytest.mark.parametrize("tries", [None, 1])
def test_no_solution_reaches_a_student_before_release(course, student, tries):
    question = set_tie(course, tries=tries)
    tab = Tab(student, question)
    wrong = {"N_Ed": "2.7135", "N_Rd": "99", "adequate": "no"}
    replies = [tab.save(wrong), tab.submit(wrong), tab.submit(wrong, confirmed="yes"), tab.poll()]
    replies += [tab.client.get(url) for url in ("/", course.get_absolute_url(), tab.url)]
    secrets = ["271.4", "357.5", "0.759", "rupture", 'class="solution"']
    sent = "".join(reply.text for reply in replies)
    assert [secret for secret in secrets if secret in sent] == []

    question.assignment.release()
    page = tab.page()
    assert [secret for secret in secrets if secret in page] == secrets


def test_the_seed_never_reaches_a_student(course, student):
    question = set_tie(course, same_givens=False)
    tab = Tab(student, question)
    sent = tab.page() + tab.submit(ONE_SLIP).text + tab.poll().text
    question.assignment.release()
    variant = tab.attempt.variant
    assert variant.seed > 2**24
    assert str(variant.seed) not in sent + tab.page()
    assert variant.givens["G_k"] in text_of(sent).replace("\xa0", " ")

"""`python -m tests.system.seed STUDENTS` sets the hall's work, and prints its ids and sessions."""

import json
import os
import sys

import django


def seed(students):
    from django.contrib import auth
    from django.contrib.sessions.backends.db import SessionStore

    from marking.assignments.setup.questions import set_questions
    from marking.courses.models import Course, Membership, User
    from problems.models import ProblemVersion
    from tests.support.classroom import TIE, enrol, set_tie

    def session(user):
        store = SessionStore()
        store[auth.SESSION_KEY] = str(user.pk)
        store[auth.BACKEND_SESSION_KEY] = "marking.courses.access.CourseBackend"
        store[auth.HASH_SESSION_KEY] = user.get_session_auth_hash()
        store.create()
        return user.pk, store.session_key

    course = Course.objects.create(title="Steel")
    users = User.objects.bulk_create(User(username=f"student{n}") for n in range(students))
    Membership.objects.bulk_create(Membership(course=course, user=u, role="student") for u in users)
    homework, spare = set_tie(course), set_tie(course)
    exam = course.assignments.create(title="Exam", mode="exam", minutes=60)
    set_questions(exam, [ProblemVersion.store(f"tie-{n}", TIE) for n in range(4)], same_givens=True)
    return {
        "course": course.pk,
        "homework": {"id": homework.assignment_id, "question": homework.pk},
        "spare": {"id": spare.assignment_id, "question": spare.pk},
        "exam": {"id": exam.pk, "questions": [question.pk for question in exam.questions.all()]},
        "students": [session(user) for user in users],
        "lecturers": [session(enrol(course, f"lecturer{n}", "lecturer")) for n in range(2)],
    }


if __name__ == "__main__":
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "marking.site.settings")
    django.setup()
    from django.db import transaction

    with transaction.atomic():
        print(json.dumps(seed(int(sys.argv[1]))))

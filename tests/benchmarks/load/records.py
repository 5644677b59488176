"""The database before and after. Import this only once Django is set up."""

from collections import defaultdict

from django.conf import settings
from django.contrib import auth
from django.db import transaction
from django.utils import timezone

from marking.assignments.models import Attempt, Draft, Marking, Sitting, Submission
from marking.courses.models import Course
from marking.demo.classroom import Classroom, set_exam
from marking.demo.storing import store
from marking.site.web.sessions import SessionStore
from tests.benchmarks.load.plan import Paper, Plan

SPARE_PAPERS = 200


@transaction.atomic
def prepare(url, database, size, questions=4):
    """A signed-in class, and an exam of which nothing is drawn yet."""
    course = Course.objects.create(title="A simulated hall", time_zone="Europe/London")
    room = Classroom(course, size + SPARE_PAPERS)
    sessions = {student.pk: _session(student) for student in room.students}
    spare, others = _exam(course, questions), room.students[size:]
    Sitting.objects.bulk_create(Sitting(assignment=spare, student=student) for student in others)
    for question in spare.questions.all():
        works = room.works(question, others, timezone.now())
        for work in works:
            work.handed_in = False
        store(question, works)
    answers = defaultdict(dict)
    for student, attempt, saved in Draft.objects.values_list("attempt__student", "pk", "answers"):
        answers[student][attempt] = saved
    return Plan(
        url=url,
        database=database,
        session_cookie=settings.SESSION_COOKIE_NAME,
        csrf_cookie=settings.CSRF_COOKIE_NAME,
        exam=_exam(course, questions).pk,
        sessions=[sessions[student.pk] for student in room.students[:size]],
        spare_exam=spare.pk,
        papers=[Paper(sessions[student.pk], answers[student.pk]) for student in others],
    )


def _exam(course, questions):
    """The first so many of the demo exam's."""
    exam = set_exam(course)
    exam.questions.filter(position__gt=questions).delete()
    return exam


def _session(student):
    session = SessionStore()
    session[auth.SESSION_KEY] = str(student.pk)
    session[auth.BACKEND_SESSION_KEY] = settings.AUTHENTICATION_BACKENDS[0]
    session[auth.HASH_SESSION_KEY] = student.get_session_auth_hash()
    session.create()
    return session.session_key


def is_all_marked():
    return not Marking.objects.filter(status=Marking.Status.WAITING).exists()


def audit(exam, record):
    """What is wrong with what was stored, and the seconds from each hand-in to its last mark."""
    stored = defaultdict(list)
    submissions = Submission.objects.filter(attempt__question__assignment=exam)
    # A second submission or a second marking is a second row.
    columns = ("attempt", "answers", "markings__status", "markings__finished_at")
    for attempt, *row in submissions.values_list(*columns):
        stored[attempt].append(row)
    faults, delays = [], []
    for pressed, attempts in record.handed_in:
        found = [_fault(stored[attempt], record.answers[attempt]) for attempt in attempts]
        faults += filter(None, found)
        if not any(found):
            delays.append(max(stored[each][0][2] for each in attempts).timestamp() - pressed)
    shared = Attempt.objects.filter(question__assignment=exam, shares_variant=True).count()
    return faults + ["on a shared variant"] * shared, delays


def _fault(rows, sent):
    if len(rows) != 1:
        return "doubled" if rows else "lost"
    [(answers, status, _)] = rows
    if answers != sent:
        return "not as sent"
    return "" if status == Marking.Status.MARKED else "not marked"

"""A class whose tie bar was set with a wrong key."""

from types import SimpleNamespace

from marking.assignments.models import Question
from marking.assignments.scores.totals import totals
from marking.assignments.tasks import mark_submission
from marking.assignments.work.attempts import open_attempt
from marking.assignments.work.submissions import store_submission
from marking.gradebook.regrades import batches, switching
from problems.models import OwnProblem
from tests.support.classroom import ONE_SLIP, RIGHT, TIE, enrol, set_tie, signed_in

# Its key has no load factors. So RIGHT earns 3 of 5 and ONE_SLIP earns 5, until it is corrected.
WRONG_KEY = TIE.replace("1.35*G_k + 1.5*Q_k", "G_k + Q_k")
BEFORE = {"right": 3, "slip": 5, "steady": 1}
AFTER = {"right": 5, "slip": 3, "steady": 1}


def wrongly_keyed(**rules):
    question = set_tie(text=WRONG_KEY, **rules)
    course = question.assignment.course
    lecturer = enrol(course, "lecturer", "lecturer")
    room = SimpleNamespace(
        question=question,
        assignment=question.assignment,
        course=course,
        lecturer=lecturer,
        client=signed_in(lecturer),
        own=OwnProblem.objects.create(owner=lecturer, draft=TIE),
        url=f"/assignments/{question.assignment_id}/regrades/",
    )
    room.corrected = room.own.add_version(TIE)
    for name, answers in {"right": RIGHT, "slip": ONE_SLIP, "steady": {"N_Rd": "357.5"}}.items():
        hand_in(room, name, answers)
    return room


def hand_in(room, name, answers, marked=True):
    student = room.course.students().filter(username=name).first() or enrol(room.course, name)
    attempt = open_attempt(Question.objects.get(pk=room.question.pk), student)
    submission = store_submission(attempt, answers, "point")[0]
    if marked:
        mark_submission(submission.pk)
    return submission


def scores(room):
    room.assignment.refresh_from_db()
    return {t.student.username: t.score for t in totals([room.assignment], room.course.students())}


def started(room, text=TIE, **rules):
    versions = {room.question.pk: room.own.add_version(text)} if text else {}
    return switching.start(room.assignment, room.lecturer, "Why", rules=rules, versions=versions)


def previewed(room, text=TIE, **rules):
    batches.run(regrade := started(room, text, **rules))
    return regrade


def applied(room, text=TIE, **rules):
    switching.apply(regrade := previewed(room, text, **rules), room.lecturer)
    return regrade

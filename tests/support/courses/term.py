"""A course with every kind of record, and one student whose every trace has a planted string."""

from datetime import timedelta
from types import SimpleNamespace
from uuid import uuid4

from django.contrib.auth.models import Group, Permission
from django.utils import timezone

from marking.api import tokens
from marking.api.models import Batch, IdempotencyKey
from marking.assignments.models import Draft, Extension, Question
from marking.assignments.setup import extensions
from marking.assignments.tasks import mark_submission
from marking.assignments.work import hints, sittings, sketches
from marking.assignments.work.attempts import open_attempt
from marking.assignments.work.sketch_files import SketchFile
from marking.assignments.work.submissions import store_submission
from marking.courses.enrolment import joining, members
from marking.courses.models import Course, User
from marking.gradebook import hand_marks, queries
from marking.gradebook.models import ScriptUpload
from marking.gradebook.paper_scripts import storing
from marking.gradebook.regrades import batches, switching
from marking.lti.models import Column, Launch, Platform
from problems.models import OwnProblem
from tests.support.classroom import ONE_SLIP, RIGHT, TIE, enrol, set_tie, signed_in

PLANTED = "zqplanted"
NUMBER = "0099887766"
#: Every byte, and none that could be read as text.
SKETCH = bytes(range(256)) + PLANTED.encode()


def hand_in(question, student, answers, marked=True):
    attempt = open_attempt(Question.objects.get(pk=question.pk), student)
    saved = {"answers": answers, "writer": uuid4(), "saved_at": timezone.now()}
    Draft.objects.filter(attempt=attempt).update(**saved)
    submission, _ = store_submission(attempt, answers, "point")
    if marked:
        mark_submission(submission.pk)
    return submission


def upload(question, by, name, text):
    file = {"name": name, "content": text.encode(), "decimal_mark": "point"}
    return ScriptUpload.objects.create(
        question=question, printed_from=question.version, by=by, **file
    )


def regrade(assignment, by, reason, **changes):
    batches.run(started := switching.start(assignment, by, reason, **changes))
    switching.apply(started, by)
    batches.run(started)
    return started


def term():
    """On the homework the leaver has 6 of 8, and the stayer 7. On the exam they have 3 and 5."""
    course = Course.objects.create(code="CE301", title="Steel", time_zone="Europe/London")
    lecturer, assistant = (
        enrol(course, "lecturer", "lecturer"),
        enrol(course, "assistant", "assistant"),
    )
    stayer, leaver = enrol(course, "stayer"), enrol(course, f"{PLANTED}-user")
    leaver.first_name, leaver.last_name = f"{PLANTED}-first", f"{PLANTED}-last"
    leaver.email = f"{PLANTED}@example.org"
    leaver.set_password(PLANTED)
    leaver.save()
    leaver.memberships.update(student_number=NUMBER, listed_email=f"{PLANTED}-listed@example.org")
    due = timezone.now() + timedelta(days=1)
    room = SimpleNamespace(
        course=course,
        lecturer=lecturer,
        assistant=assistant,
        stayer=stayer,
        leaver=leaver,
        administrator=User.objects.create_superuser("administrator"),
        homework=set_tie(course, tries=3, hint_percent=25, due_at=due),
        exam=set_tie(course, mode="exam", minutes=60),
    )
    _homework(room)
    _exam(room)
    _office(room)
    _elsewhere(room)
    return room


def _homework(room):
    question, assignment, lecturer = room.homework, room.homework.assignment, room.lecturer
    attempt = open_attempt(question, room.leaver)
    hints.take_hint(attempt, "N_Ed", 25)
    sketches.attach(attempt, "holes", f"{PLANTED}.png", SketchFile("image/png", SKETCH))
    room.script = hand_in(question, room.leaver, ONE_SLIP | {"holes": f"{PLANTED} χ ≤ 1 🙂"})
    hand_marks.mark_open_part(room.script, "holes", [0], f"{PLANTED} comment", room.assistant)
    query = queries.ask(room.script, "N_Ed", f"{PLANTED} query")
    queries.reply(query, f"{PLANTED} reply", lecturer, score=0.5)
    terms = {"due_at": assignment.due_at + timedelta(days=2), "reason": f"{PLANTED} illness"}
    extensions.store(Extension(assignment=assignment, student=room.leaver, by=lecturer, **terms))

    room.other = hand_in(question, room.stayer, RIGHT)
    hand_marks.mark_open_part(room.other, "holes", [0], "Good.", room.assistant)
    hand_marks.override(room.other, "N_Rd", 0, f"Copied from {room.leaver}.", lecturer)
    # The leaver's one follow-through mark is halved: 1 + 0.5 + 1, and 0.5 + 3 by hand.
    reason = f"After a query from {room.leaver.email.upper()}"
    room.regrade = regrade(assignment, lecturer, reason, rules={"follow_through_percent": 50})


def _exam(room):
    question, exam, lecturer = room.exam, room.exam.assignment, room.lecturer
    sitting = sittings.start(exam, room.leaver, "")
    hand_in(question, room.leaver, ONE_SLIP | {"holes": ""})
    sittings.finish(sitting, "submitted")
    extensions.give_back(exam, room.leaver, 70, f"{PLANTED} fire alarm", lecturer)
    rows = "student,N_Ed,N_Rd,utilisation,adequate\nstayer,271.35,357.5,0.759,yes\n"
    rows += f"{NUMBER},191,357.5,0.534,yes\n"
    storing.store(upload(question, lecturer, f"stayer_and_{NUMBER}.csv", rows), lecturer)
    upload(question, lecturer, "late.csv", f"student,N_Ed\n{NUMBER[2:]},{PLANTED}\n")
    upload(question, lecturer, "others.csv", "student,N_Ed\nstayer,1\n")


def _office(room):
    leaver, lecturer = room.leaver, signed_in(room.lecturer)
    person = {"role": "student", "student_number": NUMBER, "extra_time_percent": 25}
    page = f"/courses/{room.course.pk}/people/{leaver.pk}/"
    assert lecturer.post(page, person | {"reason": f"{PLANTED} plan"}).status_code == 302

    room.timber = Course.objects.create(title="Timber")
    enrol(room.timber, room.lecturer.username, "lecturer")
    account = {"username": leaver.username, "is_active": "on", "email": leaver.email}
    account |= {"first_name": leaver.first_name, "last_name": leaver.last_name}
    account |= {"date_joined_0": "2026-01-01", "date_joined_1": "09:00"}
    added = {"memberships-TOTAL_FORMS": 1, "memberships-INITIAL_FORMS": 0}
    added |= {"memberships-0-course": room.timber.pk, "memberships-0-role": "student"}
    admin = signed_in(room.administrator)
    assert (
        admin.post(f"/admin/courses/user/{leaver.pk}/change/", account | added).status_code == 302
    )
    members.remove(room.timber, [leaver.pk])

    for email in (leaver.email, "invited@example.org"):
        joining.invite(room.course, email, "assistant", room.lecturer)
    room.own = OwnProblem.objects.create(owner=room.lecturer, draft=TIE)
    room.own.add_version(TIE)
    room.own.shared_with.add(leaver, room.assistant)
    group, permission = Group.objects.create(name="Readers"), Permission.objects.first()
    group.permissions.add(permission)
    for user in (leaver, room.assistant):
        user.groups.add(group)
        user.user_permissions.add(permission)
    room.leavers_browser, room.stayers_browser = signed_in(leaver), signed_in(room.stayer)


def _elsewhere(room):
    """At an LMS, which is switched off so that no worker calls it, and through the API."""
    leaver = room.leaver
    platform = Platform.objects.create(name="Placeholder LMS", issuer="lms", is_active=False)
    context = platform.contexts.create(course=room.course, title="Steel in the LMS")
    identity = leaver.identities.create(issuer="lms", subject=NUMBER)
    identity.lti_listings.create(context=context)
    for question in (room.homework, room.exam):
        column = Column.objects.create(context=context, assignment=question.assignment)
        arrived = timezone.now() if question is room.homework else None
        identity.lti_deliveries.create(column=column, arrived_at=arrived)
    for nonce, subject in enumerate((NUMBER, "stayer")):
        person = {"subject": subject}
        Launch.objects.create(nonce=str(nonce), platform=platform, message={"person": person})
    tokens.issue(leaver, f"{PLANTED} laptop")
    IdempotencyKey.objects.create(user=leaver, key=PLANTED, digest="0")
    Batch.objects.create(owner=leaver, name=PLANTED, text=TIE, policy={}, decimal_mark="point")

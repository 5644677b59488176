"""A two-question exam, and ways to move its stored times."""

from datetime import timedelta

from django.db.models import F

from marking.assignments.models import Assignment, Sitting
from marking.assignments.setup.questions import set_questions
from marking.courses.models import Course
from problems.models import ProblemVersion
from tests.support.classroom import TIE, Tab, enrol, signed_in


def set_exam(course=None, **rules):
    course = course or Course.objects.create(title="Steel", time_zone="Europe/London")
    rules = {"mode": "exam", "minutes": 60} | rules
    exam = Assignment.objects.create(course=course, title="Class test", **rules)
    set_questions(exam, [ProblemVersion.store("tie", TIE)] * 2, same_givens=True)
    return exam


class Candidate:
    def __init__(self, exam, name="candidate"):
        self.exam, self.user = exam, enrol(exam.course, name)
        self.client = signed_in(self.user)
        self.url = f"/exams/{exam.pk}/"

    def start(self, code=""):
        return self.client.post(f"{self.url}start/", {"code": code})

    def open(self, position=1):
        self.start()
        return Tab(self.user, self.exam.questions.get(position=position))

    def hand_in(self):
        return self.client.post(f"{self.url}hand-in/")

    def page(self):
        return self.client.get(self.url).text

    def clock(self):
        return self.client.get(f"{self.url}clock/").json()

    def sitting(self):
        return Sitting.objects.get(assignment=self.exam, student=self.user)

    def pass_time(self, **length):
        sittings = Sitting.objects.filter(pk=self.sitting().pk)
        sittings.update(started_at=F("started_at") - timedelta(**length))

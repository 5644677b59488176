"""A lecturer who writes problems, through the HTTP client."""

from uuid import uuid4

from django.core.files.uploadedfile import SimpleUploadedFile

from marking.courses.models import Course
from problems.models import OwnProblem
from tests.support.classroom import enrol, signed_in

BEAM = """\
format: 1
title: Exam beam
statement: A beam spans {L}, and carries {w}.
givens:
  L: {from: 3 m, to: 5 m, by: 1 m, default: 4 m}
  w: 2 kN/m
steps:
  - {id: M, formula: w*L^2/8, unit: kNm}
"""


class Author:
    """A lecturer with a course of their own."""

    def __init__(self, username):
        self.course = Course.objects.create(title=username)
        self.user = enrol(self.course, username, "lecturer")
        self.client = signed_in(self.user)

    def upload(self, content=BEAM):
        file = SimpleUploadedFile("a.yaml", content.encode() if type(content) is str else content)
        self.client.post("/problems/new/", {"upload": "", "file": file})
        return OwnProblem.objects.filter(owner=self.user).order_by("pk").last()

    def post(self, own, action, **fields):
        return self.client.post(f"/problems/{own.pk}/{action}/", fields)

    def save(self, own, text, **stamp):
        own.refresh_from_db()
        stamp = {"writer": uuid4(), "base": own.revision, "sequence": 1} | stamp
        reply = self.post(own, "save", text=text, **stamp)
        own.refresh_from_db()
        return reply

    def publish(self, own):
        return self.post(own, "publish", revision=own.revision)

    def set(self, name, url=None):
        fields = {
            "title": "Exam",
            "problems": name,
            "givens": "same",
            "follow_through_percent": 100,
        }
        return self.client.post(url or f"/courses/{self.course.pk}/set/", fields)

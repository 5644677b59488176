"""A lecturer's view of a course's people, through the HTTP client."""

import csv
import io
import re

from django.test import Client

from marking.courses.models import Course, User
from tests.support.classroom import enrol, signed_in

PASSWORD = "a placeholder phrase"
NEW_PASSWORD = {"password1": PASSWORD, "password2": PASSWORD}

MOODLE = """First name,Last name,ID number,Email address
Zoë,Example,0012345,zoe@example.edu
Max,Muster,2200417,max@example.edu
"""
CANVAS = """Student,ID,SIS User ID,SIS Login ID,Section
"Example, Zoë",1040,0012345,zexample,A
"Muster, Max",1041,2200417,mmuster,A
"""


def account(email, first_name="Sam", last_name="Sample", **more):
    return {"first_name": first_name, "last_name": last_name, "email": email} | NEW_PASSWORD | more


class Office:
    def __init__(self, lecturer="lecturer", title="Steel"):
        self.course = Course.objects.create(title=title)
        self.lecturer = enrol(self.course, lecturer, "lecturer")
        self.client = signed_in(self.lecturer)
        self.url = f"/courses/{self.course.pk}/people/"

    def get(self, path="", **query):
        return self.client.get(self.url + path, query)

    def post(self, path, **data):
        return self.client.post(self.url + path, data, follow=True)

    def preview(self, text):
        file = io.BytesIO(text.encode())
        file.name = "class.csv"
        return self.post("upload/", file=file)

    def confirm(self, preview, answer=None, **more):
        """With the preview's own choices, unless `answer` is given to every question."""
        radios = re.findall(r'name="(same-[\d-]+)" value="yes" (checked)?', preview.text)
        chosen = {name: answer or "yes" for name, checked in radios if checked or answer}
        return self.post("confirm/", shown=preview.context["shown"], **chosen, **more)

    def upload(self, text, answer=None, **more):
        return self.confirm(self.preview(text), answer, **more)

    def member(self, number):
        return self.course.memberships.get(student_number=number)

    def links(self):
        """By student number."""
        rows = csv.DictReader(io.StringIO(self.post("links/").content.decode("utf-8-sig")))
        return {row["Student number"]: row["Personal link"] for row in rows}

    def link_for(self, user):
        found = re.search(r"/welcome/[^/]+/", self.get(f"{user.pk}/").text)
        return found and found[0]

    def claim(self, number):
        client = Client()
        assert client.post(self.links()[number], NEW_PASSWORD).url == "/"
        return client

    def join_url(self):
        self.post("code/", action="open")
        self.course.refresh_from_db()
        return f"/join/{self.course.join_code}/"

    def invite(self, role, email="colleague@example.edu"):
        page = self.post("invite/", email=email, role=role).text
        return re.search(r"/invitations/[^/]+/", page)[0]


def everything(course):
    return list(User.objects.order_by("pk").values()), list(course.memberships.values())

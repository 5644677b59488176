"""A course that is connected to the test LMS, whose replies a test can replace."""

import re
import threading
from contextlib import contextmanager

from django.urls import reverse

from marking.courses.models import Identity
from marking.lti import tasks
from marking.lti.models import Platform
from tests.support.classroom import RIGHT, signed_in, text_of
from tests.support.courses.marked_class import Class
from tests.support.lms.platform import Lms
from tests.support.lms.records import LEARNER, TEACHER, Member
from tests.support.lms.services import add_column
from tests.support.lms.web import Reply

SCOPES = [f"https://purl.imsglobal.org/spec/lti-ags/scope/{s}" for s in ("score", "lineitem")]
#: All 5 of the marker's marks, with the open part of 3 left blank.
FIVE = {step: answer for step, answer in RIGHT.items() if step != "holes"}
#: Unfactored loads, carried correctly.
THREE = FIVE | {"N_Ed": "191", "utilisation": "0.534"}


@contextmanager
def serving(server):
    with server:
        threading.Thread(target=server.serve_forever, args=[0.05], daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()


class ScriptedLms(Lms):
    def reset(self):
        self.courses, self.paths, self.script, self.server.is_down = {}, [], {}, False
        self.server.refusals.clear()

    def register(self, **fields):
        known = {"name": "Learn", "issuer": self.url, "token_url": f"{self.url}/token"}
        return Platform.objects.create(client_id=self.tool.client_id, **known | fields)

    def on(self, pattern, answer):
        """`answer` is a Reply, or a function of the request whose None lets the LMS answer."""
        self.script[pattern] = answer

    def refuse(self, pattern, status, text="", **headers):
        self.on(pattern, Reply(text, status, {k.replace("_", "-"): v for k, v in headers.items()}))

    def calls(self, pattern):
        return sum(bool(re.search(pattern, path)) for path in self.paths)

    def usual_answer(self, request):
        return super()._answer(request)

    def _answer(self, request):
        self.paths.append(path := f"{request.path}#{request.get_data.get('page', 1)}")
        for pattern, answer in self.script.items():
            if re.search(pattern, path):
                reply = answer(request) if callable(answer) else answer
                return reply or self.usual_answer(request)
        return self.usual_answer(request)


class Connected(Class):
    """`there` is the LMS's course, and `column` the one that its link to the assignment names."""

    def __init__(self, lms, clock, platform, course=None, link=True, **rules):
        super().__init__(course, **rules)
        self.lms, self.clock, self.platform = lms, clock, platform
        self.there = lms.add_course("Steel in Learn", [Member("lee", "Lee", "Lam", TEACHER)])
        self.home = lms.course_url(self.there)
        self.context = self.platform.contexts.create(
            context_id=self.there.id,
            title=self.there.title,
            course=self.course,
            memberships_url=f"{self.home}/members?limit=2",
            lineitems_url=f"{self.home}/columns?type_id=1",
            grade_scopes=SCOPES,
        )
        self.lecturer = self.user("lee", "lecturer")
        self.identify("lee")
        self.browser = signed_in(self.lecturer)
        self.marks_url = reverse("lms-marks", args=[self.assignment.pk])
        self.class_url = reverse("lms-class", args=[self.course.pk])
        if link:
            self.column = self.add_column(scoreMaximum=8)
            self.link("link", self.column)

    def add_column(self, **item):
        return add_column(self.lms, self.there, {"label": "Sheet", "scoreMaximum": 8} | item)

    def link(self, name, column=None, assignment=None):
        url, assignment = column.item["id"] if column else "", assignment or self.assignment
        self.context.links.update_or_create(
            resource_link_id=name, defaults={"assignment": assignment, "lineitem_url": url}
        )

    def enrol_there(self, *names, roles=LEARNER):
        self.there.members += [Member(n, n.title(), "Ash", roles, f"no-{n}") for n in names]

    def leave(self, *names):
        self.there.members = [each for each in self.there.members if each.id not in names]

    def identify(self, name):
        Identity.objects.get_or_create(
            user=self.user(name), issuer=self.platform.issuer, subject=name
        )

    def arrive(self, *names):
        """As after a launch by each."""
        self.enrol_there(*names)
        for name in names:
            self.identify(name)

    def hand_in(self, name, answers=FIVE):
        if not self.there.member(name):
            self.arrive(name)
        return self.submit(name, answers)

    def sweep(self, **later):
        self.clock.advance(**later or {"seconds": 5})
        tasks.sweep_lms()

    def lie_idle(self):
        """Until no comparison is due for hours, so that only noticing a change can send it."""
        for _ in range(2):
            self.sweep(days=2)

    def sync(self):
        self.clock.advance(seconds=1)
        return text_of(self.browser.post(self.class_url, follow=True).text)

    def listed(self):
        return {user.first_name.lower() or user.username for user in self.course.students()}

    def page(self, url=None, **query):
        return text_of(self.browser.get(url or self.marks_url, query).text)

    def press(self, **button):
        self.clock.advance(seconds=1)
        return text_of(self.browser.post(self.marks_url, button, follow=True).text)

    def states(self, **query):
        page = self.browser.get(self.marks_url, query).context["page"]
        return {line.member.user.username: line.cells[0].state for line in page}

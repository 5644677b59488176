"""People who are signed in, over plain HTTP. A student notes all that the site acknowledges."""

import re
import time
from http.client import HTTPConnection, HTTPException
from typing import NamedTuple
from urllib.parse import urlencode, urlsplit

from tests.support.classroom import FETCH
from tests.support.servers.processes import PATIENCE
from tests.system.student import hidden_fields

TOKEN = "a" * 32
#: In place of a status, where no reply came.
CUT_OFF = 0


class Reply(NamedTuple):
    status: int
    text: str = ""
    location: str = ""


class Person:
    def __init__(self, hall, user_id, session):
        self.hall, self.id = hall, user_id
        self.cookies = {"stepmark_session": session, "stepmark_csrf": TOKEN}

    def ask(self, path, fields=None, headers=None):
        """One request, with no redirect followed. With `fields` it is a POST."""
        body = None if fields is None else urlencode({"csrfmiddlewaretoken": TOKEN} | fields)
        headers = (headers or {}) | {
            "Cookie": "; ".join(f"{name}={value}" for name, value in self.cookies.items()),
            "Content-Type": "application/x-www-form-urlencoded",
        }
        connection = HTTPConnection(urlsplit(self.hall.url).netloc, timeout=PATIENCE)
        try:
            connection.request("GET" if body is None else "POST", path, body, headers)
            reply = connection.getresponse()
            return Reply(reply.status, reply.read().decode(), reply.getheader("Location", ""))
        except (OSError, HTTPException):
            return Reply(CUT_OFF)
        finally:
            connection.close()

    def insist(self, status, *request):
        """Sends the very same request until it has this status, and notes any other."""
        deadline = time.monotonic() + PATIENCE
        while time.monotonic() < deadline:
            reply = self.ask(*request)
            if reply.status == status:
                return reply
            self.hall.failures.append(reply.status)
            assert reply.status in (CUT_OFF, 503), f"{request[0]} gave {reply}"
            time.sleep(0.2)
        raise AssertionError(f"{request[0]} was never acknowledged")


class Page:
    """One opening of a question."""

    def __init__(self, student, question):
        self.student, self.question = student, question
        text = student.insist(200, f"/questions/{question}/").text
        self.path = re.search(r'data-save="(/attempts/\d+/)save/"', text)[1]
        fields = hidden_fields(text)
        self._stamp = {name: fields[name] for name in ("writer", "base")}
        self._sequence = 0

    def form(self, answers):
        self._sequence += 1
        fields = {"sequence": self._sequence, "decimal_mark": "point", "confirmed": "yes"}
        return self._stamp | fields | {f"answer-{step}": text for step, text in answers.items()}

    def save(self, answers, score):
        self.student.insist(200, f"{self.path}save/", self.form(answers), FETCH)
        self.student.saved[self.question] = answers, score

    def submit(self, answers, score, times=1):
        """More times stand for a client that lost the reply. A score of None is for review."""
        form = self.form(answers)
        for _ in range(times):
            self.student.insist(200, f"{self.path}submit/", form, FETCH)
        self.student.expect(self.question, answers, score)


class Student(Person):
    def __init__(self, *who):
        super().__init__(*who)
        self.saved = {}
        self.exam = f"/exams/{self.hall.exam['id']}/"

    def open(self, question):
        return Page(self, question)

    def expect(self, question, answers, score):
        self.hall.acknowledged.append((self.id, question, answers, score))

    def start_exam(self):
        self.insist(302, f"{self.exam}start/", {})

    def hand_in(self, times=1):
        for _ in range(times):
            assert self.insist(302, f"{self.exam}hand-in/", {}).location == self.exam
        self.expect_what_is_saved()

    def expect_what_is_saved(self):
        for question, (answers, score) in self.saved.items():
            self.expect(question, answers, score)

"""The demo's student, over plain HTTP."""

import re
from html import unescape
from urllib.error import HTTPError
from urllib.parse import urlencode
from urllib.request import HTTPCookieProcessor, ProxyHandler, build_opener

from tests.support.servers.processes import PATIENCE, wait_for


class Visitor:
    def __init__(self, url):
        self.url = url
        self._cookies = HTTPCookieProcessor()
        self._opener = build_opener(ProxyHandler({}), self._cookies)

    @property
    def cookies(self):
        return {cookie.name for cookie in self._cookies.cookiejar}

    def request(self, path, fields=None):
        """The status and the text, after any redirects. With `fields` it is a POST."""
        data = None if fields is None else urlencode(fields).encode()
        try:
            response = self._opener.open(self.url + path, data, timeout=PATIENCE)
        except HTTPError as error:
            response = error
        with response:
            return response.status, response.read().decode()

    def status(self, path):
        return self.request(path)[0]

    def press_demo_button(self):
        _, page = self.request("/sign-in/")
        return self.request("/demo/student/", hidden_fields(page))


class Student(Visitor):
    """Signs in and opens the web-bearing question on the exam paper's givens."""

    def __init__(self, url):
        super().__init__(url)
        _, home = self.press_demo_button()
        self._question = min(re.findall(r'href="(/questions/\d+/)', home))

    def submit(self):
        """The paper's h_w is 573 mm and its m_1 is 17.79: one right answer and one wrong."""
        _, page = self.request(self._question)
        self._attempt = re.search(r'action="(/attempts/\d+/)submit/"', page)[1]
        answers = {"answer-h_w": "573 mm", "answer-m_1": "25", "decimal_mark": "point"}
        fields = hidden_fields(page) | answers | {"confirmed": "1"}
        assert self.request(f"{self._attempt}submit/", fields)[0] == 200

    @property
    def is_waiting(self):
        return self.status(f"{self._attempt}outcome/") == 204

    def is_marked_rightly(self):
        wait_for(lambda: not self.is_waiting, "the submission to be marked")
        _, page = self.request(f"{self._attempt}outcome/")
        outcomes = dict(re.findall(r'id="outcome-(\w+)"[^>]*>\s*<div class="outcome (\w+)', page))
        return (outcomes["h_w"], outcomes["m_1"]) == ("correct", "incorrect")


def hidden_fields(page):
    found = re.findall(r'<input type="hidden" name="([\w-]+)" value="([^"]*)"', page)
    return {name: unescape(value) for name, value in found}

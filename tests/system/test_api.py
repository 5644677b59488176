"""A program's whole round, through a real server and its worker."""

import re

import requests

from tests.support.servers.processes import PATIENCE, wait_for
from tests.support.servers.site import running_site
from tests.system.student import Visitor, hidden_fields

#: The paper's h_w is 573 mm and its m_1 is 17.79: one right answer and one wrong.
ANSWERS = {"h_w": "573 mm", "m_1": "25"}


class Program:
    """With a token that the demo's student or lecturer has made on the page."""

    def __init__(self, url, role):
        self.url, self.browser = f"{url}/api/v1", Visitor(url)
        self.browser.request(f"/demo/{role}/", hidden_fields(self.browser.request("/sign-in/")[1]))
        fields = hidden_fields(self.browser.request("/tokens/")[1])
        _, self.page = self.browser.request("/tokens/", fields | {"name": "Test"})
        self.session = requests.Session()
        self.session.trust_env = False
        [token] = re.findall(r"stepmark_[\w-]{43}", self.page)
        self.session.headers["Authorization"] = f"Bearer {token}"

    def get(self, path):
        return self.session.get(f"{self.url}/{path}", timeout=PATIENCE).json()

    def post(self, path, body):
        key = {"Idempotency-Key": "once"}
        return self.session.post(
            f"{self.url}/{path}", json=body, headers=key, timeout=PATIENCE
        ).json()

    def revoke(self):
        [address] = re.findall(r"/tokens/\d+/revoke/", self.page)
        self.browser.request(address, hidden_fields(self.page))


def outcomes(script):
    return [step["outcome"] for step in script["steps"] if step["id"] in ANSWERS]


def test_a_submission_and_a_batch_are_marked_by_the_worker(new_data_dir):
    with running_site(new_data_dir(inside="demo")) as site:
        student, lecturer = Program(site.url, "student"), Program(site.url, "lecturer")
        assignment = student.get("courses/1/assignments")["items"][0]
        attempt = student.get(f"questions/{assignment['questions'][0]['id']}/attempt")
        submit = f"attempts/{attempt['id']}/submissions"
        first, again = (student.post(submit, {"answers": ANSWERS}) for _ in range(2))
        assert first["id"] == again["id"]
        poll = f"submissions/{first['id']}"
        wait_for(lambda: student.get(poll)["status"] != "waiting", "the submission's marks")
        marked = student.get(poll)
        assert outcomes(marked) == ["correct", "incorrect"]
        results = lecturer.get(f"assignments/{assignment['id']}/results")["items"]
        [total] = [each["total"] for each in results if each["student"]["name"] == "Demo student"]
        assert total["score"] == marked["score"] > 0

        # More than one piece.
        scripts = [{"answers": ANSWERS}] * 101
        sent = lecturer.post("problems/web-bearing/batches", {"scripts": scripts})
        batch = f"batches/{sent['id']}"
        wait_for(lambda: lecturer.get(batch)["status"] == "done", "the batch's marks")
        marked = lecturer.get(f"{batch}/scripts?page_size=200")["items"]
        assert [outcomes(script) for script in marked] == [["correct", "incorrect"]] * 101

        student.revoke()
        assert student.get(poll)["error"]["code"] == "no_token"
        assert "stepmark_" not in site.output

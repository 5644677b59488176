"""A program's view of the API through the HTTP client."""

from uuid import uuid4

from django.test import Client, TestCase

from marking.api import tokens


class Caller:
    def __init__(self, user):
        self.user, self.secret = user, tokens.issue(user, str(uuid4()))
        headers = {"Authorization": f"Bearer {self.secret}"}
        self.client = Client(enforce_csrf_checks=True, headers=headers)

    def get(self, path, **query):
        return self.client.get(f"/api/v1/{path}", query)

    def read(self, path, **query):
        reply = self.get(path, **query)
        assert reply.status_code == 200, reply.text
        return reply.json()

    def post(self, path, body=None, key=None):
        """What it queues is run once the reply is made, as if by a prompt worker."""
        headers = {"Idempotency-Key": key} if key else {}
        with TestCase.captureOnCommitCallbacks(execute=True):
            return self.client.post(
                f"/api/v1/{path}", "" if body is None else body, "application/json", headers=headers
            )

    def open(self, question):
        return self.read(f"questions/{question.pk}/attempt")

    def save(self, question, answers, **fields):
        attempt = self.open(question)
        body = {"answers": answers, "revision": attempt["saved"]["revision"]} | fields
        return self.post(f"attempts/{attempt['id']}/answers", body)

    def submit(self, question, answers, key=None, **fields):
        path = f"attempts/{self.open(question)['id']}/submissions"
        return self.post(path, {"answers": answers} | fields, key)

    def poll(self, reply):
        assert reply.status_code == 202, reply.text
        return self.read(f"submissions/{reply.json()['id']}")


def refusal(reply):
    """Its status, code and message, once it is seen to have the shape that every error has."""
    assert reply["Content-Type"] == "application/json"
    assert "no-store" in reply["Cache-Control"]
    assert int(reply["Content-Length"]) == len(reply.content)
    [(name, error)] = reply.json().items()
    assert (name, list(error)) == ("error", ["code", "message", "fields"])
    return reply.status_code, error["code"], error["message"]

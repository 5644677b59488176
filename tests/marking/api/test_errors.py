"""Every failure has one shape, whichever layer it comes from."""

import pytest
from django.db import OperationalError, connection

from checks.errors import InputError
from marking.api import authentication
from marking.api.models import Batch
from marking.assignments.models import Submission
from marking.common.throttles import Throttle
from problems import models as stored_problems
from problems.files import load_problem
from tests.support.classroom import RIGHT, TIE
from tests.support.courses.api_caller import refusal


@pytest.fixture
def submissions(student, question):
    return f"attempts/{student.open(question)['id']}/submissions"


@pytest.mark.parametrize("path", ["nowhere", "courses/", "submissions/9", "submissions/x"])
def test_not_found(student, path):
    assert refusal(student.get(path))[:2] == (404, "not_found")
    assert student.client.get("/nowhere/")["Content-Type"].startswith("text/html")


@pytest.mark.parametrize("path", ["courses", "openapi.json", ""])
def test_a_wrong_method(student, path):
    reply = student.post(path, {})
    assert refusal(reply)[:2] == (405, "wrong_method")
    assert "GET" in reply["Allow"]


def test_too_large_for_the_api_or_for_the_site(student, submissions):
    large = student.post(submissions, {"answers": {"holes": "x" * 3 * 2**20}})
    vast = student.client.generic("POST", f"/api/v1/{submissions}", CONTENT_LENGTH=str(2**30))
    expected = (413, "too_large", "The body is larger than 2.5 MB.")
    assert refusal(large) == refusal(vast) == expected


@pytest.mark.parametrize("body", [b"answers=1", b"\xff", pytest.param(b"[" * 100_000, id="deep")])
def test_a_body_that_is_not_json(student, submissions, body):
    status, code, message = refusal(student.post(submissions, body))
    assert (status, code) == (400, "bad_request")
    assert message.startswith("The body is not JSON: ")


@pytest.mark.parametrize(
    ("body", "field", "why"),
    [
        (None, "body", "required"),
        ([], "body", "dictionary"),
        ({}, "answers", "required"),
        ({"answers": {"N_Ed": 271.35}}, "answers.N_Ed", "string"),
        ({"answers": {"NEd": "1"}}, "answers", "did you mean `N_Ed`?"),
        ({"answers": {"holes": "x" * 20_001}}, "answers.holes", "20000"),
        ({"answers": {}, "decimal": "comma"}, "decimal", "not permitted"),
        ({"answers": {}, "revision": True}, "revision", "integer"),
    ],
)
def test_a_wrong_field_is_named_and_nothing_is_stored(student, submissions, body, field, why):
    reply = student.post(submissions, body)
    assert refusal(reply)[:2] == (422, "invalid")
    [fault] = reply.json()["error"]["fields"]
    assert fault["field"] == field
    assert why in fault["message"]
    assert not Submission.objects.exists()


def test_eager_polling_is_throttled_but_costs_no_answer(student, question, monkeypatch):
    attempt = student.open(question)["id"]
    monkeypatch.setattr(authentication, "API_REQUESTS", Throttle("requests", 1, 3600))
    student.read("courses")
    reply = student.get("courses")
    assert refusal(reply)[:2] == (429, "throttled")
    assert 3000 < int(reply["Retry-After"]) <= 3600
    body = {"answers": RIGHT, "revision": 0}
    assert student.post(f"attempts/{attempt}/answers", body).status_code == 200
    assert student.post(f"attempts/{attempt}/submissions", body).status_code == 202


@pytest.mark.parametrize(
    ("error", "expected"),
    [(OperationalError, (503, "unavailable")), (RuntimeError, (500, "server_error"))],
)
def test_a_fault_of_ours_says_no_more_than_that(student, submissions, error, expected):
    def fail(*_):
        raise error("a secret")

    student.client.raise_request_exception = False
    with connection.execute_wrapper(fail):
        replies = [student.get("courses"), student.post(submissions, {"answers": RIGHT})]
    for reply in replies:
        assert refusal(reply)[:2] == expected
        assert "secret" not in reply.text
        assert ("Retry-After" in reply) == (error is OperationalError)


def test_a_stored_problem_that_has_stopped_working_is_not_quoted(student, question, monkeypatch):
    submitted = student.submit(question, RIGHT).json()
    broken = TIE.replace("1.35*G_k", "1.35*secret")
    with pytest.raises(InputError, match="secret"):
        load_problem(broken, "tie")
    monkeypatch.setattr(stored_problems, "load_problem", lambda _, name: load_problem(broken, name))
    student.client.raise_request_exception = False
    replies = [
        student.get(f"questions/{question.pk}/attempt"),
        student.get(f"submissions/{submitted['id']}"),
        student.post(f"attempts/{submitted['attempt_id']}/submissions", {"answers": RIGHT}),
    ]
    assert [refusal(reply)[0] for reply in replies] == [409, 500, 500]
    assert not any("secret" in reply.text for reply in replies)


def test_a_parameter_is_refused_where_none_is_taken(student, lecturer, submissions):
    """Passed over, these would have the answers read, or marked, on other terms than were meant."""
    replies = {
        "decimal_mark": student.post(f"{submissions}?decimal_mark=comma", {"answers": RIGHT}),
        "seed": lecturer.post("problems/beam-ltb/batches?seed=7", {"scripts": [{"answers": {}}]}),
        "page": lecturer.get("problems/beam-ltb", page=2),
    }
    for name, reply in replies.items():
        assert reply.status_code == 422
        assert refusal(reply)[2] == f"{name}: There is no such parameter"
    assert Submission.objects.count() == Batch.objects.count() == 0


def test_of_two_answers_to_one_step_neither_is_dropped(student, submissions):
    reply = student.post(submissions, b'{"answers": {"N_Ed": "271.35", "N_Ed": ""}}')
    assert reply.status_code == 422
    assert refusal(reply) == (422, "invalid", "body: `N_Ed` is given twice")
    assert not Submission.objects.exists()

"""The description and its page, and the API held to the description by Schemathesis."""

import os
import re

import pytest
import schemathesis
from django.core.handlers.wsgi import WSGIHandler
from hypothesis import HealthCheck, Phase, given, settings, strategies
from schemathesis import GenerationMode
from schemathesis.specs.openapi.checks import (
    content_type_conformance,
    negative_data_rejection,
    response_schema_conformance,
    status_code_conformance,
)

from marking.assignments.models import Draft
from marking.assignments.work import sittings
from marking.authoring.drafts import start_draft
from marking.common.models import Allowance
from tests.support.classroom import ONE_SLIP, TIE, set_tie
from tests.support.courses.campus import routes

#: For each endpoint, of valid requests and again of invalid ones.
EXAMPLES = int(os.environ.get("API_EXAMPLES", 8))
CHECKS = [
    schemathesis.checks.not_a_server_error,
    status_code_conformance,
    content_type_conformance,
    response_schema_conformance,
    negative_data_rejection,
]


def test_every_endpoint_is_described_and_on_the_page(client, db):
    paths, page = client.get("/api/v1/openapi.json").json()["paths"], client.get("/api/v1/").text
    endpoints = {name for name in routes() if name.startswith("api-")}
    assert len(paths) == len(endpoints - {"api-docs", "api-openapi", "api-tokens"})
    for path, methods in paths.items():
        for method, operation in methods.items():
            assert f"{method.upper()} {path.removeprefix('/api/v1/')}<" in page
            assert operation["description"]
            assert operation["security"] == [{"BearerToken": []}]
    links = set(re.findall(r'(?:href|src)="(.*?)"', page))
    anchors = {f"#{id_}" for id_ in re.findall(r' id="(.*?)"', page)}
    assert {link for link in links if not re.match(r"/(?!/)", link)} <= anchors


def use_real_names(body, revision):
    """So that the text that was drawn gets past the checks, as far as the marker."""
    for script in body.get("scripts", [body]):
        for field, names in (("answers", ONE_SLIP), ("givens", ["b", "G_k"])):
            if field in script:
                script[field] = dict(zip(names, script[field].values(), strict=False))
    if "revision" in body:
        body["revision"] = revision


@pytest.mark.django_db(transaction=True)
def test_generated_requests_get_the_replies_that_are_described(course, student, lecturer):
    """On things that exist, since nearly every id that is drawn would be "not found"."""
    practice = set_tie(course, TIE.replace("Q_k: 90", "Q_k: 91"), mode="practice")
    exam, name = set_tie(course, mode="exam"), start_draft(lecturer.user, TIE).add_version(TIE).name
    sittings.start(exam.assignment, student.user, "")
    student.save(exam, ONE_SLIP)
    submission = student.submit(practice, ONE_SLIP).json()
    batch = lecturer.post(f"problems/{name}/batches", {"scripts": [{"answers": ONE_SLIP}]}).json()
    real = {
        "course_id": course.pk,
        "assignment_id": exam.assignment_id,
        "question_id": practice.pk,
        "attempt_id": submission["attempt_id"],
        "submission_id": submission["id"],
        "name": name,
        "batch_id": batch["id"],
    }
    schema, answered = schemathesis.openapi.from_wsgi("/api/v1/openapi.json", WSGIHandler()), set()
    schema.validate()
    schema.config.generation.update(with_security_parameters=False)
    # "Too large" is a refusal too, which Schemathesis does not list.
    rejection = schema.config.checks.negative_data_rejection
    rejection.expected_statuses = [*rejection.expected_statuses, "413"]
    operations = [found.ok() for found in schema.get_all_operations()]
    # A new variant closes the attempt that the others use.
    operations.sort(key=lambda operation: operation.path.endswith("new-variant"))

    def fuzz(operation, mode):
        for_staff = re.search("problems|batches|gradebook", operation.path)
        token = {"Authorization": f"Bearer {(lecturer if for_staff else student).secret}"}
        ids = {each.name: real[each.name] for each in operation.path_parameters}

        @settings(
            max_examples=EXAMPLES,
            derandomize=True,
            deadline=None,
            phases=[Phase.generate],
            suppress_health_check=list(HealthCheck),
        )
        @given(strategies.data())
        def run(data):
            case = data.draw(operation.as_strategy(mode, path_parameters=ids))
            if mode is GenerationMode.POSITIVE and isinstance(case.body, dict):
                use_real_names(case.body, Draft.objects.get(attempt=real["attempt_id"]).revision)
            Allowance.objects.all().delete()
            if case.call_and_validate(headers=token, checks=CHECKS).status_code < 300:
                answered.add(operation.label)

        run()

    for operation in operations:
        fuzz(operation, GenerationMode.POSITIVE)
        if operation.body or operation.query:
            fuzz(operation, GenerationMode.NEGATIVE)
    assert answered == {operation.label for operation in operations}

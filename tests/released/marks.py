"""Every mark in a database, as its lecturer reads it from the API and the exports."""

import csv

from django.apps import apps
from django.contrib.auth import get_user_model
from django.test import Client

from marking.api import tokens


def shown_marks():
    """Describes each total, each try and each step, in the form that `records.py` compares."""
    lecturer, client, record = get_user_model().objects.get(username="lecturer"), Client(), {}
    client.force_login(lecturer)
    bearer = {"Authorization": f"Bearer {tokens.issue(lecturer, 'Reading the marks')}"}

    def get(path):
        response = client.get(path, headers=bearer)
        assert response.status_code == 200, path
        return response

    def rows(path):
        lines = get(path).getvalue().decode("utf-8-sig").splitlines(keepends=True)
        return [{key: cell for key, cell in row.items() if cell} for row in csv.DictReader(lines)]

    for assignment in apps.get_model("assignments.Assignment").objects.order_by("pk"):
        totals = record[f"{assignment.title}: totals"] = {}
        for result in get(f"/api/v1/assignments/{assignment.pk}/results").json()["items"]:
            student = result["student"]["name"]
            for place, question in enumerate(result["questions"], start=1):
                totals[f"{student}, question {place}"] = _facts(question)
            totals[student] = _facts(result["total"])
        steps = record[f"{assignment.title}: export by step"] = {}
        for row in rows(f"/assignments/{assignment.pk}/export/by-step.csv"):
            if row.get("Outcome") != "not_submitted":
                name = f"{row['Username']}, question {row['Question']}, {row['Step']}"
                steps[name] = _facts({key: row.get(key, "") for key in _EXPORTED})

    for submission in apps.get_model("assignments.Submission").objects.order_by("pk"):
        attempt, reply = submission.attempt, get(f"/api/v1/submissions/{submission.pk}").json()
        who = f"{attempt.question.assignment.title}: {attempt.student.username}"
        record[f"{who}, submission {submission.pk}"] = {
            "try": _facts({key: reply[key] for key in ("number", "status", "score", "out_of")})
        } | {f"step {step.pop('id')}": _facts(step) for step in reply["steps"]}
    return record


_EXPORTED = ("Try", "Answer", "Outcome", "Slip", "Out of", "Marker's mark", "Mark", "Reason")


def _facts(fields):
    return [f"{key}={value}" for key, value in fields.items()]

"""Markup is planted in everything that users write, and must come back as text everywhere."""

import csv
import io
import json
import re
from html.parser import HTMLParser

import pytest
from django.apps import apps
from django.contrib import admin
from django.db import connection
from django.test import Client
from django.urls import reverse
from openpyxl import load_workbook
from pypdf import PdfReader

from marking.assignments.models import Submission
from marking.courses import mail
from marking.courses.models import Invitation, User
from marking.gradebook import hand_marks
from problems.files import load_problem
from problems.papers.printing import print_papers
from problems.variants import make_variant
from tests.support import classroom
from tests.support.classroom import signed_in
from tests.support.courses import campus as campus_module
from tests.support.courses.campus import Campus, routes

#: A formula, and a way out of an attribute, an element, a box, a script and a Typst string.
SHORT = """=1"'><planted planted=1>"""
MARKUP = f"{SHORT}</textarea></title></script><planted> #panic() [x](javascript:planted)"
HEADER = f"{SHORT}\r\nBcc: planted@example.org"
PROSE = f"{MARKUP} $<planted>$ ![x](//planted.example/x.png)"

PROBLEM = json.dumps(
    {
        "format": 1,
        "title": MARKUP,
        "summary": PROSE,
        "statement": PROSE + " {word}",
        "givens": {
            "G": {"from": "100 kN", "to": "900 kN", "by": "1 kN", "label": PROSE},
            "b": {"value": "100 mm", "symbol": "<planted>_<planted>"},
            "word": {"one_of": [SHORT], "label": PROSE},
        },
        "tables": {"f": {"title": MARKUP, "by": [MARKUP], "rows": [[SHORT, 2]]}},
        "data": [{"title": PROSE, "show": ["G", "b", "word"]}],
        "figures": [
            {
                "kind": "rectangle",
                "caption": PROSE,
                "description": MARKUP,
                "width": "b",
                "depth": "b",
            }
        ],
        "steps": [
            {"part": PROSE},
            {
                "id": "N_Ed",
                "ask": PROSE,
                "formula": "f(word)*G",
                "unit": "kN",
                "symbol": "<planted>",
                "clause": MARKUP,
                "hint": PROSE,
                "slips": [{"formula": "191[kN]", "feedback": PROSE}],
                "alternatives": [{"formula": "3*G", "note": PROSE}],
            },
            {"id": "N_Rd", "ask": PROSE, "formula": "N_Ed", "unit": "kN"},
            {"id": "pick", "ask": PROSE, "choice": "word", "options": [SHORT, MARKUP]},
            {"id": "area", "ask": PROSE, "expression": "b^2", "using": ["b"]},
            {"id": "safe", "ask": PROSE, "verdict": "N_Ed > G"},
            {"id": "holes", "ask": PROSE, "rubric": [{"text": PROSE, "marks": 3}]},
        ],
    }
)
ANSWERS = dict.fromkeys(["N_Rd", "pick", "area", "safe", "holes"], MARKUP) | {"N_Ed": "191"}

#: The columns that hold what someone typed, beside the problem and the answers.
TYPED = {
    "courses.User": "first_name last_name",
    "courses.Course": "code title",
    "courses.Membership": "student_number listed_username listed_email",
    "assignments.Assignment": "title access_code",
    "assignments.Extension": "reason",
    "assignments.HandMark": "reason",
    "assignments.Query": "text reply",
    "assignments.Sketch": "name",
    "gradebook.Regrade": "reason",
    "gradebook.ScriptUpload": "name",
    "problems.OwnProblem": "title",
}


def plant():
    """Straight into the tables, so that no form's validation is what keeps a page safe."""
    for label, names in TYPED.items():
        model = apps.get_model(label)
        assert model.objects.exists(), label
        for name in names.split():
            room = model._meta.get_field(name).max_length or 1000
            with connection.cursor() as cursor:
                cursor.execute(
                    f"UPDATE {model._meta.db_table} SET {name} = %s || id",
                    [MARKUP if room > 90 else SHORT],
                )


@pytest.fixture
def campus(db, monkeypatch, settings):
    settings.STEPMARK_MAIL = True
    monkeypatch.setattr(campus_module, "TIE", PROBLEM)
    monkeypatch.setattr(campus_module, "ONE_SLIP", ANSWERS)
    monkeypatch.setattr(
        campus_module,
        "set_tie",
        lambda course, **rules: classroom.set_tie(course, PROBLEM, **rules),
    )
    campus = Campus()
    submission = Submission.objects.get(pk=campus.arguments("mark-again")["submission_id"])
    hand_marks.mark_open_part(submission, "holes", [0], MARKUP, campus.assistant)
    hand_marks.override(submission, "N_Rd", 1, MARKUP, campus.lecturer)
    submission.attempt.draft.answers = ANSWERS
    submission.attempt.draft.save()
    campus.homework.extensions.create(student=campus.student, by=campus.lecturer)
    plant()
    return campus


class Live(HTMLParser):
    """Collects what a browser would act on: planted markup, and anything that the CSP forbids."""

    def __init__(self, html):
        super().__init__()
        self.found = []
        self.feed(html)

    def handle_starttag(self, tag, attrs):
        values = dict(attrs)
        links = [values.get(name) or "" for name in ("href", "src", "action", "xlink:href")]
        if (
            tag in ("planted", "style")
            or (tag == "script" and "src" not in values and "json" not in values.get("type", ""))
            or any(re.match("planted|style$|on", name) for name in values)
            or any(link.startswith(("javascript:", "//planted")) for link in links)
        ):
            self.found.append(self.get_starttag_text())


def formulas(response):
    if response["Content-Type"].startswith("text/csv"):
        rows = csv.reader(io.StringIO(response.getvalue().decode("utf-8-sig")))
        return [cell for row in rows for cell in row if cell.startswith("=")]
    book = load_workbook(io.BytesIO(response.getvalue()))
    return [c.value for sheet in book for row in sheet.rows for c in row if c.data_type == "f"]


def admin_pages():
    for model in admin.site._registry:
        name = f"admin:{model._meta.app_label}_{model._meta.model_name}"
        yield reverse(f"{name}_changelist")
        if first := model.objects.first():
            yield from (reverse(f"{name}_{view}", args=[first.pk]) for view in ("change", "delete"))


def test_every_page_and_export_keeps_it_as_text_and_has_the_headers(campus):
    faults, shown = [], set()

    def read(client, name, url, form=None):
        response = client.post(url, form) if form else client.get(url, {"q": MARKUP[:3]})
        kind = response.get("Content-Type", "")
        policy = response.get("Content-Security-Policy", "")
        if not re.search("default-src '(self|none)'", policy) or response.status_code >= 500:
            faults.append((url, response.status_code, policy))
        if "csv" in kind or "spreadsheet" in kind:
            faults.extend((url, cell) for cell in formulas(response))
            shown.add(name)
        elif "html" in kind or (form and "json" in kind):
            html = response.json()["html"] if "json" in kind else response.text
            faults.extend((url, tag) for tag in Live(html).found)
            if "&lt;planted" in html and response.status_code == 200:
                shown.add(name)

    student, lecturer = signed_in(campus.student), signed_in(campus.lecturer)
    for route in routes().keys() - {"healthz"}:
        for client in (Client(), student, lecturer):
            read(client, route, campus.url(route))
    for kind, by in (("xlsx", "step"), ("xlsx", "student"), ("csv", "student")):
        read(lecturer, "export-file", campus.url("export-file", kind=kind, by=by))
    read(lecturer, "export-course-file", campus.url("export-course-file", kind="xlsx"))
    read(lecturer, "links", campus.url("download-links"), {"all": 1})
    for route in ("preview-draft", "draft-boxes"):
        for view in ("student", "solution"):
            form = {"text": PROBLEM, "view": view, "answer-N_Rd": MARKUP}
            read(lecturer, route, campus.url(route), form)
    campus.homework.released_at = campus.homework.created_at
    campus.homework.save()
    read(student, "released", campus.url("question"))
    administrator = signed_in(User.objects.create_superuser("administrator"))
    for url in admin_pages():
        read(administrator, "admin", url)

    assert faults == []
    # Or the test could pass on pages that never showed it.
    assert shown >= {
        *("question", "released", "script", "marks", "gradebook", "people", "preview", "editor"),
        *("query", "open-answer", "insight-step", "regrade", "exam", "extensions", "admin"),
        *("export-file", "export-course-file", "preview-draft", "join-course", "invitation"),
    }


def test_mail_gains_no_header(campus, mailoutbox):
    campus.course.title = HEADER
    campus.course.save()
    User.objects.update(first_name=HEADER)
    User.objects.filter(username="Steel-listed").update(email="listed@example.org")
    member = campus.course.memberships.select_related("course").get(user__username="Steel-listed")
    assert mail.send_invitation(Invitation.objects.get(), "https://example.org")
    assert mail.send_personal_link(member, "https://example.org")
    Client().post(reverse("forgotten-password"), {"email": "listed@example.org"})
    assert len(mailoutbox) == 3
    for message in (sent.message() for sent in mailoutbox):
        assert (message["Bcc"], message.get_content_type()) == (None, "text/plain")
        assert "planted" not in message["To"]


def test_papers_print_it():
    files, _ = print_papers([[make_variant(load_problem(PROBLEM, "planted"), 1)]])
    assert len(files) == 2
    for content in files.values():
        text = "".join(page.extract_text() for page in PdfReader(io.BytesIO(content)).pages)
        assert "</script><planted>#panic()" in "".join(text.split())
        assert not re.search(rb"/URI|/JavaScript", content)

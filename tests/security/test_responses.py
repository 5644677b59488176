"""Headers, uploads, seeds and the admin."""

from io import BytesIO

import pytest
from django.test import Client
from django.urls import reverse
from pypdf import PdfReader, PdfWriter
from pypdf.generic import DictionaryObject, NameObject, TextStringObject

from checks.errors import InputError
from marking.assignments.models import Attempt
from marking.assignments.work.sketch_files import read_sketch
from marking.courses.models import User
from problems.figures.kinds.image import image_text
from tests.support.classroom import RIGHT, Tab, enrol, set_tie, signed_in
from tests.support.courses.campus import Campus, routes
from tests.support.sample_files import photo

pytestmark = pytest.mark.django_db

POLICY = {
    "default-src 'self'",
    "img-src 'self' data:",
    "object-src 'none'",
    "base-uri 'none'",
    "form-action 'self'",
    "frame-ancestors 'none'",
}
HEADERS = {
    "X-Content-Type-Options": "nosniff",
    "X-Frame-Options": "DENY",
    "Referrer-Policy": "same-origin",
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
}
SCRIPT = b"<script>alert(1)</script>"


def test_every_kind_of_response_has_the_headers(monkeypatch):
    client = Client(raise_request_exception=False)
    monkeypatch.setattr("marking.courses.enrolment.joining.course_with", lambda code: 1 / 0)
    responses = [
        (200, client.get("/sign-in/")),
        (200, client.get("/admin/login/")),
        (200, client.get("/static/favicon.svg")),
        (301, client.get("/sign-in")),
        (302, client.get("/")),
        (400, client.get("/sign-in/", headers={"Host": "other.example"})),
        (400, client.post("/sign-in/", {"username": "x" * 3 * 2**20})),
        (403, Client(enforce_csrf_checks=True).post("/sign-in/")),
        (404, client.get("/nowhere/")),
        (405, client.get("/sign-out/")),
        (413, client.post("/sign-in/", CONTENT_LENGTH=str(110 * 2**20 + 1))),
        (500, client.get("/join/ANYTHING/")),
    ]
    for status, response in responses:
        assert response.status_code == status
        assert set(response["Content-Security-Policy"].split("; ")) == POLICY
        assert {name: response.get(name) for name in HEADERS} == HEADERS
    assert "more than 110 MB" in dict(responses)[413].text


@pytest.mark.parametrize("read", [read_sketch, image_text])
@pytest.mark.parametrize(
    "content", [SCRIPT, b'<svg xmlns="http://www.w3.org/2000/svg">' + SCRIPT + b"</svg>"]
)
def test_what_a_browser_would_run_is_no_image(read, content):
    with pytest.raises(InputError, match="not a"):
        read(content)


def test_a_sketch_is_served_as_what_it_is_whatever_it_was_called():
    question = set_tie()
    tab = Tab(enrol(question.assignment.course, "student"), question)
    upload = BytesIO(photo() + SCRIPT)
    upload.name = "page.html"
    tab.post("attach", {}, **{"sketch-holes": upload})
    served = tab.client.get(reverse("sketch", args=[tab.attempt.sketches.get().pk]))
    assert SCRIPT not in served.content
    assert (served["Content-Type"], served["X-Content-Type-Options"]) == ("image/jpeg", "nosniff")
    assert served["Content-Security-Policy"].startswith("sandbox; default-src 'none'")
    assert "html" not in served["Content-Disposition"]


def test_a_pdf_keeps_its_pen_strokes_and_loses_its_scripts():
    def words(**entries):
        kinds = {str: lambda v: (NameObject if v[0] == "/" else TextStringObject)(v)}
        return DictionaryObject(
            {NameObject(f"/{k}"): kinds.get(type(v), lambda v: v)(v) for k, v in entries.items()}
        )

    writer, script = PdfWriter(), words(S="/JavaScript", JS="planted")
    writer.add_blank_page(100, 100)[NameObject("/AA")] = words(O=script)
    writer.root_object[NameObject("/OpenAction")] = script
    writer.add_annotation(0, words(Subtype="/Ink", Contents="kept"))
    writer.add_annotation(0, words(Subtype="/Widget", A=script, AA=words(PO=script)))
    writer.add_annotation(0, words(Subtype="/Widget", Parent=words(AA=words(C=script))))
    writer.add_annotation(0, words(Subtype="/FileAttachment", FS=words(F="planted")))
    writer.write(file := BytesIO())
    content = read_sketch(file.getvalue()).content
    assert b"planted" in file.getvalue()
    assert b"planted" not in content
    assert PdfReader(BytesIO(content)).pages[0]["/Annots"][0]["/Contents"] == "kept"


def test_a_students_seed_is_unguessable_and_on_none_of_their_pages():
    question = set_tie(same_givens=False)
    tabs = [Tab(enrol(question.assignment.course, name), question) for name in "abc"]
    seeds = sorted(Attempt.objects.values_list("variant__seed", flat=True))
    # Of three draws from 2⁵², the chance that any two lie this close is under one in 10⁸.
    assert min(seeds[0], seeds[1] - seeds[0], seeds[2] - seeds[1]) > 10**6
    tab = tabs[0]
    for text in (tab.page(), tab.save(RIGHT).text, tab.submit(RIGHT).text, tab.poll().text):
        assert str(tab.attempt.variant.seed) not in text


def test_papers_start_from_a_new_seed_each_time(admin_client):
    def offered():
        return admin_client.get("/library/beam-ltb/").context["papers_form"].initial["seed"]

    assert offered() != offered()


def test_nothing_that_a_student_can_post_makes_them_staff():
    campus = Campus()
    claims = dict.fromkeys(["is_staff", "is_superuser"], "on")
    claims |= {"role": "lecturer", "title": "Mine", "time_zone": "UTC", "number": "1"}
    # An invitation's link is the secret that does make one.
    for route in routes().keys() - {"invitation"}:
        signed_in(campus.student).post(campus.url(route), claims)
    student = User.objects.get(pk=campus.student.pk)
    assert (student.is_staff, student.is_superuser) == (False, False)
    assert {member.role for member in student.memberships.all()} == {"student"}
    for url in ("/library/beam-ltb/?seed=1", campus.url("preview"), "/courses/new/"):
        assert signed_in(student).get(url).status_code in (403, 404)


def test_the_admin_is_closed_to_lecturers_and_shows_no_password_hash(admin_client):
    lecturer = enrol(set_tie().assignment.course, "lecturer", "lecturer")
    lecturer.set_password("correct horse")
    lecturer.save()
    page = reverse("admin:courses_user_change", args=[lecturer.pk])
    for url in ("/admin/", page, "/admin/autocomplete/"):
        assert signed_in(lecturer).get(url)["Location"].startswith("/admin/login/")
    assert lecturer.password.rpartition("$")[2] not in admin_client.get(page).text

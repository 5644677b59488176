from datetime import timedelta

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client
from django.utils import timezone

from marking.assignments.models import Assignment, Draft, Sitting, Sketch, Submission
from marking.assignments.work import expiry, sittings
from tests.support.classroom import RIGHT, Tab, enrol, set_tie, signed_in
from tests.support.sample_files import pdf, photo


@pytest.fixture
def question(db):
    return set_tie()


def attach(tab, content, answers=(), step="holes", **options):
    upload = SimpleUploadedFile("Student One <b>.html", content, "text/html")
    return tab.post("attach", dict(answers), step=step, **{f"sketch-{step}": upload}, **options)


def attached():
    return Draft.objects.get().sketches.get("holes")


def test_a_plain_form_attaches_a_sketch_and_saves_the_answers(tab):
    reply = attach(tab, photo(), {"holes": "See the\r\nsketch"}, headers={})
    assert reply.url == f"{tab.url}#step-holes"
    assert tab.draft() == {"holes": "See the\nsketch"}
    assert f'<img src="/sketches/{attached()}/"' in tab.page()
    assert "Student One &lt;b&gt;.html" in tab.page()


def test_a_refused_file_keeps_the_answers_and_the_sketch_before_it(tab):
    attach(tab, photo())
    before = attached()
    reply = attach(tab, b"<html>", {"N_Ed": "271"}, headers={})
    assert reply.status_code == 422
    assert "was not attached. The file is not a photo or a PDF" in reply.text
    assert (tab.draft(), attached()) == ({"N_Ed": "271"}, before)


def test_only_a_file_for_an_open_part_is_taken(tab):
    assert "Only an open part" in attach(tab, photo(), step="N_Ed").text
    assert "Choose a photo or a PDF first" in tab.post("attach", {}).text
    assert not Sketch.objects.exists()


def test_a_replaced_sketch_is_deleted_unless_a_try_holds_it(tab):
    attach(tab, photo())
    tab.submit(RIGHT)
    held = attached()
    attach(tab, pdf(1))
    attach(tab, pdf(2))
    assert set(Sketch.objects.values_list("pk", flat=True)) == {held, attached()}
    for _ in range(2):
        assert tab.post("detach", {}, step="holes").status_code == 200
    assert (attached(), Sketch.objects.get().pk) == (None, held)
    assert f"/sketches/{held}/" in tab.client.get(f"{tab.url}?try=1").text


@pytest.mark.parametrize("make", [photo, pdf])
def test_the_same_file_again_is_no_new_work(tab, make):
    attach(tab, make())
    before = Draft.objects.values("saved_at", "sketches").get()
    attach(tab, make())
    assert before["saved_at"]
    assert Draft.objects.values("saved_at", "sketches").get() == before


def test_a_saved_sketch_is_handed_in_at_closing_and_then_cannot_change(tab):
    attach(tab, photo())
    Assignment.objects.update(due_at=timezone.now() - timedelta(minutes=1))
    assert attach(tab, pdf()).status_code == 409
    assert tab.post("detach", {}, step="holes").status_code == 409
    expiry.collect()
    submission = Submission.objects.get()
    assert (submission.sketches, submission.written) == (
        {"holes": Sketch.objects.get().pk},
        ["holes"],
    )
    assert 'type="file"' not in tab.page()


def test_an_exam_hands_in_its_sketch(db):
    question = set_tie(mode="exam", minutes=60)
    student = enrol(question.assignment.course, "student")
    sittings.start(question.assignment, student, "")
    tab = Tab(student, question)
    attach(tab, photo())
    sittings.finish(Sitting.objects.get(), Sitting.Ending.SUBMITTED)
    assert attach(tab, pdf()).status_code == 409
    assert Submission.objects.get().sketches == {"holes": Sketch.objects.get().pk}


def test_only_the_student_and_the_staff_see_a_sketch(tab, course):
    attach(tab, photo())
    url = f"/sketches/{attached()}/"
    people = [enrol(course, role + "2", role) for role in ("lecturer", "assistant", "student")]
    people.append(enrol(set_tie().assignment.course, "elsewhere", "lecturer"))
    clients = [tab.client, *map(signed_in, people), Client()]
    assert [client.get(url).status_code for client in clients] == [200, 200, 200, 404, 404, 302]


@pytest.mark.parametrize(
    ("make", "content_type", "disposition"),
    [
        (photo, "image/jpeg", 'inline; filename="sketch-{}.jpg"'),
        (pdf, "application/pdf", 'attachment; filename="sketch-{}.pdf"'),
    ],
)
def test_a_sketch_is_served_so_that_it_cannot_run_or_name_anyone(
    tab, make, content_type, disposition
):
    attach(tab, make())
    headers = tab.client.get(f"/sketches/{attached()}/").headers
    assert headers["Content-Type"] == content_type
    assert headers["Content-Disposition"] == disposition.format(attached())
    assert headers["X-Content-Type-Options"] == "nosniff"
    assert headers["Content-Security-Policy"].startswith("sandbox; default-src 'none'")
    assert "private" in headers["Cache-Control"]

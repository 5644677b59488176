from uuid import uuid4

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.test.utils import CaptureQueriesContext

from problems.files import load_problem
from problems.library import library_text
from problems.models import OwnProblem
from tests.support.classroom import text_of
from tests.support.courses.authors import BEAM


def test_a_copy_of_a_library_problem_is_its_file(author):
    reply = author.client.post("/problems/new/", {"copy": "beam-ltb"})
    assert author.client.get(f"{reply.url}download/").text == library_text("beam-ltb")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_an_upload_is_read_in_any_usual_encoding(author, encoding):
    own = author.upload("title: Bâtiment à 30°\r\nsteps: [\r\n".encode(encoding))
    assert (own.title, own.draft) == ("Bâtiment à 30°", "title: Bâtiment à 30°\nsteps: [\n")


@pytest.mark.parametrize(
    ("content", "cause"),
    [(b"PK\3\4\0\0", "not a text file"), (b" \n", "is empty"), (b"a" * 1_000_001, "longer than")],
    ids=range(3),
)
def test_a_bad_upload_is_explained(author, content, cause):
    assert author.upload(content) is None
    assert cause in author.client.get("/library/").text


def test_a_draft_that_does_not_load_is_saved_and_stays_text(author, own):
    text = "\ntitle: [</textarea><b>\0"
    assert author.save(own, text).status_code == 200
    assert (own.title, own.draft) == ("Exam beam", text.replace("\0", "\ufffd"))
    assert "\n\ntitle: [&lt;/textarea&gt;" in author.client.get(own.get_absolute_url()).text


def test_a_co_author_with_an_older_draft_is_told_and_overwrites_nothing(author, colleague, own):
    own.shared_with.add(colleague.user)
    author.save(own, "newer", base=0)
    reply = colleague.save(own, "older", base=0, sequence=9)
    assert (reply.status_code, own.draft) == (409, "newer")
    assert reply.json()["error"].startswith("author has saved")
    colleague.save(own, "chosen", base=reply.json()["revision"], sequence=10)
    assert own.draft == "chosen"


def test_a_save_that_arrives_late_is_dropped(author, own):
    page = {"writer": uuid4(), "base": 0}
    author.save(own, "second", sequence=2, **page)
    author.save(own, "first", sequence=1, **page)
    assert own.draft == "second"


@pytest.mark.parametrize(
    ("formula", "cause"), [("w*Span", "unknown name"), ("'w*L^3/(L - 4[m])'", "has no value")]
)
def test_a_fault_comes_with_its_line(author, own, formula, cause):
    reply = author.post(own, "preview", text=BEAM.replace("w*L^2/8", formula)).json()
    assert reply["line"] == 8
    assert cause in reply["error"]


def test_trying_answers_marks_them_and_keeps_nothing(author, own):
    live = load_problem.cache_info()
    fields = {"text": BEAM, "view": "student", "answer-M": "4000 Nm"}
    with CaptureQueriesContext(connection) as queries:
        html = author.post(own, "preview", **fields).json()["html"]
    assert "Correct 1 of 1" in text_of(html)
    assert 'class="solution"' not in html
    assert {query["sql"].split()[0] for query in queries} == {"SELECT"}
    assert load_problem.cache_info() == live


def test_the_form_never_leaves_a_file_that_does_not_load(author, own):
    reply = author.post(own, "adjust", text=BEAM, **{"box-givens.L.to": "5 kN"})
    assert reply.status_code == 422
    assert "where a length is needed" in reply.json()["error"]


def test_a_new_default_leaves_the_files_examples_true(author, own):
    text = BEAM + "examples:\n  - expect: {M: 4 kNm}\n"
    typed = {"box-givens.L.default": "5 m", "box-givens.w": "3 kN/m"}
    author.save(own, author.post(own, "adjust", text=text, **typed).json()["text"])
    assert own.draft.endswith("    givens:\n      L: 4 m\n      w: 2 kN/m\n")
    assert "Version 1 is published" in author.publish(own).text


def test_what_is_not_an_image_is_not_attached(author, own):
    file = SimpleUploadedFile("a.png", b"words")
    reply = author.post(own, "attach", text=BEAM, file=file, caption="A", description="B")
    assert reply.json()["error"] == "the image is not a PNG or a JPEG"
    assert OwnProblem.objects.get().draft == BEAM


def test_an_empty_title_is_explained_in_plain_words(author, own):
    reply = author.post(own, "preview", text=BEAM.replace("Exam beam", "")).json()
    assert (reply["line"], reply["error"]) == (2, "“title” cannot be empty")

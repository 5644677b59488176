import io
from zipfile import ZipFile

import pytest
from pypdf import PdfReader

from problems.models import OwnProblem
from tests.marking.assignments.classroom import THREE_VARIANTS, signed_in


@pytest.fixture
def own_url(admin_user):
    version = OwnProblem.objects.create(owner=admin_user).add_version(THREE_VARIANTS)
    return f"/library/{version.name}/papers/"


def test_the_preview_offers_papers_from_the_seed_on_show(admin_client):
    page = admin_client.get("/library/beam-ltb/", {"seed": 12}).text
    assert 'action="/library/beam-ltb/papers/"' in page
    assert 'name="seed" value="12" min="0"' in page
    assert "Bending moment (kNm)" in page


def test_a_lecturers_own_problem_gives_both_pdfs(admin_client, own_url):
    reply = admin_client.post(own_url, {"count": 2, "seed": 5})
    assert 'filename="tie-bar-seeds-5-to-' in reply["Content-Disposition"]
    archive = ZipFile(io.BytesIO(reply.getvalue()))
    books = {name: PdfReader(io.BytesIO(archive.read(name))) for name in archive.namelist()}
    assert "Question paper Seed 5" in books["papers.pdf"].pages[0].extract_text()
    assert "Mark scheme Seed 5" in books["solutions.pdf"].pages[0].extract_text()
    assert len(books["papers.pdf"].pages) == 4


def test_another_lecturers_problem_is_not_found(own_url, django_user_model):
    other = django_user_model.objects.create_superuser("other")
    assert signed_in(other).post(own_url, {"count": 1, "seed": 1}).status_code == 404


@pytest.mark.parametrize(
    ("count", "seed", "cause"),
    [
        (51, 1, "less than or equal to 50"),
        (1, "seven", "Enter a whole number"),
        (4, 1, "has only 3 different variants"),
    ],
)
def test_what_cannot_be_printed_is_explained_with_the_form_kept(
    admin_client, own_url, count, seed, cause
):
    reply = admin_client.post(own_url, {"count": count, "seed": seed})
    assert reply.status_code == 400
    assert cause in reply.text
    assert f'name="count" value="{count}"' in reply.text

import io
import re
from datetime import timedelta
from zipfile import ZipFile

import pytest
from django.db.models import F
from pypdf import PdfReader

from marking.printing import jobs, tasks
from marking.printing.models import Bundle, PrintJob
from marking.site.tasks import keep_house
from problems.models import OwnProblem
from tests.support.classroom import THREE_VARIANTS, signed_in


@pytest.fixture
def own_url(admin_user):
    version = OwnProblem.objects.create(owner=admin_user).add_version(THREE_VARIANTS)
    return f"/library/{version.name}/papers/"


def test_the_preview_offers_papers_from_the_seed_on_show(admin_client):
    page = admin_client.get("/library/beam-ltb/", {"seed": 12}).text
    assert 'action="/library/beam-ltb/papers/"' in page
    assert 'name="seed" value="12" min="0"' in page
    assert "Bending moment (kNm)" in page


@pytest.fixture
def sent(monkeypatch):
    """A broker with no worker."""
    messages = []
    monkeypatch.setattr(tasks.print_piece, "delay", lambda *message: messages.append(message))
    return messages


@pytest.fixture
def small_pieces(monkeypatch):
    monkeypatch.setattr(jobs, "_PAPERS_A_PIECE", 1)
    monkeypatch.setattr(jobs, "VOLUME", 2)


def downloaded(client):
    reply = client.get(f"/prints/{PrintJob.objects.get().pk}/download/")
    assert 'filename="tie-bar-seeds-5-to-' in reply["Content-Disposition"]
    archive = ZipFile(io.BytesIO(reply.getvalue()))
    books = {name: PdfReader(io.BytesIO(archive.read(name))) for name in archive.namelist()}
    return {name: [page.extract_text() for page in book.pages] for name, book in books.items()}


def test_a_lecturers_own_problem_gives_both_pdfs(admin_client, own_url):
    page = admin_client.post(own_url, {"count": 2, "seed": 5}, follow=True).text
    assert "Your papers are ready" in page
    books = downloaded(admin_client)
    assert "Question paper Seed 5" in books["papers.pdf"][0]
    assert "Mark scheme Seed 5" in books["solutions.pdf"][0]
    assert len(books["papers.pdf"]) == 4
    assert PrintJob.objects.get().get_absolute_url() in admin_client.get(own_url).text


def test_pieces_lost_or_doubled_still_give_each_variant_once(
    admin_client, own_url, sent, small_pieces
):
    url = admin_client.post(own_url, {"count": 3, "seed": 5}).url
    assert admin_client.post(own_url, {"count": 3, "seed": 5}).url == url
    assert "0 of 3 papers" in admin_client.get(url).text
    assert admin_client.get(f"{url}download/").status_code == 404
    overtaken = PrintJob.objects.get()
    for message in [*sent]:
        tasks.print_piece(*message)
    assert not jobs.advance(overtaken)
    assert "1 of 3 papers" in admin_client.get(url).text

    sent.clear()
    assert tasks.resume_prints() == 0
    PrintJob.objects.update(queued_at=F("queued_at") - timedelta(minutes=1))
    assert (tasks.resume_prints(), tasks.resume_prints()) == (1, 0)
    for message in sent:
        tasks.print_piece(*message)
        tasks.print_piece(*message)

    books = downloaded(admin_client)
    assert list(books) == ["papers-01.pdf", "solutions-01.pdf", "papers-02.pdf", "solutions-02.pdf"]
    assert [len(books["papers-01.pdf"]), len(books["papers-02.pdf"])] == [4, 2]
    text = " ".join(books["papers-01.pdf"] + books["papers-02.pdf"])
    assert sorted(re.findall(r"bar,\s*(\d+)", text)) == ["120", "130", "140"]


def test_papers_are_their_owners_alone(admin_client, own_url, django_user_model):
    url = admin_client.post(own_url, {"count": 1, "seed": 1}).url
    other = signed_in(django_user_model.objects.create_superuser("other"))
    assert other.post(own_url, {"count": 1, "seed": 1}).status_code == 404
    assert other.get(f"{url}download/").status_code == 404
    assert url not in other.get("/library/beam-ltb/papers/").text


@pytest.mark.parametrize(
    ("count", "seed", "cause"),
    [
        (2001, 1, "less than or equal to 2000"),
        (1, "seven", "Enter a whole number"),
        (4, 1, "has only 3 different variants"),
    ],
)
def test_what_cannot_be_printed_is_explained_with_the_form_kept(
    admin_client, own_url, small_pieces, count, seed, cause
):
    page = admin_client.post(own_url, {"count": count, "seed": seed}, follow=True).text
    assert cause in page
    assert f'name="count" value="{count}"' in page
    assert not Bundle.objects.exists()


def test_a_fourth_job_is_refused_until_one_is_cancelled(admin_client, own_url, sent):
    replies = [admin_client.post(own_url, {"count": 2, "seed": seed}) for seed in range(4)]
    assert [reply.status_code for reply in replies] == [302, 302, 302, 400]
    assert "You cancelled" in admin_client.post(f"{replies[0].url}cancel/", follow=True).text
    tasks.print_piece(*sent[0])
    assert not Bundle.objects.exists()
    assert admin_client.post(own_url, {"count": 2, "seed": 3}).status_code == 302


def test_a_piece_that_keeps_ending_its_worker_is_given_up(admin_client, own_url, sent, monkeypatch):
    def die(job):
        raise SystemExit

    monkeypatch.setattr(jobs, "advance", die)
    url = admin_client.post(own_url, {"count": 2, "seed": 1}).url
    for _ in range(5):
        with pytest.raises(SystemExit):
            tasks.print_piece(*sent[0])
    tasks.print_piece(*sent[0])
    assert "The papers were not printed" in admin_client.get(url).text


def test_housekeeping_removes_papers_after_a_week(admin_client, own_url):
    admin_client.post(own_url, {"count": 1, "seed": 1})
    for days, left in [(6, 1), (2, 0)]:
        PrintJob.objects.update(created_at=F("created_at") - timedelta(days=days))
        keep_house()
        assert (PrintJob.objects.count(), Bundle.objects.count()) == (left, left)

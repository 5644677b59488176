import pytest

from problems.library import library_names


def test_the_library_links_to_every_problem(admin_client):
    page = admin_client.get("/library/").text
    assert all(f'href="/library/{name}/"' in page for name in library_names())


@pytest.mark.parametrize("url", ["/library/", "/library/web-bearing/"])
def test_the_marks_are_given_as_an_assignment_will_count_them(admin_client, url):
    assert "20 marks, and 5 for written parts" in admin_client.get(url).text


def test_the_default_preview_has_the_exam_papers_solution(admin_client):
    page = admin_client.get("/library/web-bearing/").text
    assert "Default givens" in page
    assert "40.08" in page


def test_a_seed_always_gives_the_same_variant(admin_client):
    def givens(seed):
        return admin_client.get("/library/beam-ltb/", {"seed": seed}).context["variant"].givens

    assert givens(0) == givens(0) != givens(1)


@pytest.mark.parametrize("seed", ["seven", "-1", "9" * 5000, "\x00"], ids=range(4))
def test_a_bad_seed_is_explained(admin_client, seed):
    reply = admin_client.get("/library/beam-ltb/", {"seed": seed})
    assert reply.status_code == 400
    assert "That seed cannot be used" in reply.text


def test_a_name_outside_the_library_is_not_found(admin_client):
    assert admin_client.get("/library/Makefile/").status_code == 404

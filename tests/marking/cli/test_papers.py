import re
from itertools import groupby

import pytest
from pypdf import PdfReader

from problems.library import library_names

JOIST = """\
format: 1
title: {title}
statement: |
  A joist spans {{L}} and carries {{w}}. {words}
givens:
  L: {{from: 3 m, to: 5 m, by: 0.5 m}}
  w: {{one_of: [2 kN/m, 3 kN/m]}}
steps:
  - {{id: M_Ed, ask: Design moment, formula: w*L^2/8, unit: kNm, marks: 2, clause: Statics}}
  - {{id: shear, ask: Shear, expression: w*L/2}}
  - {{id: span, ask: Span, choice: '"long" if L > 4[m] else "short"', options: [long, short]}}
  - {{id: why, ask: "Why?", rubric: [{{text: Creep matters., marks: 3}}]}}
"""


@pytest.fixture
def joist(tmp_path):
    def write(title="Joist", words=""):
        path = tmp_path / "joist.yaml"
        path.write_text(JOIST.format(title=title, words=words), encoding="utf-8")
        return path

    return write


def booklets(path):
    """Each seed's pages, as text. A page without a seed fails."""
    pages = [" ".join(page.extract_text().split()) for page in PdfReader(path).pages]
    by_seed = groupby(pages, key=lambda page: int(re.search(r"Seed (\d+)", page)[1]))
    return {seed: list(pages) for seed, pages in by_seed}


def test_answers_worked_from_the_printed_papers_get_full_marks_with_their_seeds(
    stepmark, joist, tmp_path
):
    result = stepmark("papers", joist(), "--count", 10, "--seed", 7, "--out", tmp_path / "new/out")
    assert result.out.startswith("10 papers, seeds 7 to ")
    papers = booklets(tmp_path / "new/out/papers.pdf")
    schemes = booklets(tmp_path / "new/out/solutions.pdf")
    assert list(papers) == list(schemes)
    rows, givens = ["student,seed,M_Ed"], set()
    for seed, pages in papers.items():
        # One page, and a blank back, so that the next paper starts on a new sheet.
        assert len(pages) == len(schemes[seed]) == 2
        assert "Name" in pages[0]
        span, load = map(float, re.search(r"spans (\S+) m and carries (\S+) kN", pages[0]).groups())
        givens.add((span, load))
        moment = load * span**2 / 8
        rows.append(f"s{seed},{seed},{moment}")
        key = re.search(r"(\S+) kNm \[2\] Statics", schemes[seed][0])[1]
        assert float(key) == pytest.approx(moment, rel=6e-4)
        assert f"{key} kNm" not in pages[0]
        assert "Creep matters. [3]" in schemes[seed][0]
        assert "Creep" not in pages[0]
    assert len(givens) == 10
    (tmp_path / "typed.csv").write_text("\n".join(rows))
    marked = stepmark("mark", joist(), tmp_path / "typed.csv", "--json").objects
    assert [script["score"] for script in marked] == [2] * 10


def test_one_seed_serves_every_problem_on_a_paper(stepmark, tmp_path):
    names = library_names()
    assert stepmark("papers", *names, "--count", 1, "--seed", 41, "--out", tmp_path).status == 0
    ((seed, pages),) = booklets(tmp_path / "solutions.pdf").items()
    assert seed == 41
    assert len(booklets(tmp_path / "papers.pdf")[41]) % 2 == 0
    questions = re.split(r"Question \d+\. ", " ".join(pages))[1:]
    for name, text in zip(names, questions, strict=True):
        (solved,) = stepmark("solve", name, "--seed", seed, "--json").objects
        printed = re.findall(r"(−?\d[\d.]*)(?: ?[^\s\d[]\S*)? \[[\d.]+\]", text)
        keys = [float(number.replace("−", "-")) for number in printed]
        for step in solved["steps"]:
            if step["unit"] is not None and abs(step["value"]) < 9999:
                assert pytest.approx(step["value"], rel=6e-4) in keys, (name, step["id"])


def test_an_authors_text_is_printed_and_never_run(stepmark, joist, tmp_path):
    words = '#read("papers.typ") #import "@preview/x:1.0.0" <b>bold</b> & \\\\ ] // end'
    title = "#panic(1) *x* <y> @z"
    lists = "\n\n  3. *one* `two`\n  4. [three](https://example.org)\n\n  - a\n    - b"
    problem = joist(f"'{title}'", words + lists)
    assert stepmark("papers", problem, "--count", 1, "--out", tmp_path).status == 0
    for name in ("papers.pdf", "solutions.pdf"):
        page = booklets(tmp_path / name)[1][0]
        assert title in page
        assert words.replace("\\\\", "\\") in page
        assert "3. one two 4. three (https://example.org) • a – b" in page


def test_a_glyph_that_no_font_has_is_reported_and_earlier_papers_are_kept(
    stepmark, joist, tmp_path
):
    (tmp_path / "papers.pdf").write_text("earlier")
    refusal = stepmark("papers", joist(words="梁"), "--count", 1, "--out", tmp_path).refusal
    assert "`joist` cannot be printed" in refusal
    assert "U+6881" in refusal
    assert (tmp_path / "papers.pdf").read_text() == "earlier"


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["JOIST", "--count", 11, "--out", "OUT"], "has only 10 different variants"),
        (["JOIST", "--count", 0, "--out", "OUT"], "--count"),
        (["JOIST", "--count", 1], "--out"),
        (["JOIST", "--count", 1, "--out", "JOIST"], "--out takes a folder"),
        (["JOIST", "JOIST", "--count", 1, "--out", "OUT"], "named twice"),
        (["JOIST", "--count", 3, "--seed", 2**53 - 1, "--out", "OUT"], "seeds end at"),
        (["no-such-problem", "--count", 1, "--out", "OUT"], "no-such-problem"),
    ],
)
def test_bad_input_is_one_line_and_writes_nothing(stepmark, joist, tmp_path, arguments, cause):
    places = {"JOIST": joist(), "OUT": tmp_path / "out"}
    assert cause in stepmark("papers", *(places.get(a, a) for a in arguments)).refusal
    assert not list(tmp_path.glob("out/*"))

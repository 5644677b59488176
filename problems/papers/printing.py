"""Typesetting papers. The layouts are fixed, and all that an author wrote reaches them as JSON."""

import io
import json
from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

import typst
from pypdf import PdfWriter

from checks.errors import InputError
from problems.papers.content import Content, paper_and_scheme
from problems.papers.fonts import check_glyphs, fonts
from problems.variants import Variant

#: Also Typst's root, outside which it can read nothing.
_LAYOUTS = Path(__file__).with_name("layout")
#: How many steps are typeset at once. Typst keeps about 1 MB for each step of its last few
#: documents.
_STEPS_A_BATCH = 75


class Printed(NamedTuple):
    #: Each file's name and content.
    files: dict[str, bytes]
    seeds: list[int]


def print_papers(papers: Iterable[Sequence[Variant]]) -> Printed:
    """Typeset papers and their mark schemes. A paper is one seed's variant of each problem."""
    books = _Book("papers", "Question papers"), _Book("solutions", "Mark schemes")
    seeds: list[int] = []
    # Typst lets other threads run, so both books are typeset while the next batch is worked out.
    with ThreadPoolExecutor(len(books)) as pool:
        under_way: Iterable[None] = ()
        for batch in _batches(iter(papers)):
            asked, solved = zip(*map(paper_and_scheme, batch), strict=True)
            for question in (question for scheme in solved for question in scheme["questions"]):
                check_glyphs("".join(_texts(question)), question["name"])
            list(under_way)
            under_way = pool.map(_Book.add, books, (asked, solved))
            seeds += [paper[0].seed or 0 for paper in batch]
        list(under_way)
    return Printed({f"{book.name}.pdf": book.bound() for book in books}, seeds)


def joined(pdfs: Sequence[bytes]) -> bytes:
    """Join PDFs end to end, keeping the first one's title."""
    writer = PdfWriter(clone_from=io.BytesIO(pdfs[0]))
    for pdf in pdfs[1:]:
        writer.append(io.BytesIO(pdf))
    writer.write(file := io.BytesIO())
    return file.getvalue()


class _Book:
    def __init__(self, name: str, title: str) -> None:
        self.name = name
        self._compiler = typst.Compiler(_LAYOUTS / f"{name}.typ", _LAYOUTS, fonts())
        self._writer = PdfWriter()
        self._writer.add_metadata({"/Title": title, "/Producer": "Stepmark"})

    def add(self, papers: Sequence[Content]) -> None:
        data = {"papers": json.dumps(papers)}
        try:
            pdf = self._compiler.compile(format="pdf", sys_inputs=data, pdf_tags=False)
        except typst.TypstError as error:
            raise InputError(f"{self.name}.pdf could not be typeset: {error.message}") from None
        assert isinstance(pdf, bytes)
        self._writer.append(io.BytesIO(pdf))

    def bound(self) -> bytes:
        self._writer.write(file := io.BytesIO())
        return file.getvalue()


def _batches(papers: Iterator[Sequence[Variant]]) -> Iterator[list[Sequence[Variant]]]:
    for first in papers:
        steps = sum(len(variant.problem.steps) for variant in first)
        yield [first, *islice(papers, max(0, _STEPS_A_BATCH // max(steps, 10) - 1))]


def _texts(content: Any) -> Iterator[str]:
    if isinstance(content, str):
        yield content
    elif isinstance(content, dict | list | tuple):
        for item in content.values() if isinstance(content, dict) else content:
            yield from _texts(item)

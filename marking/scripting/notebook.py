"""A question, its solution or a marked script, as HTML that needs no other file."""

from base64 import b64encode
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cache
from html import escape
from importlib.metadata import distribution
from io import BytesIO
from pathlib import Path

from marking.marker.results import MarkedScript
from problems.sheets import (
    FigureView,
    SolutionLine,
    StepView,
    question_sheet,
    solution_figures,
    solution_lines,
    typeset_feedback,
)
from problems.variants import Variant

#: Latin, accents, Greek, punctuation to operators, and the italics that browsers put for letters.
_MATHS_CHARACTERS = (0x20, 0x3FF), (0x2000, 0x22FF), (0x1D434, 0x1D467), (0x1D6E2, 0x1D71B)


@dataclass(frozen=True)
class Sheet:
    title: str
    body: str = field(repr=False)

    def _repr_html_(self) -> str:
        heading = f"<h3>{escape(self.title)}</h3>"
        return f'<style>{_style()}</style><div class="stepmark">{heading}{self.body}</div>'


def problem_sheet(variant: Variant, is_solved: bool) -> Sheet:
    sheet, lines = question_sheet(variant), solution_lines(variant) if is_solved else {}
    tables = (
        _table(table.title, [(row.label, row.symbol, row.value) for row in table.rows])
        for table in sheet.data
    )
    body = [sheet.statement, '<div class="given">', *_figures(sheet.figures), *tables, "</div>"]
    for part in sheet.parts:
        body += [f"<h4>({escape(part.label)})</h4>" * bool(part.label), part.text]
        body += [_step(step, lines.get(step.id)) for step in part.steps]
    if is_solved:
        body += _figures(solution_figures(variant))
    return Sheet(variant.problem.title, "".join(body))


def marks_sheet(variant: Variant, script: MarkedScript) -> Sheet:
    rows = [
        (
            f"<code>{escape(step.id)}</code>",
            escape(step.typed),
            step.outcome.replace("_", "-"),
            f"{step.score:g}",
            typeset_feedback(variant.problem, step.feedback),
        )
        for step in script.steps
    ]
    table = _table("", rows, ["Step", "Answer", "Outcome", "Marks", "Feedback"])
    return Sheet(f"{script.score:g} out of {script.out_of:g}", table)


def _step(step: StepView, line: SolutionLine | None) -> str:
    facts = [f"{step.marks:g} mark{'s' * (step.marks != 1)}", step.unit, step.clause]
    margin = f"<code>{escape(step.id)}</code> {escape(' · '.join(filter(None, facts)))}"
    pieces = [f'<p>{step.ask} <span class="note">{margin}</span></p>']
    if step.options:
        pieces.append(f"<p>One of: {escape(', '.join(step.options))}</p>")
    if step.note:
        pieces.append(f"<p>{step.note}</p>")
    if line:
        pieces.append(line.working)
        if line.key:
            others = "".join(f"; also accepted: {other}" for other in line.also_accepted)
            pieces.append(f"<p>Key: <b>{line.key}</b>{others}</p>")
        pieces += [f"<p>{point.text} [{point.marks:g}]</p>" for point in line.rubric]
    return f'<div class="step">{"".join(pieces)}</div>'


def _figures(figures: Iterable[FigureView]) -> Iterator[str]:
    return (f"<figure>{f.svg}<figcaption>{f.caption}</figcaption></figure>" for f in figures)


def _table(caption: str, rows: Iterable[Iterable[str]], headings: Iterable[str] = ()) -> str:
    head = "".join(f"<th>{heading}</th>" for heading in headings)
    body = "".join(f"<tr>{''.join(f'<td>{cell}</td>' for cell in row)}</tr>" for row in rows)
    return f"<table><caption>{caption}</caption>{head and f'<tr>{head}</tr>'}{body}</table>"


@cache
def _style() -> str:
    """Builds the style sheet, with the font in it: without one, roots and indices draw badly."""
    source = f"url(data:font/woff;base64,{b64encode(_maths_font()).decode()})"
    rules = Path(__file__).with_name("notebook.css").read_text(encoding="utf-8")
    return f'@font-face {{ font-family: "Stepmark maths"; src: {source}; }}{rules}'


def _maths_font() -> bytes:
    # Slow to import, and only a notebook needs it.
    from fontTools.subset import Options, Subsetter
    from fontTools.ttLib import TTFont

    path = distribution("ziamath").locate_file("ziamath/fonts/STIXTwoMath-Regular.ttf")
    subsetter, packed = Subsetter(Options(hinting=False, layout_features=["ssty"])), BytesIO()
    subsetter.populate(unicodes=[c for low, top in _MATHS_CHARACTERS for c in range(low, top + 1)])
    with TTFont(str(path)) as font:
        subsetter.subset(font)
        font.flavor = "woff"
        font.save(packed)
    return packed.getvalue()

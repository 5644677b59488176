"""A variant's question as JSON. It holds what the question page prints, and no key or hint."""

from pydantic import BaseModel, Field

from checks.nodes import Kind
from problems.sheets import question_sheet
from problems.shown_values import PLACEHOLDER
from problems.variants import Variant


class Step(BaseModel):
    id: str
    kind: Kind = Field(description="A verdict is answered `yes` or `no`.")
    ask_html: str
    note_html: str
    clause: str = Field(description="Of the standard, if the step cites one.")
    unit: str = Field(description="That a bare number is taken to be in.")
    marks: float
    options: list[str] = Field(description="Of a choice.")


class Part(BaseModel):
    label: str
    text_html: str
    steps: list[Step]


class Figure(BaseModel):
    svg: str
    caption_html: str
    description: str


class Datum(BaseModel):
    label_html: str
    symbol_html: str
    value_html: str


class Table(BaseModel):
    title_html: str
    rows: list[Datum]


class Sheet(BaseModel):
    """A question as it is printed. Maths is MathML."""

    title: str
    givens: dict[str, str] = Field(description="Those that the text and the tables state.")
    statement_html: str
    figures: list[Figure]
    tables: list[Table]
    parts: list[Part]


def sheet_of(variant: Variant) -> Sheet:
    sheet = question_sheet(variant)
    return Sheet(
        title=variant.problem.title,
        givens=_stated_givens(variant),
        statement_html=sheet.statement,
        figures=[
            Figure(svg=figure.svg, caption_html=figure.caption, description=figure.description)
            for figure in sheet.figures
        ],
        tables=[
            Table(
                title_html=table.title,
                rows=[
                    Datum(label_html=row.label, symbol_html=row.symbol, value_html=row.value)
                    for row in table.rows
                ],
            )
            for table in sheet.data
        ],
        parts=[
            Part(
                label=part.label,
                text_html=part.text,
                steps=[
                    Step(
                        id=step.id,
                        kind=step.kind,
                        ask_html=step.ask,
                        note_html=step.note,
                        clause=step.clause,
                        unit=step.unit,
                        marks=step.marks,
                        options=list(step.options),
                    )
                    for step in part.steps
                ],
            )
            for part in sheet.parts
        ],
    )


def _stated_givens(variant: Variant) -> dict[str, str]:
    """Picks the givens that the text or tables state.

    One that is only drawn is left out, since the student may be asked to read it from the figure.
    """
    problem = variant.problem
    texts = [problem.statement, *(part.text for part in problem.parts)]
    texts += [step.ask for step in problem.steps]
    stated = {match[1] for text in texts for match in PLACEHOLDER.finditer(text)}
    stated.update(name for group in problem.data for name in group.names)
    return {name: text for name, text in variant.givens.items() if name in stated}

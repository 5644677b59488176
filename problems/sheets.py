"""What a page shows of a variant: the question, which holds no key, and the solution."""

from dataclasses import dataclass, replace
from functools import lru_cache
from html import escape
from typing import NamedTuple

from checks.formulas.dimensions import Other
from checks.formulas.mathml import symbol_mathml
from checks.nodes import Kind, Node
from problems.figures.kit import Figure
from problems.kinds import KINDS
from problems.problem import Problem
from problems.typeset.feedback import typeset_feedback
from problems.typeset.figures import draw_diagrams, draw_figure
from problems.typeset.markup import Html
from problems.typeset.prose import Prose
from problems.typeset.values import name_in_words, named_text
from problems.variants import Variant
from problems.worked.lines import workings

__all__ = [
    "DataRow",
    "DataTable",
    "FigureView",
    "PartView",
    "QuestionSheet",
    "SolutionLine",
    "StepView",
    "question_sheet",
    "solution_figures",
    "solution_lines",
    "typeset_feedback",
    "unworded_steps",
]


@dataclass(frozen=True)
class FigureView:
    svg: Html
    caption: Html
    description: str


@dataclass(frozen=True)
class DataRow:
    label: Html
    symbol: Html
    value: Html


@dataclass(frozen=True)
class DataTable:
    title: Html
    rows: list[DataRow]


@dataclass(frozen=True)
class StepView:
    id: str
    kind: Kind
    ask: Html
    symbol: Html
    unit: str
    marks: float
    clause: str
    hint: Html
    options: tuple[str, ...]
    #: The symbols that a typed formula may use, or the precision that the step asks for.
    note: Html


@dataclass(frozen=True)
class PartView:
    label: str
    text: Html
    marks: float
    steps: list[StepView]


@dataclass(frozen=True)
class QuestionSheet:
    statement: Html
    figures: list[FigureView]
    data: list[DataTable]
    parts: list[PartView]

    @property
    def steps(self) -> list[StepView]:
        return [step for part in self.parts for step in part.steps]


class RubricPoint(NamedTuple):
    text: Html
    marks: float


@dataclass(frozen=True)
class SolutionLine:
    working: Html
    key: Html
    also_accepted: list[Html]
    rubric: list[RubricPoint]


def question_sheet(variant: Variant) -> QuestionSheet:
    problem, prose = variant.problem, Prose(variant)
    return QuestionSheet(
        statement=Html(prose.paragraphs(problem.statement) + _implied_parts(prose)),
        figures=[_figure_view(prose, figure) for figure in problem.figures],
        data=[
            DataTable(prose.line(group.title), [_data_row(prose, name) for name in group.names])
            for group in problem.data
        ],
        parts=[
            PartView(
                part.label,
                prose.paragraphs(part.text),
                part.marks,
                [_step_view(prose, step) for step in part.steps],
            )
            for part in problem.parts
        ],
    )


def unworded_steps(problem: Problem) -> list[StepView]:
    """List the sheet's steps without their wording, which is all that differs between variants."""
    return [_unworded(step) for part in problem.parts for step in part.steps]


def solution_lines(variant: Variant) -> dict[str, SolutionLine]:
    prose = Prose(variant, reveals_keys=True)
    lines = workings(variant)
    return {step.id: _solution_line(prose, step, lines[step.id]) for step in variant.problem.steps}


def solution_figures(variant: Variant) -> list[FigureView]:
    """Draw the solution's shear-force and bending-moment diagrams, which show keys."""
    return [
        FigureView(Html(canvas.svg(description)), Html(escape(caption)), description)
        for figure in variant.problem.figures
        for canvas, caption, description in draw_diagrams(figure, variant)
    ]


def _implied_parts(prose: Prose) -> str:
    parts = prose.variant.problem.implied_parts
    if not parts:
        return ""
    opening = "You are not asked to answer the following, but you will need some of the results."
    items = "".join(f"<li>({part.label}) {prose.line(part.text)}</li>" for part in parts)
    return f'<p>{opening}</p><ul class="implied">{items}</ul>'


def _figure_view(prose: Prose, figure: Figure) -> FigureView:
    description = prose.plain(figure.spec.description)
    svg = draw_figure(figure, prose.variant, description)
    return FigureView(svg, prose.line(figure.spec.caption), description)


def _data_row(prose: Prose, name: str) -> DataRow:
    graph = prose.variant.problem.graph
    label = graph.nodes[name].ask if name in graph.nodes else graph.inputs[name].label
    value = Html(escape(named_text(prose.variant, name)))
    if isinstance(graph.sorts[name], Other):
        return DataRow(prose.line(label or name_in_words(name)), Html(), value)
    return DataRow(prose.line(label), Html(symbol_mathml(graph.symbol(name))), value)


def _step_view(prose: Prose, step: Node) -> StepView:
    display = KINDS[step.kind]
    return replace(
        _unworded(step),
        ask=prose.line(step.ask.strip() or display.default_ask(step)),
        hint=prose.paragraphs(step.hint),
        note=display.note(prose, step),
    )


@lru_cache(maxsize=4096)
def _unworded(step: Node) -> StepView:
    return StepView(
        id=step.id,
        kind=step.kind,
        ask=Html(),
        symbol=Html(symbol_mathml(step.symbol) if step.kind.is_typed else ""),
        unit=step.answer_unit,
        marks=step.marks,
        clause=step.clause,
        hint=Html(),
        options=step.options,
        note=Html(),
    )


def _solution_line(prose: Prose, step: Node, working: Html) -> SolutionLine:
    display = KINDS[step.kind]
    return SolutionLine(
        working=working if display.shows_working else Html(),
        key=display.key(prose, step),
        also_accepted=display.also_accepted(prose, step),
        rubric=[RubricPoint(prose.line(point.text), point.marks) for point in step.rubric],
    )

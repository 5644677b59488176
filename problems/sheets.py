"""What a page shows of a variant: the question, which holds no key, and the solution."""

from dataclasses import dataclass, replace
from functools import lru_cache
from html import escape
from typing import NamedTuple

from checks.errors import listed
from checks.formulas.dimensions import Other
from checks.formulas.mathml import mathml, symbol_mathml
from checks.nodes import Kind, Node
from problems.figures.kit import Figure
from problems.problem import Problem
from problems.typeset.feedback import typeset_feedback
from problems.typeset.figures import draw_diagrams, draw_figure
from problems.typeset.markup import Html
from problems.typeset.prose import Prose
from problems.typeset.values import named_text, value_text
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
    """The steps of its sheet, with only what is the same in every variant."""
    return [_unworded(step) for part in problem.parts for step in part.steps]


def solution_lines(variant: Variant) -> dict[str, SolutionLine]:
    prose = Prose(variant, reveals_keys=True)
    lines = workings(variant)
    return {step.id: _solution_line(prose, step, lines[step.id]) for step in variant.problem.steps}


def solution_figures(variant: Variant) -> list[FigureView]:
    """Shear-force and bending-moment diagrams. They show keys."""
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
        return DataRow(prose.line(label or _in_words(name)), Html(), value)
    return DataRow(prose.line(label), Html(symbol_mathml(graph.symbol(name))), value)


def _step_view(prose: Prose, step: Node) -> StepView:
    unworded = f"Find ${step.id}$" if step.kind.is_typed else _in_words(step.id)
    return replace(
        _unworded(step),
        ask=prose.line(step.ask.strip() or unworded + "?" * (step.kind is Kind.VERDICT)),
        hint=prose.paragraphs(step.hint),
        note=_note(prose, step),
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


def _note(prose: Prose, step: Node) -> Html:
    if step.kind is Kind.EXPRESSION:
        graph = prose.variant.problem.graph
        symbols = [
            f"{symbol_mathml(symbol)}"
            + f" (type {escape(name.rpartition('.')[2])})" * (str(symbol) != name)
            for name, symbol in graph.vocabulary(step).items()
        ]
        # No step on the sheet says what these stand for.
        meanings = "".join(
            f" {symbol_mathml(node.symbol)}: {prose.line(node.ask.strip().rstrip('.'))}."
            for name in step.vocabulary
            if (node := graph.nodes.get(name)) and node.omitted and node.ask
        )
        return Html(f"Type a formula{f' in {listed(symbols)}' if symbols else ''}.{meanings}")
    notes = [f"Give {step.figures} or more significant figures."] if step.figures else []
    if tolerance := step.tolerance:
        amount = f"{tolerance.relative * 100:.6g}%"
        if tolerance.dimension is not None:
            amount = value_text(tolerance.absolute, step.unit)
        notes.append(f"The tolerance is {amount}.")
    return Html(escape(" ".join(notes)))


def _solution_line(prose: Prose, step: Node, working: Html) -> SolutionLine:
    solution = prose.variant.solution
    key = solution.values.get(step.id)
    if step.kind is Kind.EXPRESSION:
        formulas = [step.formulas[0], *(a.formula for a, _ in solution.alternatives(step))]
        own, *others = (Html(mathml(f, symbols=solution.graph.symbol)) for f in formulas)
        return SolutionLine(working=Html(), key=own, also_accepted=others, rubric=[])
    return SolutionLine(
        working=working,
        key=Html("" if key is None else escape(value_text(key, step.unit))),
        also_accepted=[
            Html(escape(value_text(value, step.unit)) + (a.note and f" ({prose.line(a.note)})"))
            for a, value in solution.alternatives(step)
        ],
        rubric=[RubricPoint(prose.line(point.text), point.marks) for point in step.rubric],
    )


def _in_words(name: str) -> str:
    return name[:1].upper() + name[1:].replace("_", " ")

"""A calculation sheet: symbol = formula = numbers = result, and each check with its numbers."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from html import escape

from checks.errors import listed
from checks.formulas.compile import UNDEFINED
from checks.formulas.dimensions import Other
from checks.formulas.functions import at_most, below, equal
from checks.formulas.mathml import mathml, side_mathml
from checks.formulas.tree import (
    Apply,
    Formula,
    Name,
    Number,
    Text,
    Value,
    names_in,
    transform,
    walk,
)
from checks.nodes import Node
from checks.solution import evaluate
from checks.units import NUMBER, Unit, format_number
from problems.kinds import KINDS
from problems.typeset.markup import Html
from problems.typeset.prose import Prose
from problems.typeset.values import named_number, named_text, rounded, unit_of
from problems.variants import Variant
from problems.worked.branches import OPPOSITE, BranchResolver
from problems.worked.substitution import FIGURES, Term, calculated, with_numbers

_HOLDS: dict[str, Callable[[float, float], bool]] = {
    "<": below,
    "<=": at_most,
    ">": lambda a, b: below(b, a),
    ">=": lambda a, b: at_most(b, a),
    "==": equal,
    "!=": lambda a, b: not equal(a, b),
}


def workings(variant: Variant) -> dict[str, Html]:
    """Set out each step's working, with a line for each symbol that is not yet defined.

    A step that is not asked comes before the first that needs it, as a student would work.
    """
    graph = variant.problem.graph
    defined = {name for group in variant.problem.data for name in group.names}
    defined |= {step.id for step in graph.all_steps}
    unshown = {name: node for name, node in graph.nodes.items() if node.omitted}
    sheet = {}
    for step in graph.steps:
        needed = _read_on_the_way(variant, step) if unshown and step.formula else set()
        before = [unshown.pop(n.id) for n in graph.all_steps if n.id in needed and n.id in unshown]
        sheet[step.id] = Html("".join(_working(variant, n, defined) for n in (*before, step)))
    return sheet


def _read_on_the_way(variant: Variant, step: Node) -> set[str]:
    """Find the names that a step reads in this variant, back as far as the asked steps."""
    nodes, values = variant.problem.graph.nodes, variant.solution.values
    found: set[str] = set()
    pending = [step]
    while pending:
        new = set(_Lines(variant, pending.pop()).reads) - found
        found |= new
        pending += [nodes[n] for n in new if n in nodes and n in values and not nodes[n].asked]
    return found


def own_workings(
    variant: Variant, answers: Mapping[str, Value], astray: set[str]
) -> dict[str, Html]:
    """Set out the working of each step that depends on an answer in `astray`, as HTML.

    It uses the student's own answers in place of the keys.
    """
    graph, solution = variant.problem.graph, variant.solution
    values = {**solution.values, **answers}
    unanswered = [name for name in graph.nodes if name not in {*answers, *solution.pinned}]
    evaluate(graph, unanswered, values)
    moved = set(astray)
    for name in unanswered:
        reads = names_in(graph.nodes[name].formulas[0])
        if values.get(name) != solution.values.get(name) and moved.intersection(reads):
            moved.add(name)
    own = {}
    for step in graph.steps:
        shows_working = KINDS[step.kind].shows_working
        if step.id not in answers or step.id in solution.pinned or not shows_working:
            continue
        theirs = dict(values)
        if moved.isdisjoint(names_in(step.formulas[0])) or evaluate(graph, [step.id], theirs):
            continue
        carried = replace(variant, solution=replace(solution, values=theirs))
        if not moved.isdisjoint(_Lines(carried, step).reads):
            own[step.id] = _working(carried, step, set(graph.sorts) - (moved - set(answers)))
    return own


def _working(variant: Variant, step: Node, defined: set[str]) -> Html:
    if step.formula is None:
        return Html()
    graph = variant.problem.graph

    def definitions(names: Sequence[str]) -> Iterator[str]:
        for name in names:
            if name in defined or name not in variant.solution.values:
                continue
            defined.add(name)
            if name in graph.nodes:
                lines = _Lines(variant, graph.nodes[name])
                yield from lines.html
                yield from definitions(lines.reads)
            elif number := named_number(variant, name):
                label = _label(variant, graph.inputs[name].label)
                yield _equation(variant, [Name(name), number], label)

    own = _Lines(variant, step)
    where = "".join(definitions(own.reads))
    return Html("".join(own.html) + (where and f'<div class="where">{where}</div>'))


class _Lines:
    """The lines of working for one step or value, and the names that they read."""

    def __init__(self, variant: Variant, node: Node) -> None:
        self._variant, self._node, self._graph = variant, node, variant.problem.graph
        self._settler = BranchResolver(variant.solution)
        self.reads: list[str] = []
        self.html: list[str] = []
        formula, own = node.formulas[0], Name(node.id)
        if node.id in variant.solution.pinned:
            self._state(own, "set by hand")
        elif trial := node.trial:
            tried = zip(trial.names, trial.args, strict=True)
            assumed = listed([self._maths(Name(name), value) for name, value in tried])
            self.reads += [name for value in trial.args for name in names_in(value)]
            self._state(own, f"which is {self._maths(Name(trial.target))} with {assumed}")
        elif self._graph.sorts[node.id] is Other.TRUTH:
            self._check(self._settler.settled(formula))
        else:
            self._state(self._settler.settled(formula))

    def _state(self, formula: Formula, source: str = "") -> None:
        variant, node = self._variant, self._node
        self.reads += names_in(formula)
        label = "" if node.asked else _label(variant, node.ask)
        result = named_number(variant, node.id)
        notes = [source, *self._notes(is_whole=not isinstance(formula, Apply))]
        if result is None:
            subject = label or escape(node.id.replace("_", " "))
            answer = escape(named_text(variant, node.id))
            said = answer if node.asked else f"{subject}: {answer}"
            self.html.append(f'<div class="line">{said} {_note(*notes)}</div>')
        else:
            sides = [Name(node.id), *self._calculation(formula, result)]
            self.html.append(_equation(variant, sides, label, *notes))

    def _calculation(self, formula: Formula, result: Number) -> list[Formula]:
        if not isinstance(formula, Apply):
            is_other = isinstance(formula, Name) and not self._looks_like_own(formula)
            return [formula, result] if is_other else [result]
        terms = {name: term for name in names_in(formula) if (term := self._term(name))}
        between = with_numbers(formula, terms, result)
        if between and between[0] in (formula, Number(result.number)):
            between = between[1:]
        return [formula, *between, result]

    def _looks_like_own(self, name: Name) -> bool:
        return self._graph.symbol(name.name) == self._node.symbol

    def _notes(self, is_whole: bool) -> list[str]:
        settler = self._settler
        reasons = [text for reason in settler.reasons if (text := self._reason(reason))]
        self.reads += [name for name in settler.keys if self._is_worked_out(name)]
        return [
            *(
                escape(place if is_whole else f"{value} is {place}")
                for place, value in settler.look_ups.items()
            ),
            *([f"since {' and '.join(dict.fromkeys(reasons))}"] if reasons else []),
        ]

    def _reason(self, reason: Apply) -> str:
        left, right = reason.args
        numbers = self._compared(reason)
        if numbers is None:
            return self._maths(reason)
        if reason.op in ("==", "!=") and isinstance(right, Number):
            # "n = 3" says more than "n ≠ 1".
            self.reads += filter(self._is_worked_out, names_in(left))
            return self._maths(left, numbers[0])
        self.reads += names_in(reason)
        return self._maths(_chain(reason.op, reason.args, numbers))

    def _check(self, condition: Formula) -> None:
        """Set out a condition, and then each of its comparisons with numbers."""
        condition = transform(condition, self._spelt_out)
        self.reads += names_in(condition)
        opening = "Yes if" if self._node.asked else f"{self._maths(Name(self._node.id))} means"
        comparisons = [c for c in walk(condition) if isinstance(c, Apply) and c.op in OPPOSITE]
        lines = [line for each in dict.fromkeys(comparisons) for line in self._comparison(each)]
        notes = self._notes(is_whole=False)
        rule = f"{opening} {self._maths(condition)} {_note(*notes)}".strip()
        self.html += [f'<div class="line">{rule}</div>', *lines]

    def _spelt_out(self, term: Formula) -> Formula:
        """Replace the name of an earlier condition with that condition's own comparisons."""
        node = self._graph.nodes.get(term.name) if isinstance(term, Name) else None
        if node is None or self._graph.sorts[node.id] is not Other.TRUTH:
            return term
        # One that was set by hand, or answered wrongly, no longer follows from them.
        if self._settler.value(node.formulas[0]) != self._variant.solution.values.get(node.id):
            return term
        return transform(self._settler.settled(node.formulas[0]), self._spelt_out)

    def _comparison(self, comparison: Apply) -> Iterator[str]:
        if (numbers := self._compared(comparison)) is None:
            return
        values = [self._exact(side) or 0 for side in comparison.args]
        for side, value, number in zip(comparison.args, values, numbers, strict=True):
            if isinstance(side, Apply) and names_in(side):
                yield _equation(self._variant, self._calculation(side, rounded(value, number.unit)))
        holds = _HOLDS[comparison.op](*values)
        op = comparison.op if holds else OPPOSITE[comparison.op]
        # A formula's value has a line of its own, just above.
        pairs = zip(comparison.args, numbers, strict=True)
        shown = _chain(op, [n if isinstance(side, Apply) else side for side, n in pairs], numbers)
        effect, limit = values if comparison.op == "<=" else values[::-1]
        finding = "satisfied" if holds else "not satisfied"
        if comparison.op in ("<=", ">=") and effect >= 0 and 0 < limit < math.inf:
            ratio = effect / limit
            # One that just fails must not read as 1.
            shares = (format_number(ratio, figures - 1) for figures in FIGURES)
            share = next((text for text in shares if holds or float(text) > 1), "1")
            finding = f"utilisation {share}, {finding}"
        mark = f'<b class="finding {"met" if holds else "unmet"}">{finding}</b>'
        yield f'<div class="line">{self._maths(shown)} {mark}</div>'

    def _compared(self, comparison: Apply) -> tuple[Number, Number] | None:
        """Put both sides in one unit, with enough figures to show that the comparison holds."""
        first, second = map(self._exact, comparison.args)
        if first is None or second is None:
            return None
        unit, holds = self._unit(comparison), _HOLDS[comparison.op]
        for figures in FIGURES:
            a, b = (
                Term(Number(value / unit.scale, unit), self._is_exact(side)).to(figures)
                for value, side in zip((first, second), comparison.args, strict=True)
            )
            if holds(a.number, b.number) == holds(first, second):
                break
        return a, b

    def _unit(self, comparison: Apply) -> Unit:
        simplest = sorted(comparison.args, key=lambda side: not isinstance(side, Name))
        units = [unit_of(self._graph, side) for side in simplest]
        return next((unit for unit in units if unit.dimension != NUMBER), units[0])

    def _exact(self, formula: Formula) -> float | None:
        """Evaluate a formula without compiling it, since each variant may have a different one."""
        terms = {name: self._term(name) for name in names_in(formula)}

        def put_in(node: Formula) -> Formula:
            term = terms[node.name] if isinstance(node, Name) else None
            return term.number if term else node

        try:
            return calculated(transform(formula, put_in))
        except UNDEFINED:
            return None

    def _term(self, name: str) -> Term | None:
        value = self._variant.solution.values.get(name)
        if not isinstance(value, float) or isinstance(self._graph.sorts[name], Other):
            return None
        if self._is_exact(Name(name)) and (given := named_number(self._variant, name)):
            return Term(given, is_exact=True)
        unit = self._graph.unit(name)
        return Term(Number(value / unit.scale, unit), is_exact=False)

    def _is_exact(self, formula: Formula) -> bool:
        if isinstance(formula, Name):
            return formula.name in self._graph.inputs or formula.name in self._variant.pins
        return isinstance(formula, Number)

    def _is_worked_out(self, name: str) -> bool:
        """Whether a name is computed. A given or a constant needs no line of its own."""
        node = self._graph.nodes.get(name)
        return node is not None and not isinstance(node.formula, Number | Text)

    def _maths(self, *sides: Formula) -> str:
        return mathml(*sides, symbols=self._graph.symbol)


def _chain(op: str, sides: Sequence[Formula], numbers: tuple[Number, Number]) -> Formula:
    """Join a comparison with its numbers, as in M_Ed = 534.6 kNm > M_b,Rd = 465.7 kNm."""
    left, right = sides
    before = [] if isinstance(left, Number) else [Apply("==", (left, numbers[0]))]
    after = [] if isinstance(right, Number) else [Apply("==", (right, numbers[1]))]
    links = (*before, Apply(op, (numbers[0] if before else left, right)), *after)
    return Apply("and", links) if len(links) > 1 else links[0]


def _equation(variant: Variant, sides: Sequence[Formula], *notes: str) -> str:
    """Typeset an equation as one line, which wraps between its sides and hangs from its symbol."""
    symbols = variant.problem.graph.symbol
    first, *rest = (
        f'<span class="side">{side_mathml(side, symbols, "==" if index else "")}</span>'
        for index, side in enumerate(sides)
    )
    after = f"{''.join(rest)} {_note(*notes)}".strip()
    if isinstance(sides[0], Name):
        return f'<div class="line equation">{first}<div>{after}</div></div>'
    return f'<div class="line">{first}{after}</div>'


def _note(*notes: str) -> str:
    text = "; ".join(filter(None, notes))
    return text and f'<span class="note">{text}</span>'


def _label(variant: Variant, label: str) -> str:
    lowered = label[:1].lower() + label[1:] if label[1:2].islower() else label
    return Prose(variant, reveals_keys=True).line(lowered)

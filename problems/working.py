"""A step's working as this variant does it: the branch that it takes, and what that reads."""

import re
from collections.abc import Iterator
from dataclasses import replace
from html import escape

from checks.errors import listed
from checks.formulas.compile import UNDEFINED
from checks.formulas.dimensions import Other
from checks.formulas.mathml import mathml
from checks.formulas.tree import Apply, Formula, Name, Number, Text, Value, names_in
from checks.nodes import Kind, Node
from checks.tables import Table
from problems.display import named_number, named_text, rounded, value_text
from problems.markup import Html
from problems.variants import Variant

_OPPOSITE = {"<": ">=", "<=": ">", ">": "<=", ">=": "<", "==": "!=", "!=": "=="}


def working(variant: Variant, step: Node) -> Html:
    """The step's own line, then one for each value behind it that the question does not show."""
    if step.formula is None:
        return Html()
    graph = variant.problem.graph
    explained = {step.id, *(name for group in variant.problem.data for name in group.names)}
    explained |= {other.id for other in graph.steps}

    def lines(node: Node) -> Iterator[str]:
        line = _Line(variant, node)
        yield line.html()
        yield from line.notes
        for name in line.reads:
            if name in graph.nodes and name in variant.solution.values and name not in explained:
                explained.add(name)
                yield from lines(graph.nodes[name])

    first, *others = lines(step)
    rest = (f'<div class="where">{"and" if i else "where"} {x}</div>' for i, x in enumerate(others))
    return Html(f"<div>{first}</div>{''.join(rest)}")


class _Line:
    def __init__(self, variant: Variant, node: Node) -> None:
        assert node.formula is not None
        self.variant, self.node, self.graph = variant, node, variant.problem.graph
        #: The comparisons of numbers that chose the branch, each put so that it is true.
        self.reasons: list[Formula] = []
        #: Where each number that was looked up comes from.
        self.notes: list[str] = []
        #: Where the whole value comes from, if that is not a formula.
        self.source = ""
        self.reads: list[str] = []
        if node.id in variant.solution.pinned:
            self.source = "set by hand"
            self.formula: Formula = Name(node.id)
            return
        formula = self._taken(node.formula)
        if trial := node.trial:
            tried = zip(trial.names, trial.args, strict=True)
            assumed = listed([self._maths(Name(name), value) for name, value in tried])
            self.source = f"which is {self._maths(Name(trial.target))} with {assumed}"
            self.formula = Name(node.id)
            self.reasons.clear()
            self.reads += [name for value in trial.args for name in names_in(value)]
        elif isinstance(formula, Apply) and formula.op in self.graph.tables:
            self.source = self._looked_up(formula)
            self.formula = Name(node.id)
        else:
            self.formula = self._settled(formula)
        self.reads += names_in(self.formula)
        for reason in self.reasons:
            match reason:
                case Apply("==", (Name() as name, Number())) if self._is_constant(name):
                    continue
            self.reads += names_in(reason)

    def html(self) -> str:
        since = " and ".join(self._maths(reason) for reason in self.reasons)
        clauses = [self._statement(), self.source, since and f"since {since}"]
        return ", ".join(filter(None, clauses))

    def _statement(self) -> str:
        node, own = self.node, Name(self.node.id)
        number = named_number(self.variant, node.id)
        if number is not None:
            if self.source or (isinstance(self.formula, Number) and not node.asked):
                return self._maths(own, number)
            return self._maths(own, self.formula, *([] if node.asked else [number]))
        answer = escape(named_text(self.variant, node.id))
        subject = escape(_uncapitalised(node.ask) or node.id.replace("_", " "))
        if node.kind is Kind.VERDICT and not self.source:
            condition = self._maths(self.formula)
            if node.asked:
                return f"Yes if {condition}"
            return f"{self._maths(own)} means {condition} ({answer.lower()})"
        return answer if node.asked else f"the {subject} is {answer}"

    def _maths(self, *sides: Formula) -> str:
        return mathml(*sides, symbols=self.graph.symbol, display=True)

    def _value(self, formula: Formula) -> Value | None:
        """None for what `and` or `or` never reached, and has no value."""
        try:
            value: Value = self.graph.compiled(formula)(self.variant.solution.values)
        except UNDEFINED:
            return None
        return value

    def _taken(self, formula: Formula) -> Formula:
        while isinstance(formula, Apply) and formula.op == "if":
            condition, then, otherwise = formula.args
            if (holds := self._value(condition)) is None:
                break
            self.reasons += [r for r in self._why(condition, bool(holds)) if r not in self.reasons]
            formula = then if holds else otherwise
        return formula

    def _settled(self, formula: Formula) -> Formula:
        """With every `if` taken, and every table's result in the place of its look-up."""
        formula = self._taken(formula)
        if not isinstance(formula, Apply):
            return formula
        if formula.op in self.graph.tables and (value := self._value(formula)) is not None:
            unit = self.graph.tables[formula.op].rows[0][-1].unit
            note = f"{escape(value_text(value, unit))} is {self._looked_up(formula)}"
            self.notes += [note] * (note not in self.notes)
            return rounded(value, unit) if isinstance(value, float) else Text(str(value))
        return replace(formula, args=tuple(map(self._settled, formula.args)))

    def _why(self, condition: Formula, holds: bool) -> Iterator[Formula]:
        match condition:
            case Apply("not", (operand,)):
                yield from self._why(operand, not holds)
            case Apply("and" | "or" as op, operands):
                agreeing = [x for x in operands if self._value(x) is holds]
                # One is enough to make an `or` true, or an `and` false.
                for operand in agreeing[:1] if holds == (op == "or") else agreeing:
                    yield from self._why(operand, holds)
            case Apply(op, (left, right)) if op in _OPPOSITE:
                if self.graph.sort_of(left) not in (Other.TEXT, Other.SECTION):
                    sides = self._settled(left), self._settled(right)
                    op = op if holds else _OPPOSITE[op]
                    if op == "!=" and isinstance(left, Name) and isinstance(right, Number):
                        # "n = 3" says more than "n ≠ 1".
                        op, sides = "==", (left, named_number(self.variant, left.name) or left)
                    yield Apply(op, sides)

    def _looked_up(self, call: Apply) -> str:
        table = self.graph.tables[call.op]
        self.reads += [n for arg in call.args if not self._is_constant(arg) for n in names_in(arg)]
        keys = [self._key(table, column, arg) for column, arg in enumerate(call.args)]
        return escape(f"from the table of {table.title}, for {listed(keys)}")

    def _key(self, table: Table, column: int, formula: Formula) -> str:
        """As in "curve b", "h/b = 3.365" and, where a limit bites, "p₁/d₀ taken as 2.5"."""
        heading, value = table.headings[column], self._value(formula)
        if value is None:
            return heading
        while isinstance(formula, Apply) and formula.op in ("min", "max"):
            formula = next((a for a in formula.args if not isinstance(a, Number)), formula.args[0])
        joiner = "\xa0" if re.fullmatch(r"[A-Za-z ]{3,}", heading) else "\xa0=\xa0"
        if self._value(formula) != value:
            joiner = " taken as\xa0"
        unit = next(row[column].unit for row in table.rows if row[column].value is not None)
        return f"{heading}{joiner}{value_text(value, unit)}"

    def _is_constant(self, formula: Formula) -> bool:
        """Once its value has been said, such a name needs no line of its own."""
        node = self.graph.nodes.get(formula.name) if isinstance(formula, Name) else None
        return node is not None and isinstance(node.formula, Number)


def _uncapitalised(label: str) -> str:
    return label[:1].lower() + label[1:] if label[1:2].islower() else label

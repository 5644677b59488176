"""Reduces a formula to the branches and table rows that one variant takes, and says why."""

import math
import re
from collections.abc import Iterator
from dataclasses import replace

from checks.errors import listed
from checks.formulas.compile import UNDEFINED
from checks.formulas.dimensions import Other
from checks.formulas.tree import INFINITY, Apply, Formula, Name, Number, Text, Value, names_in
from checks.solution import Solution
from checks.tables import Table
from checks.units import format_number
from problems.typeset.values import number_text, value_text

OPPOSITE = {"<": ">=", "<=": ">", ">": "<=", ">=": "<", "==": "!=", "!=": "=="}
#: The zero left by dividing by infinity. `is` tells it from a zero that the author wrote.
_VANISHED = Number(0)


class BranchResolver:
    def __init__(self, solution: Solution) -> None:
        self._graph, self._values = solution.graph, solution.values
        #: The comparisons of numbers that chose a branch, each put so that it is true.
        self.reasons: list[Apply] = []
        #: Each table row that was read, and the value that it gave, in plain text.
        self.look_ups: dict[str, str] = {}
        #: The names that the look-ups read.
        self.keys: list[str] = []

    def value(self, formula: Formula) -> Value | None:
        """Evaluate a formula, or return None: the skipped side of an `or` may have no value."""
        try:
            value: Value = self._graph.compiled(formula)(self._values)
        except UNDEFINED:
            return None
        return value

    def settled(self, formula: Formula) -> Formula:
        formula = self._taken(formula)
        if not isinstance(formula, Apply):
            return formula
        if formula.op in self._graph.tables and (value := self.value(formula)) is not None:
            unit = self._graph.tables[formula.op].rows[0][-1].unit
            if not isinstance(value, float):
                self.look_ups[self._looked_up(formula)] = str(value)
                return Text(str(value))
            number = Number(float(format_number(value / unit.scale, 6)), unit)
            self.look_ups[self._looked_up(formula)] = number_text(number)
            return number
        # This happens where a block's factor is bound to 1.
        if formula.op == "*" and self._taken(formula.args[0]) == Number(1):
            return self.settled(formula.args[1])
        return self._without_infinity(replace(formula, args=tuple(map(self.settled, formula.args))))

    def _taken(self, formula: Formula) -> Formula:
        while isinstance(formula, Apply) and formula.op == "if":
            condition, then, otherwise = formula.args
            if (holds := self.value(condition)) is None:
                break
            self.reasons += [r for r in self._why(condition, bool(holds)) if r not in self.reasons]
            formula = then if holds else otherwise
        return formula

    def _without_infinity(self, formula: Apply) -> Formula:
        """Drop terms that are divided by infinity: without stiffeners, 6 + 2(h_w/∞)² is 6."""
        kept = tuple(arg for arg in formula.args if arg is not _VANISHED)
        match formula:
            case Apply("/", (_, bottom)) if bottom == INFINITY:
                return _VANISHED
            case Apply("*") if len(kept) < 2:
                return _VANISHED
            case Apply("/", (top, _)) if top is _VANISHED:
                return _VANISHED
            case Apply("^", (base, Number(power))) if base is _VANISHED and power > 0:
                return _VANISHED
            case Apply("+" | "-", (left, right)) if right is _VANISHED:
                return left
            case Apply("+", (left, right)) if left is _VANISHED:
                return right
            case Apply("min", args) if finite := tuple(a for a in args if a != INFINITY):
                return Apply("min", finite) if len(finite) > 1 else finite[0]
        return formula

    def _why(self, condition: Formula, holds: bool) -> Iterator[Apply]:
        match condition:
            case Apply("not", (operand,)):
                yield from self._why(operand, not holds)
            case Apply("and" | "or" as op, operands):
                agreeing = [x for x in operands if self.value(x) is holds]
                # One is enough to make an `or` true, or an `and` false.
                for operand in agreeing[:1] if holds == (op == "or") else agreeing:
                    yield from self._why(operand, holds)
            case Name(name) if (node := self._graph.nodes.get(name)) and node.formula:
                if self.value(node.formula) is holds:
                    yield from self._why(node.formula, holds)
            case Apply(op, (left, right)) if op in OPPOSITE:
                is_number = self._graph.sort_of(left) not in (Other.TEXT, Other.SECTION)
                if is_number and names_in(condition):
                    sides = self.settled(left), self.settled(right)
                    yield Apply(op if holds else OPPOSITE[op], sides)

    def _looked_up(self, call: Apply) -> str:
        table = self._graph.tables[call.op]
        self.keys += [name for arg in call.args for name in names_in(arg)]
        values = [self.value(arg) for arg in call.args]
        columns = range(len(values))
        exact = columns[: len(values) - table.interpolates]
        row = next(
            row
            for row in table.rows
            if all((key := values[c]) is not None and row[c].admits(key) for c in exact)
        )
        # A word that the author fixed, or that the row ignores, says nothing about this variant.
        telling = [
            column
            for column in columns
            if not isinstance(values[column], str)
            or not (row[column].value is None or isinstance(call.args[column], Text))
        ]
        keys = [self._key(table, column, call.args[column]) for column in telling or columns]
        return f"from the table of {table.title}, for {listed(keys)}"

    def _key(self, table: Table, column: int, formula: Formula) -> str:
        """Word a table's key: "curve b", "the UK annex" or, if capped, "p₁/d₀ taken as 2.5"."""
        heading, value = table.headings[column], self.value(formula)
        assert value is not None
        if isinstance(value, str) and len(value) > 1 and value.isalpha():
            return f"the {value} {heading}"
        while isinstance(formula, Apply) and formula.op in ("min", "max"):
            formula = next((a for a in formula.args if not isinstance(a, Number)), formula.args[0])
        is_name = re.fullmatch(r"[A-Za-z]{3,}", heading) or isinstance(value, str)
        joiner = "\xa0" if is_name else "\xa0=\xa0"
        if self.value(formula) != value:
            joiner = " taken as\xa0"
        unit = next(row[column].unit for row in table.rows if row[column].value is not None)
        return f"{heading}{joiner}{'∞' if value == math.inf else value_text(value, unit)}"

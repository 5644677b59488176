"""Works out the dimension or type that a formula gives, and refuses one that mixes them."""

from collections.abc import Mapping, Sequence
from enum import Enum
from fractions import Fraction
from typing import NamedTuple

from checks.errors import InputError, quoted, suggestion
from checks.formulas.compile import UNDEFINED, compile_formula
from checks.formulas.functions import FUNCTIONS
from checks.formulas.printing import plain_text
from checks.formulas.tree import INFINITY, Apply, Formula, Name, Number, Text, names_in
from checks.units import NUMBER, Dimension


class Other(Enum):
    TEXT = "a word"
    TRUTH = "a yes or no"
    SECTION = "a section"
    #: A bare zero or infinity, which fits any dimension.
    ANY = "zero"

    def __str__(self) -> str:
        return self.value


Sort = Dimension | Other


class Signature(NamedTuple):
    takes: Sequence[Sort]
    gives: Sort


def fits(sort: Sort, wanted: Sort) -> bool:
    return sort == wanted or (sort is Other.ANY and isinstance(wanted, Dimension))


class SortChecker:
    def __init__(self, names: Mapping[str, Sort], tables: Mapping[str, Signature]) -> None:
        self.names = names
        self.tables = tables

    def expect(self, formula: Formula, wanted: Sort, advice: str = "") -> None:
        sort = self.sort_of(formula)
        if not fits(sort, wanted):
            raise InputError(f"{_shown(formula)} is {sort}, where {wanted} is needed{advice}")

    def sort_of(self, formula: Formula) -> Sort:
        match formula:
            case Number(number, unit):
                return Other.ANY if number == 0 and not unit.text else unit.dimension
            case Text():
                return Other.TEXT
            case Name(name):
                if name not in self.names:
                    raise unknown_name(name, self.names)
                return self.names[name]
            case Apply():
                return self._applied(formula)
        raise InputError("`trial` belongs in a step or under `values`")

    def _applied(self, formula: Apply) -> Sort:
        op, args = formula.op, formula.args
        if op in FUNCTIONS and not FUNCTIONS[op].takes(len(args)):
            raise InputError(f"`{op}` cannot take {len(args)} argument{'s' * (len(args) != 1)}")
        match op:
            case "pi":
                return NUMBER
            case "inf":
                return Other.ANY
            case "true" | "false" | "and" | "or" | "not":
                for arg in args:
                    self.expect(arg, Other.TRUTH)
                return Other.TRUTH
            case "if":
                self.expect(args[0], Other.TRUTH)
                return self._common(args[1:], "choose between")
            case "==" | "!=":
                self._common(args, "compare")
                return Other.TRUTH
            case "<" | "<=" | ">" | ">=":
                self._common(args, "compare", numeric=True)
                return Other.TRUTH
            case "+" | "-" | "neg" | "abs" | "min" | "max":
                verb = {"+": "add", "-": "subtract"}.get(op, "compare")
                return self._common(args, verb, numeric=True)
            case "*" | "/":
                left, right = map(self._numeric, args)
                if isinstance(left, Other) or isinstance(right, Other):
                    return Other.ANY
                return left * right if op == "*" else left / right
            case "^":
                return self._power(*args)
            case "sqrt":
                return self._power(args[0], Number(0.5))
            case "atan2":
                self._common(args, "compare", numeric=True)
                return NUMBER
            case "figures":
                self.expect(args[1], NUMBER)
                return self._numeric(args[0])
            case _ if op in FUNCTIONS:
                for arg in args:
                    self.expect(arg, NUMBER, f"; divide it by a unit first: `{op}(x/1[mm])`")
                return NUMBER
        return self._looked_up(formula)

    def _looked_up(self, call: Apply) -> Sort:
        if call.op not in self.tables:
            hint = suggestion(call.op, [*FUNCTIONS, *self.tables])
            if call.op in self.names:
                hint = f"; to multiply, write `{call.op}*(…)`"
            raise InputError(f"unknown function or table {quoted(call.op)}{hint}")
        takes, gives = self.tables[call.op]
        if len(takes) != len(call.args):
            raise InputError(
                f"the table `{call.op}` takes {len(takes)}, not {len(call.args)}, keys"
            )
        for arg, wanted in zip(call.args, takes, strict=True):
            self.expect(arg, wanted)
        return gives

    def _numeric(self, formula: Formula) -> Sort:
        sort = self.sort_of(formula)
        if isinstance(sort, Other) and sort is not Other.ANY:
            raise InputError(f"{_shown(formula)} is {sort}, where a number is needed")
        return sort

    def _common(self, args: Sequence[Formula], verb: str, numeric: bool = False) -> Sort:
        sorts = [(self._numeric(arg) if numeric else self.sort_of(arg), arg) for arg in args]
        common, first = next((pair for pair in sorts if pair[0] is not Other.ANY), sorts[0])
        for sort, arg in sorts:
            if not fits(sort, common):
                bare = any(isinstance(n, Number) and not n.unit.text for n in (first, arg))
                advice = "; give a constant its unit, as in `100[mm]`" if bare else ""
                raise InputError(
                    f"cannot {verb} {common} ({_shown(first)}) and {sort} ({_shown(arg)}){advice}"
                )
        return common

    def _power(self, base: Formula, exponent: Formula) -> Sort:
        sort = self._numeric(base)
        self.expect(exponent, NUMBER)
        if isinstance(sort, Other) or sort == NUMBER:
            return sort
        if names_in(exponent) or exponent == INFINITY:
            raise InputError(f"{_shown(base)} is {sort}, so its power must be a constant")
        try:
            power = Fraction(compile_formula(exponent, {})({})).limit_denominator(1000)
            raised = sort**power
            if max(map(abs, raised.powers)) > 100:
                raise OverflowError
        except UNDEFINED:
            raise InputError(f"{_shown(base)} cannot be raised to {_shown(exponent)}") from None
        return raised


def unknown_name(name: str, known: Mapping[str, Sort]) -> InputError:
    owner, dot, _ = name.partition(".")
    if dot and owner in known and known[owner] is not Other.SECTION:
        return InputError(f"`{owner}` is not a section; give it as `{{section: UB 610x178x82}}`")
    properties = [full for full in known if full.endswith(f".{name}")]
    hint = f"; did you mean `{properties[0]}`?" if properties else suggestion(name, known)
    return InputError(f"unknown name {quoted(name)}{hint}")


def _shown(formula: Formula) -> str:
    return quoted(plain_text(formula), 40)

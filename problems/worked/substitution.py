"""A formula with its numbers put in, so that a calculator gives the result that is printed."""

import math
import operator
import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from typing import NamedTuple

from checks.formulas.compile import UNDEFINED
from checks.formulas.functions import CONSTANTS, FUNCTIONS, add
from checks.formulas.tree import Apply, Formula, Name, Number, Text, transform, walk
from checks.units import (
    FORCE,
    LENGTH,
    MASS,
    NUMBER,
    ONE,
    STRESS,
    TIME,
    Unit,
    format_number,
    parse_unit,
)

#: Four figures, or as many more as it takes.
FIGURES = range(4, 13)
_ARITHMETIC: dict[str, Callable[..., float]] = {
    "+": add,
    "-": lambda a, b: add(a, -b),
    "*": operator.mul,
    "/": operator.truediv,
    "^": math.pow,
    "neg": operator.neg,
    **{name: function.compute for name, function in FUNCTIONS.items()},
}
_OF_LIKE_TERMS = ("+", "-", "neg", "abs", "min", "max")
_METRE = 1000.0


class Term(NamedTuple):
    """A named value, in the unit that it is shown in."""

    number: Number
    #: A given is never rounded.
    is_exact: bool

    def to(self, figures: int) -> Number:
        if self.is_exact or not math.isfinite(self.number.number):
            return self.number
        return Number(float(format_number(self.number.number, figures)), self.number.unit)


def with_numbers(formula: Formula, terms: Mapping[str, Term], result: Number) -> list[Formula]:
    """Put the numbers into a formula. Return what stands between it and its result, in order.

    Numbers stay as the question gives them if their units agree. Otherwise they are in N and mm, or
    N, m and kg where there is time or mass, and the result is first stated in those too.
    """
    if not all(_is_arithmetic(term, terms) for term in walk(formula)):
        return []

    def put_in(symbols: Formula, figures: int = FIGURES[0]) -> Formula:
        return transform(symbols, lambda n: terms[n.name].to(figures) if isinstance(n, Name) else n)

    units = [term.unit for term in walk(put_in(formula)) if isinstance(term, Number)]
    length = _METRE if any(unit.dimension.time for unit in units) else 1.0
    agree = _units_agree(put_in(formula), result.unit)
    printed = format_number(result.number)
    for figures in FIGURES:
        with suppress(*UNDEFINED):
            if format_number(calculated(put_in(formula, figures)) / result.unit.scale) == printed:
                break

    def bare(term: Formula) -> Formula:
        if not isinstance(term, Number) or term.unit.dimension == NUMBER:
            return term
        return Number(term.number) if agree else _in_base_units(term, length)

    def without_one(term: Formula) -> Formula:
        """Drop an empirical formula's `/1[MPa]`, since the numbers are shown without units."""
        match term:
            case Apply("*" | "/", (left, Number(1, unit))) if unit != ONE:
                return left if bare(Number(1, unit)) == Number(1) else term
        return term

    sides = [transform(put_in(transform(formula, without_one), figures), bare)]
    if not agree and result.unit.dimension != NUMBER and _shift(result.unit, length) != 1:
        base = _in_base_units(result, length)
        name = f"{base.unit.text} {_base_unit(result.unit, length)}".strip()
        sides.append(Number(base.number, Unit(name, base.unit.scale, NUMBER)))
    return sides


def calculated(numbers: Formula) -> float:
    """Evaluate a formula that holds only numbers, in the engine's units."""
    if isinstance(numbers, Number):
        return numbers.value
    if not isinstance(numbers, Apply):
        raise ValueError("only numbers can be calculated")
    if not numbers.args:
        return float(CONSTANTS[numbers.op])
    return _ARITHMETIC[numbers.op](*map(calculated, numbers.args))


def _is_arithmetic(term: Formula, terms: Mapping[str, Term]) -> bool:
    if isinstance(term, Apply):
        return term.op in _ARITHMETIC or term.op in ("pi", "inf")
    return term.name in terms if isinstance(term, Name) else not isinstance(term, Text)


def _units_agree(numbers: Formula, result: Unit) -> bool:
    """Whether the units can be left off: 222.75 kN × 2.4 m is in kNm as it stands."""

    def scales(args: tuple[Formula, ...]) -> Iterator[float]:
        return (scale(x) for x in args if not (isinstance(x, Number) and x.number in (0, math.inf)))

    def scale(term: Formula) -> float:
        """Return the size of the term's unit, or NaN if it combines units that differ."""
        match term:
            case Number(_, unit):
                return 1.0 if unit.dimension == NUMBER else unit.scale
            case Apply("*" | "/" | "sqrt" as op, args):
                return _ARITHMETIC[op](*map(scale, args))
            case Apply("^", (base, exponent)) if math.isclose(scale(exponent), 1):
                return math.pow(scale(base), calculated(exponent))
            case Apply(op, args):
                first, *rest = [*([] if op in _OF_LIKE_TERMS else [1.0]), *scales(args)] or [1.0]
                return first if all(math.isclose(first, other) for other in rest) else math.nan
        return math.nan

    try:
        return math.isclose(scale(numbers), scale(Number(1, result)))
    except UNDEFINED:
        return False


def _shift(unit: Unit, length: float) -> float:
    return float(f"{unit.scale / length ** float(unit.dimension.length):.12g}")


def _in_base_units(number: Number, length: float) -> Number:
    """Convert to base units, keeping the digits: 1208 cm⁴ is 1208 × 10⁴, but 3.2 m is 3200."""
    shift = _shift(number.unit, length)
    power, whole = round(math.log10(shift)), float(f"{number.number * shift:.12g}")
    is_short = whole in (0, math.inf) or 0.01 <= abs(whole) < 1e4
    if not math.isclose(shift, 10.0**power):
        return Number(float(format_number(whole, 7)))
    if not power or is_short:
        return Number(whole)
    return Number(number.number, Unit(f"× 10^{power}", shift, NUMBER))


def _base_unit(unit: Unit, length: float) -> str:
    """Name the base unit in the same form where possible: kNm/m becomes Nmm/mm, and not N."""
    metre = "m" if length == _METRE else "mm"
    bases = {FORCE: "N", LENGTH: metre, FORCE * LENGTH: f"N{metre}", MASS: "kg", TIME: "s"}
    if unit.text.isalpha():
        bases |= {STRESS: f"N/{metre}^2", TIME**-1: "Hz"}

    def base(symbol: re.Match[str]) -> str:
        return bases.get(parse_unit(symbol[0]).dimension, "?")

    written = re.sub(r"[A-Za-z]+", base, unit.text)
    if "?" in written or ("kg" in written and length != _METRE):
        return unit.dimension.base_unit.replace("mm", metre)
    return written

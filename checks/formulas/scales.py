"""Catches slips with degrees and percentages, which have no dimension to check."""

import math
from collections.abc import Callable

from checks.errors import InputError
from checks.formulas.tree import COMPARISONS, Apply, Formula, Name, Number, names_in, walk
from checks.units import Unit

#: Beside a value in this unit, a larger bare number is surely meant in it too: `45 + theta/2`.
_LARGEST_BARE = {"deg": 2 * math.pi, "%": 1.0}
_MEANS = {"deg": "is in radians", "%": "is not a percentage"}
_SIDE_BY_SIDE = ("+", "-", "min", "max", *COMPARISONS)


def check_scales(formula: Formula, unit: Unit, unit_of: Callable[[str], Unit]) -> None:
    """Refuse a bare number that was surely meant in degrees or per cent.

    `unit` is the one that the formula's result is shown in.
    """

    def shown_in(term: Formula) -> set[str]:
        match term:
            case Name(name):
                return {unit_of(name).text}
            case Number(_, own):
                return {own.text}
            case Apply("asin" | "acos" | "atan" | "atan2"):
                return {"deg"}
            case Apply("*" | "/", args) if len(varying := [a for a in args if names_in(a)]) == 1:
                # Half an angle is an angle, but 20 times a percentage may be anything.
                kept = term.op == "*" or varying[0] is args[0]
                return shown_in(varying[0]) & {"deg"} if kept else set()
            case Apply("+" | "-" | "neg" | "abs" | "min" | "max", args):
                return set().union(*map(shown_in, args))
        return set()

    _check_bare(formula, {unit.text})
    for term in walk(formula):
        if isinstance(term, Apply) and term.op in (*_SIDE_BY_SIDE, "sin", "cos", "tan"):
            beside = set().union(*map(shown_in, term.args)) if term.op in _SIDE_BY_SIDE else {"deg"}
            for arg in term.args:
                _check_bare(arg, beside)
    factors = _factors(formula)
    if (unit.text == "%" and Number(100) in factors) or (
        unit.text == "deg" and Number(180) in factors and Apply("pi") in walk(formula)
    ):
        raise InputError(f"`unit: {unit.text}` converts the result, so the formula must not")


def _check_bare(term: Formula, beside: set[str]) -> None:
    if isinstance(term, Number) and not term.unit.text:
        for unit in beside & _LARGEST_BARE.keys():
            if term.number > _LARGEST_BARE[unit]:
                number = f"{term.number:g}"
                raise InputError(f"a bare `{number}` {_MEANS[unit]}; write `{number}[{unit}]`")


def _factors(formula: Formula) -> list[Formula]:
    match formula:
        case Apply("*", (left, right)):
            return [*_factors(left), *_factors(right)]
        case Apply("/", (numerator, _)):
            return _factors(numerator)
    return [formula]

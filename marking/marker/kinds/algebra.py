"""Multiplies two formulas out and compares them term by term, within a counted amount of work.

SymPy is given only sums of products of positive symbols. Its own `expand` and `simplify` are not
used: nothing bounds their work but a clock, and no mark may depend on a clock.
"""

import math
from collections import defaultdict
from collections.abc import Hashable
from fractions import Fraction
from typing import Any

import sympy

from checks.formulas.compile import UNDEFINED
from checks.formulas.functions import FUNCTIONS
from checks.formulas.tree import Apply, Formula, Name, Number

#: How many terms may be written down, in all, while one formula is multiplied out.
MAX_TERMS = 2000
#: These two bound the work on any one term.
_HIGHEST_POWER = 60
_MOST_BITS = 2000
#: A sum this many times smaller than its largest part is taken as zero.
_CANCELLED = 10**13

#: A SymPy sum of terms. Each is a rational coefficient times powers of positive symbols.
_Sum = Any


class _TooLarge(Exception):
    pass


def is_same(typed: Formula, key: Formula, tolerance: float) -> bool:
    """Whether both have the same terms, with coefficients within the tolerance (0.0833 for 1/12).

    False also where either is too large to multiply out.
    """
    stand_ins: dict[Hashable, Any] = {}
    try:
        ours, theirs = (_coefficients(_Expander(stand_ins).expand(side)) for side in (key, typed))
    except (_TooLarge, *UNDEFINED):
        return False
    return theirs.keys() == ours.keys() and all(
        abs(theirs[term] - ours[term]) <= tolerance * abs(ours[term]) < math.inf for term in ours
    )


class _Expander:
    """Multiplies out one formula. A symbol stands in for each part that cannot be, as sin(t)."""

    def __init__(self, stand_ins: dict[Hashable, Any]) -> None:
        self._stand_ins = stand_ins
        self._terms_left = MAX_TERMS

    def expand(self, formula: Formula) -> _Sum:
        """Works from the tree, so that SymPy never parses a student's text."""
        match formula:
            case Number():
                return _rational(formula.value)
            case Name(name):
                return sympy.Symbol(name, positive=True)
            case Apply("sqrt", (Apply("^", (base, Number(value=2))),)):
                return self._apply("abs", [self.expand(base)])
            case Apply("min" | "max" as op, _):
                return self._apply(op, [self.expand(arg) for arg in _compared(op, formula)])
            case Apply(op, args):
                return self._apply(op, [self.expand(arg) for arg in args])
        raise ValueError(formula)

    def _apply(self, op: str, args: list[_Sum]) -> _Sum:
        match op, args:
            case "+", [left, right]:
                return self._sum(left, right)
            case "-", [left, right]:
                return self._sum(left, -right)
            case "neg", [operand]:
                return self._counted(-operand)
            case "*", [left, right]:
                return self._product(left, right)
            case "/", [left, right]:
                return self._product(left, self._power(right, sympy.Integer(-1)))
            case "^", [base, exponent] if exponent.is_Rational:
                return self._power(base, exponent)
            case "sqrt", [radicand]:
                return self._power(radicand, sympy.Rational(1, 2))
            case "abs", [operand] if not operand.is_Add:
                coefficient, factors = operand.as_coeff_Mul()
                return abs(coefficient) * factors
            case "abs", [operand]:
                sign = -1 if operand.could_extract_minus_sign() else 1
                return self._stand_in(op, sign * operand)
            case "pi", []:
                return _rational(math.pi)
            case _ if op in FUNCTIONS and all(arg.is_Rational for arg in args):
                return _rational(FUNCTIONS[op].compute(*map(float, args)))
            case "ln" | "log", [operand]:
                return self._logarithm(operand)
            case "sin" | "cos", [angle]:
                return self._sine(angle + _rational(math.pi) / 2 if op == "cos" else angle)
            case "tan", [_]:
                return self._apply("/", [self._apply("sin", args), self._apply("cos", args)])
        return self._stand_in(op, *args)

    def _logarithm(self, operand: _Sum) -> _Sum:
        """Splits the logarithm of a product into a sum, so that ln(a/b) is ln(a) − ln(b)."""
        if operand.is_Add:
            return self._stand_in("ln", operand)
        coefficient, factors = operand.as_coeff_Mul()
        powers = factors.as_powers_dict().items()
        logarithms = (power * self._stand_in("ln", symbol) for symbol, power in powers)
        return self._counted(sympy.Add(self._apply("ln", [coefficient]), *logarithms))

    def _sine(self, angle: _Sum) -> _Sum:
        """Takes out the angle's constant and its sign, so that sin(π/2 − t) is cos(t)."""
        constant, rest = angle.as_coeff_Add()
        sign = -1 if rest.could_extract_minus_sign() else 1
        sin_r, cos_r = (self._stand_in(op, sign * rest) for op in ("sin", "cos"))
        sin_c, cos_c = (self._apply(op, [constant]) for op in ("sin", "cos"))
        return self._counted(sin_c * cos_r + sign * cos_c * sin_r)

    def _sum(self, *parts: _Sum) -> _Sum:
        """Adds, and drops a term that cancels but for the rounding in a root or a sine."""
        sizes: dict[Any, list[Any]] = defaultdict(list)
        for part in parts:
            for term, size in part.as_coefficients_dict().items():
                sizes[term].append(size)
        terms = (
            total * term
            for term, each in sizes.items()
            if abs(total := sum(each)) * _CANCELLED > max(map(abs, each))
        )
        return self._counted(sympy.Add(*terms))

    def _product(self, left: _Sum, right: _Sum) -> _Sum:
        lefts, rights = sympy.Add.make_args(left), sympy.Add.make_args(right)
        self._spend(len(lefts) * len(rights))
        return self._sum(*(a * b for a in lefts for b in rights))

    def _power(self, base: _Sum, exponent: Any) -> _Sum:
        if abs(exponent) > _HIGHEST_POWER:
            raise _TooLarge
        if not base.is_Add:
            return self._counted(_power_of_term(base, exponent))
        whole = max(int(exponent), 0)
        result = sympy.Integer(1)
        if rest := exponent - whole:
            # Taking out the common factor gives 1/(2a + 2b) the same stand-in as 0.5/(a + b).
            common = _common_factor(base)
            bracket = self._stand_in("bracket", self._product(base, 1 / common))
            result = self._counted(_power_of_term(common * bracket, rest))
        for _ in range(whole):
            result = self._product(result, base)
        return result

    def _stand_in(self, op: str, *args: _Sum) -> Any:
        """Returns a symbol for the function of these arguments, the same one in both formulas."""
        rounded = [
            frozenset((term, f"{size:.12g}") for term, size in _coefficients(arg).items())
            for arg in args
        ]
        key = op, frozenset(rounded) if op in ("min", "max") else tuple(rounded)
        # No name in a formula starts with `_`.
        fresh = sympy.Symbol(f"_{len(self._stand_ins)}", positive=True)
        return self._stand_ins.setdefault(key, fresh)

    def _counted(self, total: _Sum) -> _Sum:
        coefficients = total.as_coefficients_dict().values()
        self._spend(len(coefficients))
        if any(max(abs(number.p), number.q).bit_length() > _MOST_BITS for number in coefficients):
            raise _TooLarge
        return total

    def _spend(self, terms: int) -> None:
        self._terms_left -= terms
        if self._terms_left < 0:
            raise _TooLarge


def _compared(op: str, formula: Formula) -> list[Formula]:
    """Lists what a `min` or `max` chooses from, so that min(min(a, b), c) is min(a, b, c)."""
    if isinstance(formula, Apply) and formula.op == op:
        return [each for arg in formula.args for each in _compared(op, arg)]
    return [formula]


def _power_of_term(term: Any, exponent: Any) -> Any:
    coefficient, factors = term.as_coeff_Mul()
    if coefficient and exponent.is_Integer:
        coefficient **= exponent
    else:
        # In floats, since SymPy looks for an exact root by factorising. Raises for 1/0 and √-1.
        coefficient = _rational(math.pow(coefficient, exponent))
    powers = factors.as_powers_dict().items()
    return sympy.Mul(coefficient, *(symbol ** (power * exponent) for symbol, power in powers))


def _common_factor(total: _Sum) -> Any:
    """Returns the largest coefficient, times the lowest power of each symbol among the terms."""
    terms = total.as_coefficients_dict()
    powers = [term.as_powers_dict() for term in terms]
    lowest = (s ** min(each.get(s, 0) for each in powers) for s in total.free_symbols)
    return sympy.Mul(max(map(abs, terms.values())), *lowest)


def _coefficients(total: _Sum) -> dict[Any, float]:
    return {term: number.p / number.q for term, number in total.as_coefficients_dict().items()}


def _rational(number: float) -> Any:
    """Returns the number as it is written in decimals, so that 0.1 + 0.2 is exactly 0.3."""
    return sympy.Rational(Fraction(repr(number)))

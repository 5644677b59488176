"""Whether SymPy can show two formulas to be the same, within a bound on time."""

import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import sympy

from checks.formulas.tree import Apply, Formula, Name, Number

SECONDS = 1.0
#: One multiplication of huge integers cannot be interrupted, so none may arise.
_HIGHEST_DEGREE = 60

_OPERATIONS = {
    "+": sympy.Add,
    "-": lambda a, b: a - b,
    "neg": lambda a: -a,
    "*": sympy.Mul,
    "/": lambda a, b: a / b,
    "pi": lambda: sympy.pi,
    "abs": sympy.Abs,
    "min": sympy.Min,
    "max": sympy.Max,
    "ln": sympy.log,
    **{name: getattr(sympy, name) for name in ("sqrt", "sin", "cos", "tan", "atan", "log")},
}


class _OutOfTime(BaseException):
    """Not an Exception, which SymPy would catch on its way out."""


def is_same(typed: Formula, key: Formula, tolerance: float) -> bool:
    """Whether they are equal, but for coefficients within the tolerance (0.0833 for 1/12).

    False also where SymPy cannot tell in time.
    """
    if _degree(typed) > _HIGHEST_DEGREE or _degree(key) > _HIGHEST_DEGREE:
        return False
    try:
        with _time_limit(SECONDS):
            ours, theirs = _expression(key), _expression(typed)
            if ours == theirs or _terms_agree(theirs, ours, tolerance):
                return True
            ratio = sympy.simplify(theirs / ours)
            return bool(ratio.is_number and abs(complex(ratio) - 1) <= tolerance)
    except (_OutOfTime, Exception):  # SymPy fails in many ways, and each means "not shown".
        return False


def _terms_agree(theirs: Any, ours: Any, tolerance: float) -> bool:
    typed, key = (sympy.expand(side).evalf().as_coefficients_dict() for side in (theirs, ours))
    return typed.keys() == key.keys() and all(
        abs(typed[term] - key[term]) <= tolerance * abs(key[term]) for term in key
    )


def _expression(formula: Formula) -> Any:
    """Built from the tree, so that no text of the student's is ever parsed by SymPy."""
    match formula:
        case Number():
            return sympy.Rational(repr(formula.value))
        case Name(name):
            return sympy.Symbol(name, positive=True)
        case Apply("^", (base, exponent)) if _constant(exponent) is not None:
            return _expression(base) ** _expression(exponent)
        case Apply(op, args):
            return (_OPERATIONS.get(op) or sympy.Function(f"_{op}"))(*map(_expression, args))
    raise TypeError(formula)


def _constant(exponent: Formula) -> float | None:
    """The size of an exponent such as 3, -1 or 2/3. Any other power is left as it stands."""
    match exponent:
        case Number(number):
            return abs(number)
        case Apply("neg", (operand,)):
            return _constant(operand)
        case Apply("/", (Number(top), Number(bottom))) if bottom >= 1:
            return top / bottom
    return None


def _degree(formula: Formula) -> float:
    if not isinstance(formula, Apply):
        return 1
    inner = max(map(_degree, formula.args), default=1)
    return inner * max(1, _constant(formula.args[1]) or 1) if formula.op == "^" else inner


@contextmanager
def _time_limit(seconds: float) -> Iterator[None]:
    """A profile hook, since signals reach neither a worker's threads nor Windows."""
    deadline = time.monotonic() + seconds

    def watch(*_: object) -> None:
        if time.monotonic() > deadline:
            raise _OutOfTime

    previous = sys.getprofile()
    sys.setprofile(watch)
    try:
        yield
    finally:
        sys.setprofile(previous)

"""Compiles a formula's tree to a Python function, by way of a SymPy expression."""

import math
from collections.abc import Callable, Mapping
from functools import lru_cache
from typing import Any

import sympy
from sympy.printing.pycode import PythonCodePrinter

from checks.formulas.functions import CONSTANTS, FUNCTIONS, add, at_most, below, equal
from checks.formulas.tree import Apply, Formula, Name, Number, Text, Value

#: A compiled formula. It reads from the mapping only the names on the branches that it takes.
Compiled = Callable[[Mapping[str, Value]], Any]
Tables = Mapping[str, Callable[..., Value]]

#: What a compiled formula raises where it has no value: 1/0, √-1, a row or a name that is missing.
UNDEFINED = (ArithmeticError, ValueError, KeyError)

_TEMPLATES = {
    "if": "({1} if {0} else {2})",
    "not": "(not {0})",
    "<=": "_at_most({0}, {1})",
    ">=": "_at_most({1}, {0})",
    "<": "_below({0}, {1})",
    ">": "_below({1}, {0})",
    "==": "_equal({0}, {1})",
    "!=": "(not _equal({0}, {1}))",
}
# lambdify adds the formula's own names to this namespace, and none of those starts with `_`.
_NAMESPACE = {
    "_constants": CONSTANTS,
    "_add": add,
    "_at_most": at_most,
    "_below": below,
    "_equal": equal,
    "_power": math.pow,
    "_functions": {name: function.compute for name, function in FUNCTIONS.items()},
}


def compile_formula(formula: Formula, tables: Tables | None = None) -> Compiled:
    namespace = {**_NAMESPACE, "_tables": tables}
    function: Compiled = sympy.lambdify(
        [sympy.Symbol("values")],
        to_sympy(formula),
        modules=[namespace],
        printer=_Printer(),
        use_imps=False,
        docstring_limit=0,
    )
    return function


#: A step's slips repeat its constants, and SymPy is slow to make one.
_float = lru_cache(maxsize=1024, typed=True)(sympy.Float)


def to_sympy(formula: Formula) -> Any:
    """Build an unevaluated SymPy expression, so that no sum is reordered or huge power computed."""
    match formula:
        case Number():
            return _float(formula.value)
        case Name(name):
            return sympy.Symbol(name)
        case Text(text):
            return sympy.Symbol(f'"{text}')
        case Apply(op, operands):
            return _operation(op, [to_sympy(operand) for operand in operands])
    raise TypeError("a trial is written out before it is compiled")


def _operation(op: str, args: list[Any]) -> Any:
    match op:
        case "+":
            return sympy.Add(*args, evaluate=False)
        case "-":
            return sympy.Add(args[0], _operation("neg", args[1:]), evaluate=False)
        case "neg":
            return sympy.Mul(-1, args[0], evaluate=False)
        case "*":
            return sympy.Mul(*args, evaluate=False)
        case "/":
            return sympy.Mul(args[0], sympy.Pow(args[1], -1, evaluate=False), evaluate=False)
        case "^":
            return sympy.Pow(*args, evaluate=False)
    # SymPy's own Piecewise, And and Min rewrite their arguments, which would undo lazy branches.
    return _Operation(sympy.Symbol(op), *args)


class _Operation(sympy.Expr):  # type: ignore[misc]
    """A function, table, comparison or branch. The first argument names it."""

    is_commutative = True


class _Printer(PythonCodePrinter):  # type: ignore[misc]
    """Prints Python source in the order written, with names and texts only as string literals."""

    def doprint(self, expression: Any) -> str:
        """Print without SymPy's rewriting passes, which are not needed and double the cost."""
        return str(self._print(expression))

    def _print_Symbol(self, symbol: Any) -> str:
        name = symbol.name
        return repr(name[1:]) if name.startswith('"') else f"values[{name!r}]"

    def _print_Float(self, number: Any) -> str:
        return f"({float(number)!r})"

    def _print_Add(self, total: Any) -> str:
        return f"_add({', '.join(map(self._print, total.args))})"

    def _print_Mul(self, product: Any) -> str:
        left, right = product.args
        if right.is_Pow and right.exp is sympy.S.NegativeOne:
            return f"({self._print(left)} / {self._print(right.base)})"
        return f"({self._print(left)} * {self._print(right)})"

    def _print_Pow(self, power: Any) -> str:
        base, exponent = map(self._print, power.args)
        if power.exp.is_Float and float(power.exp).is_integer():
            return f"({base} ** {exponent})"
        return f"_power({base}, {exponent})"  # `**` would give a complex root of a negative.

    def _print__Operation(self, operation: Any) -> str:
        op = operation.args[0].name
        args = [self._print(arg) for arg in operation.args[1:]]
        if op in CONSTANTS:
            return f"_constants[{op!r}]"
        if op in _TEMPLATES:
            return _TEMPLATES[op].format(*args)
        if op in ("and", "or"):
            return f"({f' {op} '.join(args)})"
        return f"{'_functions' if op in FUNCTIONS else '_tables'}[{op!r}]({', '.join(args)})"

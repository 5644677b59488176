"""Parses a formula's text into a tree.

Python's parser sees only operators and placeholders, and nothing is ever run.
"""

import ast
import re
import warnings
from itertools import islice, pairwise

from checks.errors import InputError, quoted
from checks.formulas.functions import CONSTANTS
from checks.formulas.tree import Apply, Formula, Name, Number, Text, Trial, children, walk
from checks.units import parse_quantity

MAX_LENGTH = 2000
MAX_DEPTH = 60
MAX_SIZE = 1000

NAME = r"[A-Za-z][A-Za-z0-9_]*"
KEYWORDS = ("and", "or", "not", "if", "else")
RESERVED = frozenset((*KEYWORDS, *CONSTANTS))

_TOKEN = re.compile(
    rf"""\s*(?:
        (?P<number>(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)(?:\s*\[(?P<unit>[^\[\]]*)\])?
      | (?P<name>{NAME}(?:\.{NAME})?)
      | (?P<text>"[^"]*"|'[^']*')
      | (?P<operator>\*\*|<=|>=|==|!=|[-+*/^<>(),=])
    )""",
    re.VERBOSE | re.ASCII,
)
_TYPOGRAPHY = str.maketrans({"−": "-", "×": "*", "·": "*", "≤": "<=", "≥": ">=", "\xa0": " "})
_OPERATORS: dict[type[ast.AST], str] = {
    ast.Add: "+",
    ast.Sub: "-",
    ast.Mult: "*",
    ast.Div: "/",
    ast.Pow: "^",
    ast.USub: "neg",
    ast.Not: "not",
    ast.And: "and",
    ast.Or: "or",
    ast.Lt: "<",
    ast.LtE: "<=",
    ast.Gt: ">",
    ast.GtE: ">=",
    ast.Eq: "==",
    ast.NotEq: "!=",
}


def parse_formula(text: str) -> Formula:
    if len(text) > MAX_LENGTH:
        raise InputError(f"the formula is longer than {MAX_LENGTH} characters; split it up")
    source, leaves = _tokenise(text.translate(_TYPOGRAPHY).strip())
    try:
        with warnings.catch_warnings(action="ignore"):
            expression = ast.parse(source, mode="eval").body
        formula = _Builder(leaves).build(expression)
    except SyntaxError:
        raise InputError(f"cannot read the formula {quoted(text)}{_advice(source)}") from None
    except (RecursionError, MemoryError):
        raise _too_deep() from None
    check_size(formula)
    return formula


def check_size(formula: Formula) -> None:
    if any(islice(walk(formula), MAX_SIZE, None)):
        raise InputError(f"the formula has more than {MAX_SIZE} terms; split it up")
    level = [formula]
    for _ in range(MAX_DEPTH):
        level = [child for node in level for child in children(node)]
    if level:
        raise _too_deep()


def _too_deep() -> InputError:
    return InputError(f"the formula is nested more than {MAX_DEPTH} deep; split it up")


def _tokenise(text: str) -> tuple[str, dict[str, Formula]]:
    """Swap each number, name and text for a placeholder, so that `lambda` may be a name too."""
    if not text:
        raise InputError("the formula is empty")
    words: list[str] = []
    leaves: dict[str, Formula] = {}
    position = 0
    while position < len(text):
        token = _TOKEN.match(text, position)
        if not token:
            stray = text[position:].lstrip()[:1]
            advice = "; a unit follows a number, as in `100[mm]`" if stray == "[" else ""
            raise InputError(f"{quoted(stray)} has no meaning in a formula{advice}")
        position = token.end()
        if token["operator"] or token["name"] in KEYWORDS:
            words.append(token[0].strip().replace("^", "**"))
        else:
            words.append(f"x{len(leaves)}")
            leaves[words[-1]] = _leaf(token)
    return " ".join(words), leaves


def _leaf(token: re.Match[str]) -> Formula:
    if token["number"]:
        quantity = parse_quantity(f"{token['number']} {token['unit'] or ''}")
        return Number(quantity.number, quantity.unit)
    if token["text"]:
        return Text(token["text"][1:-1])
    return Apply(token["name"]) if token["name"] in CONSTANTS else Name(token["name"])


def _advice(source: str) -> str:
    if source.count("(") != source.count(")"):
        return "; its brackets do not pair up"
    if re.search(r"(x\d+|\)) x\d+", source):
        return "; write `*` between factors, and a unit in brackets, as in `100[mm]`"
    if " = " in source:
        return "; write only the right-hand side, and `==` to compare"
    if " if " in source and " else " not in source:
        return "; every `if` needs an `else`"
    return ""


class _Builder:
    """Builds our tree from Python's, and refuses any syntax that has no case here."""

    def __init__(self, leaves: dict[str, Formula]) -> None:
        self.leaves = leaves

    def build(self, node: ast.expr) -> Formula:
        match node:
            case ast.Name(placeholder):
                return self.leaves[placeholder]
            case ast.UnaryOp(ast.UAdd(), operand):
                return self.build(operand)
            case ast.UnaryOp(op, operand):
                return self._apply(op, operand)
            case ast.BinOp(left, op, right):
                return self._apply(op, left, right)
            case ast.BoolOp(op, operands):
                return self._apply(op, *operands)
            case ast.Compare(first, ops, rest):
                pairs = zip(ops, pairwise([first, *rest]), strict=True)
                links = tuple(self._apply(op, *sides) for op, sides in pairs)
                chain = links[0] if len(links) == 1 else Apply("and", links)
                check_size(chain)  # `a < b < c` holds `b` twice, so nesting doubles it.
                return chain
            case ast.IfExp(condition, then, otherwise):
                return Apply("if", tuple(map(self.build, (condition, then, otherwise))))
            case ast.Call():
                return self._call(node)
        raise SyntaxError

    def _apply(self, op: ast.AST, *operands: ast.expr) -> Formula:
        if type(op) not in _OPERATORS:
            raise SyntaxError
        return Apply(_OPERATORS[type(op)], tuple(map(self.build, operands)))

    def _call(self, call: ast.Call) -> Formula:
        function = self.build(call.func)
        if not isinstance(function, Name):
            raise InputError("write `*` before a bracket to multiply, as in `2*(a + b)`")
        args = tuple(map(self.build, call.args))
        if function.name != "trial":
            if call.keywords or not args:
                raise SyntaxError
            return Apply(function.name, args)
        named = [*args, *(self.leaves.get(keyword.arg or "") for keyword in call.keywords)]
        names = [node.name for node in named if isinstance(node, Name)]
        if len(args) != 1 or not call.keywords or len(names) != len(named):
            raise InputError("write a trial as `trial(name, other=value)`")
        values = tuple(self.build(keyword.value) for keyword in call.keywords)
        return Trial(names[0], tuple(names[1:]), values)

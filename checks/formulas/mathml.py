"""Typesets a formula as MathML Core, in the order written, with all text escaped."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from html import escape
from itertools import pairwise
from xml.etree.ElementTree import Element, fromstring

from checks.formulas.printing import precedence
from checks.formulas.symbols import Symbol
from checks.formulas.tree import (
    COMPARISONS,
    Apply,
    Formula,
    Name,
    Number,
    Text,
    Trial,
    names_in,
    walk,
)
from checks.units import Unit

Symbols = Callable[[str], Symbol]

_SIGNS = {"-": "−", "<=": "≤", ">=": "≥", "==": "=", "!=": "≠"}
_CONSTANTS = {"pi": '<mi mathvariant="normal">π</mi>', "inf": '<mi mathvariant="normal">∞</mi>'}
_FENCES = {"abs": "||", "floor": "⌊⌋", "ceil": "⌈⌉"}
_FUNCTIONS = {"asin": "arcsin", "acos": "arccos", "atan": "arctan", "log": "ln"}
_BESIDE = '<mo lspace="0" rspace="0.14em">\N{INVISIBLE TIMES}</mo>'
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_PRODUCT = precedence(Apply("*"))
_ATOM = precedence(Name(""))
#: A `min` or `max` with more terms than this has its arguments one above another.
_CROWDED = 22
#: This many characters fit on one line of any phone.
_UNBROKEN = 24
#: The widest fraction or root, in characters, that a phone has room for, and that a page has.
_PHONE = 33
_PAGE = 70
_TAG = re.compile(r"<[^>]*>")


def numeral(text: str) -> str:
    """Rewrite Python's spelling of a number as a book prints it: −12 500, 2.5 × 10⁻⁷.

    Its spaces are non-breaking.
    """
    digits, _, exponent = text.partition("e")
    whole, point, decimals = digits.replace("inf", "∞").partition(".")
    if len(whole.lstrip("-")) > 4:
        whole = re.sub(r"(?<=\d)(?=(\d{3})+$)", "\N{NARROW NO-BREAK SPACE}", whole)
    power = f"\xa0×\xa010{str(int(exponent)).translate(_RAISED)}" if exponent else ""
    return f"{whole.replace('-', '−')}{point}{decimals}{power}"


def unit_suffix(unit: Unit) -> str:
    """Return the unit as it follows a number, after a non-breaking space."""
    gap = "" if unit.text in ("", "deg", "%") else " "
    return f"{gap}{unit.pretty}".replace(" ", "\xa0")


def symbol_mathml(symbol: Symbol) -> str:
    return f"<math>{_symbol(symbol)}</math>"


def mathml(*sides: Formula, symbols: Symbols = Symbol.of, display: bool = False) -> str:
    """Typeset formulas joined by equals signs. With `display`, fractions are stacked.

    Browsers never break a `math` element, so there is one for each piece that may start a line.
    """
    writer = _Writer(symbols, display)
    return _elements(_joined([writer.pieces(side) for side in sides], _infix("==")), display)


def side_mathml(side: Formula, symbols: Symbols, sign: str = "") -> str:
    """Typeset one side of a calculation after its sign, with fractions stacked.

    A fraction or root cannot break, so a wide one is also written to run in line. The page's styles
    choose between `built-up` and `in-line`.
    """

    def written(writer: _Writer) -> list[str]:
        first, *rest = writer.pieces(side)
        return [(sign and _infix(sign)) + first, *rest]

    pieces = written(_Writer(symbols, stacks=True))
    long = (piece for piece in pieces if not _fits(piece))
    width = max((_width(fromstring(f"<mrow>{piece}</mrow>")) for piece in long), default=0)
    if width <= _PHONE:
        return _elements(pieces, display=True)
    in_line = _elements(written(_Writer(symbols, stacks=False, breaks=True)), display=True)
    if width > _PAGE:
        return in_line
    built_up = _elements(pieces, display=True)
    return f'<span class="built-up">{built_up}</span><span class="in-line">{in_line}</span>'


def _width(element: Element) -> float:
    widths = [_width(child) for child in element]
    if element.tag in ("mfrac", "mtable"):
        return max(widths)
    if element.tag in ("msub", "msup", "msubsup"):
        return widths[0] + 0.7 * max(widths[1:])
    room = 1.5 * (element.tag == "msqrt" or element.get("form") == "infix")
    return sum(widths) + room + sum(0.5 if c in ".\xa0()" else 1 for c in element.text or "")


def _elements(pieces: Sequence[str], display: bool) -> str:
    stretches: list[str] = []
    for piece in pieces:
        if stretches and _fits(stretches[-1] + piece):
            stretches[-1] += piece
        else:
            stretches.append(piece)
    return "".join(_element(stretch, display) for stretch in stretches)


def _fits(markup: str) -> bool:
    return len(_TAG.sub("", markup)) <= _UNBROKEN


def _element(stretch: str, display: bool) -> str:
    if not display:
        return f"<math>{stretch}</math>"
    # What may have to scroll takes the focus, so that a keyboard can scroll it.
    focus = "" if _fits(stretch) else ' tabindex="0"'
    return f'<math displaystyle="true"{focus}>{stretch}</math>'


@dataclass(frozen=True)
class _Writer:
    symbols: Symbols
    #: Whether a division is built up. One inside another takes a slash, as in the Eurocodes.
    stacks: bool
    #: Whether a line may break inside a division, a root or a list of arguments.
    breaks: bool = False

    def row(self, formula: Formula, least: int = 0) -> str:
        return f"<mrow>{''.join(self.pieces(formula, least))}</mrow>"

    def pieces(self, formula: Formula, least: int = 0) -> list[str]:
        """Typeset a formula as pieces between which a line may break.

        It is put in brackets if it binds less tightly than `least`.
        """
        if self._binding(formula) < least:
            return self._fenced(self.pieces(formula))
        match formula:
            case Number(number, unit):
                suffix = f"<mtext>{escape(unit_suffix(unit))}</mtext>" if unit.text else ""
                return [f"<mn>{numeral(f'{number:.12g}')}</mn>{suffix}"]
            case Text(text):
                return [f"<mtext>{escape(text)}</mtext>"]
            case Name(name):
                return [_symbol(self.symbols(name))]
            case Trial(target):
                return [_symbol(self.symbols(target).with_subscript("trial"))]
        return self._applied(formula)

    def _applied(self, formula: Apply) -> list[str]:
        own = precedence(formula)
        match formula:
            case Apply(op, ()):
                return [_CONSTANTS.get(op) or f"<mtext>{escape(op)}</mtext>"]
            case Apply("if"):
                return [self._cases(formula)]
            case Apply("neg", (operand,)):
                negated = self.row(operand, _ATOM if _is_negative(operand) else _PRODUCT)
                return [f'<mrow><mo form="prefix">−</mo>{negated}</mrow>']
            case Apply("not", (operand,)):
                return [f"<mtext>not\xa0</mtext>{self.row(operand, _ATOM)}"]
            case Apply("and", links) if chain := _chain(links):
                pieces = self.pieces(chain[0])
                for link in chain[1:]:
                    right = self.pieces(link.args[1], precedence(link) + 1)
                    pieces = _joined([pieces, right], _infix(link.op))
                return pieces
            case Apply("and" | "or" as op, operands):
                word = f"<mtext>\xa0\xa0{op}\xa0\xa0</mtext>"
                return _joined([self.pieces(x, precedence(Apply("not"))) for x in operands], word)
            case Apply("*", (left, right)):
                return self._product(left, right)
            case Apply("/", (top, bottom)):
                return self._quotient(top, bottom)
            case Apply("^", (base, exponent)):
                return self._power(base, exponent)
            case Apply(op, (left, right)) if op in ("+", "-"):
                after = _ATOM if _is_negative(right) else own + (op == "-")
                return _joined([self.pieces(left, own), self.pieces(right, after)], _infix(op))
            case Apply(op, sides) if op in COMPARISONS:
                return _joined([self.pieces(side, own + 1) for side in sides], _infix(op))
        return self._call(formula)

    def _product(self, left: Formula, right: Formula) -> list[str]:
        # Unbracketed, a/b c would read as a/(b c).
        before = _ATOM if _is(left, "/") and not self.stacks else _PRODUCT
        after = _ATOM if _is_negative(right) or (_is(right, "/") and not self.stacks) else _PRODUCT
        first, second = self.pieces(left, before), self.pieces(right, after)
        last = _edge(left, -1)
        if (
            self._starts_with_number(right)
            or (isinstance(last, Number) and last.unit.text)
            or any(self._is_word(factor) for factor in (last, _edge(right, 0)))
            or (_is_numeric(left) and not names_in(right))
        ):
            return _joined([first, second], _infix("×"))
        return [*first[:-1], first[-1] + _BESIDE + second[0], *second[1:]]

    def _quotient(self, top: Formula, bottom: Formula) -> list[str]:
        if self.stacks:
            flat = replace(self, stacks=False)
            return [f"<mfrac>{flat.row(top)}{flat.row(bottom)}</mfrac>"]
        over = self.pieces(top, _ATOM if _is(top, "/") else _PRODUCT)
        under = self.pieces(bottom, precedence(Apply("^")))
        slash = '<mo lspace="0" rspace="0" stretchy="false">/</mo>'
        if self.breaks:
            return _joined([over, under], slash)
        return [f"<mrow>{''.join(over)}</mrow>{slash}<mrow>{''.join(under)}</mrow>"]

    def _power(self, base: Formula, exponent: Formula) -> list[str]:
        raised = replace(self, stacks=False).row(exponent)
        if isinstance(base, Name) and (symbol := self.symbols(base.name)).subscript:
            return [f"<msubsup>{_base(symbol)}{_subscript(symbol)}{raised}</msubsup>"]
        pieces = self.pieces(base, _ATOM + _is(base, "sqrt"))
        before, last = (pieces[:-1], pieces[-1]) if self.breaks else ([], "".join(pieces))
        return [*before, f"<msup><mrow>{last}</mrow>{raised}</msup>"]

    def _call(self, call: Apply) -> list[str]:
        rows = [self.row(arg) for arg in call.args]
        if call.op == "sqrt" and len(rows) == 1:
            if self.breaks and not _fits(rows[0]):
                first, *rest = self._fenced(self.pieces(call.args[0]))
                return [f"<mtext>√</mtext>{first}", *rest]
            return [f"<msqrt>{rows[0]}</msqrt>"]
        if call.op in _FENCES and len(rows) == 1:
            return self._fenced(rows, _FENCES[call.op])
        name = f"<mi>{escape(_FUNCTIONS.get(call.op, call.op).replace('_', ' '))}</mi>"
        if call.op == "log10":
            name = "<msub><mi>log</mi><mn>10</mn></msub>"
        name += '<mo lspace="0" rspace="0.1em">\N{FUNCTION APPLICATION}</mo>'
        comma = '<mo rspace="0.35em">,</mo>'
        if self.breaks:
            arguments = [self.pieces(arg) for arg in call.args]
            for pieces in arguments[:-1]:
                pieces[-1] += comma
            first, *rest = self._fenced([piece for pieces in arguments for piece in pieces])
            return [name + first, *rest]
        sizes = sorted(sum(1 for _ in walk(arg)) for arg in call.args)
        if call.op in ("min", "max") and sum(sizes) > _CROWDED and sum(sizes[:-1]) > 7:
            table = self._table([[row] for row in rows])
            return [f"{name}<mrow><mo>{{</mo>{table}<mo>}}</mo></mrow>"]
        first, *rest = self._fenced([*(row + comma for row in rows[:-1]), rows[-1]])
        return [name + first, *rest]

    def _cases(self, formula: Formula) -> str:
        rows = []
        while isinstance(formula, Apply) and formula.op == "if":
            condition, then, formula = formula.args
            rows.append([self.row(then), f"<mtext>if\xa0</mtext>{self.row(condition)}"])
        rows.append([self.row(formula), "<mtext>otherwise</mtext>"])
        return f"<mrow><mo>{{</mo>{self._table(rows)}</mrow>"

    def _table(self, rows: Sequence[Sequence[str]]) -> str:
        cells = ("".join(f"<mtd>{cell}</mtd>" for cell in row) for row in rows)
        body = "".join(f"<mtr>{row}</mtr>" for row in cells)
        return f'<mtable displaystyle="{str(self.stacks).lower()}">{body}</mtable>'

    def _fenced(self, pieces: list[str], fences: str = "()") -> list[str]:
        """Put brackets round the pieces, stretching them only round a fraction or a table.

        Otherwise they would grow even for a subscript. Brackets that stretch must be in one MathML
        row, so no line can break between them.
        """
        tall = any("<mfrac>" in piece or "<mtable" in piece for piece in pieces)
        left, right = (
            f'<mo stretchy="{str(tall).lower()}" lspace="0" rspace="0">{fence}</mo>'
            for fence in fences
        )
        if tall or len(pieces) == 1 or _fits("".join(pieces)):
            return [f"<mrow>{left}{''.join(pieces)}{right}</mrow>"]
        return [left + pieces[0], *pieces[1:-1], pieces[-1] + right]

    def _binding(self, formula: Formula) -> int:
        if isinstance(formula, Number) and (formula.number < 0 or "e" in f"{formula.number:.12g}"):
            return _PRODUCT
        return precedence(formula)

    def _starts_with_number(self, formula: Formula) -> bool:
        """Whether it starts with a number, which after another factor would read as more digits."""
        first = _edge(formula, 0)
        if _is(first, "^") or (_is(first, "/") and self.stacks):
            assert isinstance(first, Apply)
            return self._starts_with_number(first.args[0])
        return isinstance(first, Number)

    def _is_word(self, formula: Formula) -> bool:
        return isinstance(formula, Name) and len(self.symbols(formula.name).base) > 1


def _is(formula: Formula, *ops: str) -> bool:
    return isinstance(formula, Apply) and formula.op in ops


def _is_numeric(formula: Formula) -> bool:
    return not names_in(formula) and any(isinstance(term, Number) for term in walk(formula))


def _edge(formula: Formula, side: int) -> Formula:
    """Find the first or last factor of a product."""
    while isinstance(formula, Apply) and formula.op == "*":
        formula = formula.args[side]
    return formula


def _is_negative(formula: Formula) -> bool:
    while isinstance(formula, Apply) and formula.op in ("*", "/", "+", "-"):
        formula = formula.args[0]
    return _is(formula, "neg") or (isinstance(formula, Number) and formula.number < 0)


def _chain(links: Sequence[Formula]) -> list[Apply]:
    """List the comparisons of `a < b <= c`, which the parser holds as `a < b and b <= c`."""
    chain = [link for link in links if isinstance(link, Apply) and link.op in COMPARISONS]
    linked = all(a.args[1] == b.args[0] for a, b in pairwise(chain))
    return chain if linked and len(chain) == len(links) else []


def _joined(groups: Sequence[list[str]], operator: str) -> list[str]:
    pieces = list(groups[0])
    for first, *rest in groups[1:]:
        pieces += [operator + first, *rest]
    return pieces


def _infix(op: str) -> str:
    return f'<mo form="infix">{escape(_SIGNS.get(op, op))}</mo>'


def _symbol(symbol: Symbol) -> str:
    if symbol.subscript:
        return f"<msub>{_base(symbol)}{_subscript(symbol)}</msub>"
    return _base(symbol)


def _base(symbol: Symbol) -> str:
    upright = ' mathvariant="normal"' if "Α" <= symbol.base <= "Ω" else ""
    letter = f"<mi{upright}>{escape(symbol.base)}</mi>"
    if symbol.bar:
        return f'<mover accent="true">{letter}<mo stretchy="false">¯</mo></mover>'
    return letter


def _subscript(symbol: Symbol) -> str:
    return f"<mtext>{escape(symbol.subscript)}</mtext>"

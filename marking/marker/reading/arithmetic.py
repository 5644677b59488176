"""The grammar of a value. It works in decimals, so `0.3 - 0.1 - 0.2` is zero and digits are kept.

sum     = product {("+" | "-") product}
product = signed {("*" | "/") signed | power}      side by side: 2pi, 6√2, 1.5(540)
signed  = ["+" | "-"] power
power   = atom ["^" ["+" | "-"] atom]
atom    = numeral ["e" integer | "*10^" integer] | "pi" | "√" atom | "(" sum ")"
"""

import decimal as decimals
import re
from decimal import Decimal
from typing import NamedTuple

from checks.errors import quoted
from marking.marker.reading.errors import Unreadable, out_of_range, two_values
from marking.marker.reading.numerals import NUMERAL, DecimalMark, plain_numeral

_DEEPEST = 10
_PI = Decimal("3.141592653589793238462643383279502884")
_CONTEXT = decimals.Context(
    prec=34,
    Emax=99,
    Emin=-99,
    traps=[decimals.Overflow, decimals.Underflow, decimals.InvalidOperation],
)

_ROOT_WORD = r"√|(?:sqrt|root)(?![a-z])"
_PI_WORD = r"π|pi(?![a-wyz])"
# A bracket that opens on a letter holds the unit, as in `583 (kN)`, and ends the value.
_NO_NUMERAL = (
    rf"{_ROOT_WORD}|{_PI_WORD}|\((?=[\s(+-]*(?:[.,]?\d(?!/[a-z])|{_ROOT_WORD}|{_PI_WORD}))"
)
_OPERAND = rf"\s*[-+]?\s*(?:[.,٫]?\d|{_NO_NUMERAL})"


def _token(pattern: str) -> re.Pattern[str]:
    return re.compile(rf"\s*({pattern})", re.IGNORECASE)


_SIGN = _token(r"[-+]")
_PLUS_OR_MINUS = _token(rf"[-+](?={_OPERAND})")
_TIMES_OR_OVER = _token(rf"[*×x·/](?={_OPERAND})")
_SIDE_BY_SIDE = _token(rf"(?={_NO_NUMERAL})")
_MORE_ARITHMETIC = _token(rf"[\s)]*(?:[-+*×x·/^]{_OPERAND}|{_NO_NUMERAL})")
_NUMERAL = _token(NUMERAL.pattern)
_EXPONENT = _token(r"e\s*[-+]?\s*\d+(?![\d.,])")
_TIMES_TEN_TO = _token(r"[*×x·]\s*10\s*\^\s*(?:[-+]?\s*\d+(?![\d.,])|\(\s*[-+]?\s*\d+\s*\))")
_RAISE, _OPEN, _CLOSE = _token(r"\^"), _token(r"\("), _token(r"\)")
_ROOT, _PI_TOKEN = _token(_ROOT_WORD), _token(_PI_WORD)


class Value(NamedTuple):
    amount: Decimal
    #: Written out as one number, so its digits are the student's own and not a calculation's.
    literal: bool = False


def leading_value(text: str, decimal: DecimalMark) -> tuple[Value, str]:
    """Returns the value that the text starts with, and the rest of the text."""
    parser = _Parser(text, decimal)
    try:
        with decimals.localcontext(_CONTEXT):
            value = parser.sum()
    except decimals.DecimalException:
        raise out_of_range() from None
    return value, text[parser.position :].strip()


class _Parser:
    def __init__(self, text: str, decimal: DecimalMark) -> None:
        self.text = text
        self.decimal = decimal
        self.position = 0
        self.depth = 0

    def take(self, token: re.Pattern[str]) -> str | None:
        match = token.match(self.text, self.position)
        if not match:
            return None
        self.position = match.end()
        return match[1]

    def sees(self, token: re.Pattern[str]) -> bool:
        return token.match(self.text, self.position) is not None

    def is_whole_answer(self, start: int) -> bool:
        """Whether no other arithmetic surrounds what was read since `start`."""
        before, after = self.text[:start], self.text[self.position :]
        return not before.strip("( ") and not _MORE_ARITHMETIC.match(after)

    def sum(self) -> Value:
        start = self.position
        total = self.product()
        while operator := self.take(_PLUS_OR_MINUS):
            term = self.product()
            if operator == "-" and _could_be_range(total, term) and self.is_whole_answer(start):
                raise Unreadable(
                    "This could be a range or a subtraction. Give one value.", ambiguous=True
                )
            total = Value(total.amount + (term.amount if operator == "+" else -term.amount))
        return total

    def product(self) -> Value:
        start = self.position
        bare = not self.sees(_OPEN)
        result = self.signed()
        while True:
            operator = self.take(_TIMES_OR_OVER)
            if operator == "/":
                result = Value(result.amount / self.divisor())
            elif operator:
                result = Value(result.amount * self.signed().amount)
            elif self.sees(_SIDE_BY_SIDE):
                factor = self.power()
                if bare and _could_be_aside(result, factor) and self.is_whole_answer(start):
                    raise two_values()
                result = Value(result.amount * factor.amount)
            else:
                return result

    def divisor(self) -> Decimal:
        divisor = self.signed(scientific=False).amount
        # `a/b*10^3` is what a calculator makes of it; `a/b×10³` may be meant as one number.
        scaled = self.sees(_TIMES_TEN_TO) and self.text[self.position :].lstrip()[0] != "*"
        if scaled or self.sees(_SIDE_BY_SIDE):
            raise _needs_brackets("what you are dividing by")
        if not divisor:
            raise _division_by_zero()
        return divisor

    def signed(self, scientific: bool = True) -> Value:
        negative = self.take(_SIGN) == "-"
        value = self.power()
        if scientific and value.literal and (times_ten := self.take(_TIMES_TEN_TO)):
            self.refuse_tower()
            value = Value(value.amount.scaleb(_integer(times_ten.partition("^")[2])), True)
        return Value(-value.amount, value.literal) if negative else value

    def power(self) -> Value:
        base = self.atom()
        if not self.take(_RAISE):
            return base
        negative = self.take(_SIGN) == "-"
        exponent = -self.atom().amount if negative else self.atom().amount
        self.refuse_tower()
        if not base.amount and exponent <= 0:
            raise _division_by_zero()
        if base.amount < 0 and exponent != exponent.to_integral_value():
            raise _negative_root()
        return Value(base.amount**exponent)

    def refuse_tower(self) -> None:
        if self.sees(_RAISE):
            raise Unreadable("A power of a power needs brackets, as in `(2^3)^2`.")

    def atom(self) -> Value:
        if numeral := self.take(_NUMERAL):
            amount = _CONTEXT.create_decimal(plain_numeral(numeral, self.decimal))
            exponent = self.take(_EXPONENT)
            return Value(amount.scaleb(_integer(exponent)) if exponent else amount, True)
        if self.take(_PI_TOKEN):
            return Value(_PI)
        self.depth += 1
        if self.depth > _DEEPEST:
            raise Unreadable("There are too many brackets or roots here. Give the result instead.")
        value = self.root() if self.take(_ROOT) else self.bracket()
        self.depth -= 1
        return value

    def root(self) -> Value:
        bracketed = self.sees(_OPEN)
        negative = self.take(_SIGN) == "-"
        amount = self.atom().amount
        if negative or amount < 0:
            raise _negative_root()
        if not bracketed and self.sees(_SIDE_BY_SIDE) and not self.sees(_ROOT):
            raise _needs_brackets("what is under the root")
        return Value(amount.sqrt())

    def bracket(self) -> Value:
        if not self.take(_OPEN):
            raise self.stuck()
        value = self.sum()
        if not self.take(_CLOSE):
            if ")" in self.text[self.position :]:
                raise self.stuck()
            raise Unreadable("A bracket is not closed. Add the missing `)`.")
        return value

    def stuck(self) -> Unreadable:
        rest = self.text[self.position :].strip()
        if not rest:
            return Unreadable("A number is missing at the end. Finish the answer.")
        example = "12.5" if self.decimal == "point" else "12,5"
        return Unreadable(
            f"{quoted(rest, 30)} cannot be read as a number. Type digits, such as {example}."
        )


def _integer(text: str) -> int:
    return int(re.sub(r"[^-\d]", "", text))


def _could_be_range(first: Value, second: Value) -> bool:
    """Whether a subtraction could be a range: 580-590 and 590-580 could, but not 600-60."""
    lowest = first.amount - abs(first.amount) / 10
    return first.literal and second.literal and second.amount >= lowest


def _could_be_aside(first: Value, second: Value) -> bool:
    """Whether a bracket could hold another answer or the working: 583 (612), 223 (891/4)."""
    same = abs(second.amount - first.amount) < abs(first.amount) / 50
    return first.literal and (second.literal or same)


def _needs_brackets(what: str) -> Unreadable:
    return Unreadable(f"This can be read two ways. Put brackets round {what}.", ambiguous=True)


def _division_by_zero() -> Unreadable:
    return Unreadable("This divides by zero, so it has no value. Check your working.")


def _negative_root() -> Unreadable:
    return Unreadable("This takes the root of a negative number. Check your working.")

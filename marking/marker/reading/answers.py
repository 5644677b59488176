"""The grammar of a whole answer: a label, any working, then one value and its unit."""

import math
import re
from typing import NamedTuple

from checks.errors import quoted
from checks.units import Unit
from marking.marker.reading.arithmetic import Value, leading_value
from marking.marker.reading.errors import Unreadable, two_values
from marking.marker.reading.numerals import NUMERAL, DecimalMark
from marking.marker.reading.typed_units import NO_CONVERSION, Conversion, conversion
from marking.marker.reading.typography import plain_text

_EQUALS = re.compile(r"=+>?|^[^\W\d][^\s:~=]*\s*[:~](?!=)")
_ROUGHLY = re.compile(r"^\s*(?:~+|approx(?:imately|\.)?|about|circa|ca\.?)\s*", re.IGNORECASE)
_CLOSING_MARKS = re.compile(r"\s*(?:\.\.\.|[.,;])$")
# Spreadsheets put an apostrophe before text. A closing mark alone would be feet or inches.
_QUOTED = re.compile(r"^(['\"])(.+?)\1?$")
_ROUNDING_NOTE = re.compile(
    r"(?<=\S)(?:\s+|\s*(\())(?:to )?\d ?(?:s\.?f|d\.?p|sig\.? ?figs?)\.?(?(1)\))\.?$",
    re.IGNORECASE,
)
_TWO_VALUES = re.compile(
    r"[±∓]|\+/-|\d ?\.\.\. ?\d|^[^*/()]*\+ ?-[^*/()]*$"
    r"|\d.*(?:[;&|]|(?<![a-z_,])(?:or|and|to|oder|und|bis|ou)(?![a-z_])).*\d",
    re.IGNORECASE,
)
_COMPARISON = re.compile(r"[<≤≥≠⩽⩾]|(?<!=)>|!=")
_BRACKETED_WHOLE = re.compile(r"\(([^()]*[^\W\d][^()]*)\)")
_UNIT_IN_LABEL = re.compile(r"\(([^()]+)\)\s*$")
_LOOSE_NUMERAL = re.compile(rf"(?<![\w^])(?<!\^\()(?<!\^\(-){NUMERAL.pattern}|(?<=[^\W\d])\d\d+")

#: What a spreadsheet makes of `3.2` or `3/2`. `12/2/3` and `10/2/1000` are still arithmetic.
_DAY, _YEAR = r"(?:0?[1-9]|[12]\d|3[01])", r"(?:19|20)\d\d"
_DATE = re.compile(
    rf"(?:{_DAY}([-/]){_DAY}\1{_YEAR}|{_YEAR}([-/]){_DAY}\2{_DAY}"
    rf"|(?=(?:\d+[-/])*0\d){_DAY}([-/]){_DAY}(?:\3\d\d)?)$"
)
#: Arithmetic that is valid as it stands, but is more likely a power of ten that lost its `^`.
_DOUBTFUL_POWER = re.compile(
    r"[*×x·]\s*10\s*e\s*[-+]?\d"  # 1.2x10e3
    r"|^-?[\d.,]+\s*[*×x·]\s*10-\d\d?(?![\d.,])"  # 4.5×10-3
    r"|^-?\d+[.,]\d+\s*[×x·]\s*10[2-9](?![\d.,])",  # 1.2×103
    re.IGNORECASE,
)
#: Each convention has a sign that the other uses for multiplying.
_DOUBTFUL_SIGN: dict[DecimalMark, re.Pattern[str]] = {
    "point": re.compile(r"^-?\d+·(?!10\s*\^)\d+(?:\s*[*×x]\s*10\s*\^|\s*[^\d.,*×x·/^+(\s-]|$)"),
    "comma": re.compile(r"\d\.10\s*\^"),
}


class ParsedAnswer(NamedTuple):
    value: Value
    conversion: Conversion

    @property
    def number(self) -> float:
        return float(self.value.amount) * self.conversion.factor


def parse_answer(typed: str, unit: Unit, decimal: DecimalMark) -> ParsedAnswer | None:
    """Parses an answer into its value and unit. Returns None for a blank."""
    text = plain_text(typed)
    if not text:
        return None
    text = _ROUNDING_NOTE.sub("", _QUOTED.sub(r"\2", text))
    if _TWO_VALUES.search(text):
        raise two_values()
    if _COMPARISON.search(text):
        raise Unreadable("Give the value alone, without comparing it with another.")
    *earlier, last = (part.strip() for part in _EQUALS.split(_CLOSING_MARKS.sub("", text) or text))
    answer = _quantity(last, unit, decimal)
    if earlier and answer.conversion is NO_CONVERSION:
        answer = ParsedAnswer(answer.value, _labelled_conversion(earlier[0], unit))
    if any(_is_rival(part, answer, unit, decimal) for part in earlier):
        raise two_values()
    return answer


def _quantity(text: str, unit: Unit, decimal: DecimalMark) -> ParsedAnswer:
    text = _ROUGHLY.sub("", text)
    if bracketed := _BRACKETED_WHOLE.fullmatch(text):
        text = bracketed[1]
    if _DATE.match(text):
        raise Unreadable(
            "This could be a date or a division. Give the result, or use brackets.", ambiguous=True
        )
    if _DOUBTFUL_POWER.search(text):
        raise Unreadable(
            "This could be a product or a power of ten. Write a power as `10^3`, or use `e3`.",
            ambiguous=True,
        )
    if _DOUBTFUL_SIGN[decimal].search(text):
        raise Unreadable(
            f"The dot could be a decimal mark or mean times. Use a {decimal} or `*` instead.",
            ambiguous=True,
        )
    value, rest = leading_value(text, decimal)
    found = conversion(rest, unit.text)
    if not found:
        raise _refusal(rest, unit)
    return ParsedAnswer(value, found)


def _refusal(rest: str, unit: Unit) -> Unreadable:
    """Says why what follows the value is not a unit."""
    if rest.startswith(")"):
        return Unreadable("A bracket is closed but never opened. Remove it or add the `(`.")
    if not rest.strip("+-*×x·/^( "):
        return Unreadable("A number is missing at the end. Finish the answer.")
    if re.match(r"[^\d(]*[^\W\d][^(]*?[+*×·/]\s*\d", rest):
        return Unreadable("Write the unit once, after the whole calculation.")
    numerals = sum(1 for _ in _LOOSE_NUMERAL.finditer(rest))
    if numerals == 1:
        return two_values()
    if numerals:
        return Unreadable("There are gaps or words among these digits. Type one number.")
    wanted = f"in {unit.pretty}" if unit.text else "alone"
    return Unreadable(f"{quoted(rest, 30)} is not a unit known here. Give the number {wanted}.")


def _labelled_conversion(label: str, unit: Unit) -> Conversion:
    """Finds a unit in the label: `F [N] = 583400` has one, and `M(s) = 245` has none."""
    match = _UNIT_IN_LABEL.search(label)
    found = conversion(match[1], unit.text) if match else None
    return found if found and not found.wrong_dimension else NO_CONVERSION


def _is_rival(part: str, answer: ParsedAnswer, unit: Unit, decimal: DecimalMark) -> bool:
    """Whether what stands before an equals sign is a second answer, not a label or working."""
    if not NUMERAL.match(part.lstrip("+- ")):
        return False
    if other := _quantity_if_any(part, unit, decimal):
        return other.value.literal and not _rounds_to(other.number, answer.number)
    # `1.35G + 1.5Q` and `2P` are working; `583 kN, M` ends one answer and labels the next.
    value_then_label = re.fullmatch(r"(.+?)[\s,]+[^\W\d]\S*", part)
    return bool(value_then_label and _quantity_if_any(value_then_label[1], unit, decimal))


def _quantity_if_any(text: str, unit: Unit, decimal: DecimalMark) -> ParsedAnswer | None:
    try:
        return _quantity(text, unit, decimal)
    except Unreadable:
        return None


def _rounds_to(exact: float, rounded: float) -> bool:
    nudged = exact * (1 + 1e-12)  # so that a final 5 rounds up
    return any(
        math.isclose(float(f"{nudged:.{figures}g}"), rounded, rel_tol=0.002)
        for figures in range(1, 5)
    )

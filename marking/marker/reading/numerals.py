"""Reads one run of digits, telling its decimal mark from its thousands separators."""

import re
from typing import Literal

from checks.errors import quoted
from marking.marker.reading.errors import Unreadable
from marking.marker.reading.typography import ARABIC_DECIMAL

DecimalMark = Literal["point", "comma"]
MARKS: dict[DecimalMark, str] = {"point": ".", "comma": ","}

#: Takes every separator within reach, so that `5.8.34` is refused whole, not read in part.
NUMERAL = re.compile(
    r"(?:[1-9]\d{0,2}(?: \d{3}(?!\d))+|\d|[.,٫]\d)(?:[\d.,٫]|'(?=\d))*"
    r"(?:(?<=[.,]\d{3})(?: \d{3}(?![\d.,]))*(?: \d\d?(?![\d.,/]))?)?"
)
_GROUPED = re.compile(
    r"[1-9]\d{0,2}([., '])\d{3}(?:\1\d{3})*"
    r"|[1-9]\d?(?:,\d\d)+,\d{3}"  # lakhs and crores
)


def plain_numeral(numeral: str, decimal: DecimalMark) -> str:
    """Rewrites the numeral with a decimal point and no other separator."""
    marks = [character for character in numeral if character in f".,{ARABIC_DECIMAL}"]
    whole, fraction = numeral, ""
    if marks and marks.count(marks[-1]) == 1:
        whole, fraction = numeral.split(marks[-1])
        if marks[-1] != MARKS[decimal] and _GROUPED.fullmatch(numeral):
            raise Unreadable(
                f"{quoted(numeral)} could mean {whole}{fraction} or "
                f"{whole}{MARKS[decimal]}{fraction}. Type the one you mean.",
                ambiguous=True,
            )
    if "'" in fraction or not (whole.isdecimal() or not whole or _GROUPED.fullmatch(whole)):
        raise Unreadable(
            f"{quoted(numeral)} is not a number. Use one decimal {decimal} and no other separator."
        )
    return f"{re.sub(r'[^0-9]', '', whole)}.{fraction.replace(' ', '')}"

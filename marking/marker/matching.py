"""When a typed number counts as a value, and which values it may stand for."""

from functools import lru_cache
from typing import NamedTuple

from checks.nodes import Tolerance
from marking.marker.reading import Reading

DEFAULT_TOLERANCE = Tolerance(relative=0.01)
#: Makes every edge inclusive in decimal terms, whichever side of it the floats fall.
EDGE = 1e-11
#: A calculator's π² or a value rounded in passing moves a slip's result by about this much.
_WORKING_ERROR = 2e-4

Span = tuple[float, float]


class _Rounding(NamedTuple):
    """Spans as multiples of the number, so that they hold in any unit."""

    as_written: Span
    unpadded: Span
    hidden_digits: Span
    for_slips: Span


class Answer:
    """A number that a student typed. Values and spans are in the engine's units."""

    __slots__ = ("_rounding", "figures", "high", "low", "value")

    def __init__(self, reading: Reading, scale: float, tolerance: Tolerance) -> None:
        value = self.value = reading.number * scale
        self.figures = reading.figures
        self._rounding = _rounding(abs(reading.written), reading.figures)
        # The tolerance is a share of the value, never of the answer, hence the division.
        share = min(tolerance.relative + EDGE, 1 - EDGE)
        least, most = self._rounding.as_written
        low, high = self._span((min(least, 1 / (1 + share)), max(most, 1 / (1 - share))))
        margin = tolerance.absolute * (1 + EDGE)
        self.low, self.high = min(low, value - margin), max(high, value + margin)

    def matches(self, value: float) -> bool:
        """Within the tolerance of it, or it rounded to the figures written, two or more."""
        return self.low <= value <= self.high

    def is_coarse_rounding_of(self, value: float) -> bool:
        """As 1 is of 1.13, and 1000 of 1044."""
        low, high = self._span(self._rounding.unpadded)
        return low <= value <= high

    @property
    def stands_for(self) -> Span:
        """What the calculator may have held. Trailing zeros may be padding."""
        return self._span(self._rounding.hidden_digits)

    @property
    def precision(self) -> Span:
        """Where a slip's result must fall to explain this answer."""
        return self._span(self._rounding.for_slips)

    def _span(self, multiples: Span) -> Span:
        low, high = self.value * multiples[0], self.value * multiples[1]
        return (low, high) if low <= high else (high, low)


@lru_cache(maxsize=4096)
def _rounding(number: float, figures: int | None) -> _Rounding:
    exact = (1 - EDGE, 1 + EDGE)
    if figures is None or number < 1e-200:
        return _Rounding(exact, exact, exact, (1 - _WORKING_ERROR, 1 + _WORKING_ERROR))
    digits = f"{number:.13e}".partition("e")[0].rstrip("0")
    mantissa, unpadded = float(digits), len(digits) - 1

    def span(count: int) -> Span:
        half = 5 * 0.1**count / mantissa
        # Just below a power of ten the figures are ten times finer: 0.96 does not round to 1.0.
        return 1 - (half / 10 if mantissa == 1 else half) - EDGE, 1 + half + EDGE

    low, high = span(max(unpadded, min(figures, 3), 2))
    return _Rounding(
        as_written=span(figures) if figures >= 2 else exact,
        unpadded=span(unpadded),
        hidden_digits=span(max(unpadded, 2)),
        for_slips=(min(low, 1 - _WORKING_ERROR), max(high, 1 + _WORKING_ERROR)),
    )

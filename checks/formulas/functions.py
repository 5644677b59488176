"""What the functions and comparisons in a formula compute."""

import math
from collections.abc import Callable
from decimal import ROUND_HALF_UP, Context, Decimal
from typing import NamedTuple

from checks.formulas.tree import Value

# Binary noise must never decide a branch or a verdict: 1.35*100 is 135 here.
_NOISE = 1e-12


def add(a: float, b: float) -> float:
    """Add, so that terms which cancel give exactly zero and not 5.6e-17."""
    total = a + b
    return 0.0 if abs(total) < 1e-13 * abs(a) else total


def _turned(function: Callable[[float], float]) -> Callable[[float], float]:
    """Wrap a trigonometric function, so that the cosine of 90° is exactly zero."""
    return lambda angle: 0.0 if abs(result := function(angle)) < 1e-14 * abs(angle) else result


def at_most(a: float, b: float) -> bool:
    return a <= b or a - b <= _NOISE * abs(b) < math.inf


def below(a: float, b: float) -> bool:
    return a < b and not at_most(b, a)


def equal(a: Value, b: Value) -> bool:
    if isinstance(a, str) or isinstance(b, str):
        return a == b
    return math.isclose(a, b, rel_tol=_NOISE)


def _denoised(x: float) -> Decimal:
    return Decimal(f"{x:.12g}")


def round_places(x: float, places: float = 0) -> float:
    """Round to decimal places. Halves go away from zero, as on paper."""
    step = Decimal(1).scaleb(-int(max(-100, min(places, 100))))
    return float(_denoised(x).quantize(step, context=Context(prec=600, rounding=ROUND_HALF_UP)))


def round_figures(x: float, figures: float) -> float:
    context = Context(prec=int(max(1, min(figures, 15))), rounding=ROUND_HALF_UP)
    return float(context.plus(_denoised(x)))


class Function(NamedTuple):
    compute: Callable[..., float]
    fewest: int = 1
    most: int = 1

    def takes(self, count: int) -> bool:
        return self.fewest <= count <= self.most


FUNCTIONS = {
    "sqrt": Function(math.sqrt),
    "abs": Function(abs),
    "min": Function(min, 2, 50),
    "max": Function(max, 2, 50),
    "sin": Function(_turned(math.sin)),
    "cos": Function(_turned(math.cos)),
    "tan": Function(_turned(math.tan)),
    "asin": Function(math.asin),
    "acos": Function(math.acos),
    "atan": Function(math.atan),
    "atan2": Function(math.atan2, 2, 2),
    "exp": Function(math.exp),
    "ln": Function(math.log),
    "log": Function(math.log),
    "log10": Function(math.log10),
    "round": Function(round_places, 1, 2),
    "figures": Function(round_figures, 2, 2),
    "floor": Function(lambda x: float(math.floor(_denoised(x)))),
    "ceil": Function(lambda x: float(math.ceil(_denoised(x)))),
}

#: The functions and operators that an author may use but a student may not type.
UNTYPABLE = ("if", "inf", "round", "figures", "floor", "ceil")

CONSTANTS: dict[str, Value] = {"pi": math.pi, "inf": math.inf, "true": True, "false": False}

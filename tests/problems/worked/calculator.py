"""Keys printed MathML into a calculator, knowing nothing of the formula that it came from."""

import math
import re

from tests.support.problems.typeset import plainly

_LOWERED = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")
_SIGNS = {"×": "*", "−": "-", "\N{INVISIBLE TIMES}": "*", "\N{FUNCTION APPLICATION}": "", "=": ""}
_SIGNS |= {"{": "(", "}": ")", "⌊": "floor(", "⌈": "ceil(", "⌋": ")", "⌉": ")"}
_KEYS = {
    **{name: getattr(math, name) for name in ("sqrt", "sin", "cos", "tan", "exp", "floor", "ceil")},
    **{f"arc{name}": getattr(math, f"a{name}") for name in ("sin", "cos", "tan")},
    **{"min": min, "max": max, "abs": abs, "ln": math.log, "π": math.pi, "inf": math.inf},
    "round": lambda x, places=0: math.floor(x * 10**places + 0.5) / 10**places,
    "figures": lambda x, figures: float(f"{x * (1 + 1e-12):.{figures}g}"),
}


def calculate(side):
    return eval(_keyed(side), {"__builtins__": {}}, _KEYS)


def _keyed(element):
    parts, text = [_keyed(child) for child in element], element.text or ""
    match element.tag:
        case "mn":
            return _powers(text).replace(" ", "").replace("−", "-").replace("∞", "inf")
        case "mo":
            return _SIGNS.get(text, text)
        case "mi":
            return text.replace("∞", "inf")
        case "mtext":
            return {"√": "sqrt", "°": "*(π/180)", "%": "*0.01"}.get(text) or _powers(text)
        case "mfrac":
            return f"(({parts[0]})/({parts[1]}))"
        case "msup":
            return f"{parts[0]}**({parts[1]})"
        case "msqrt":
            return f"sqrt({''.join(parts)})"
        case "mtable":
            return ",".join(parts)
        case "mrow" if parts[0] == parts[-1] == "|":
            return f"abs({''.join(parts[1:-1])})"
    return "".join(parts)


def _powers(text):
    return re.sub(r"× 10([⁻⁰¹²³⁴-⁹]+)", lambda m: f"*10**{m[1].translate(_LOWERED)}", plainly(text))

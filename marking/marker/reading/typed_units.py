"""Reads a unit as students type it, forgiving case, spacing and names written in full."""

import re
from functools import lru_cache
from itertools import product
from typing import NamedTuple

from checks.errors import listed, quoted
from checks.units import COMPOUNDS, FORCE, NUMBER, SYMBOLS, Dimension, Unit, parse_unit
from marking.marker.reading.errors import Unreadable

_MOST_FACTORS = 4
_ANGLES = {"deg", "rad", "mrad"}
_FORCES = [name for name, (_, dimension) in SYMBOLS.items() if dimension == FORCE]
_LEVER_ARMS = sorted({length for _, length in COMPOUNDS.values()})

_PREFIXES = {"giga": "G", "mega": "M", "kilo": "k", "deca": "da", "": "", "deci": "d"}
_PREFIXES |= {"centi": "c", "milli": "m", "micro": "u", "nano": "n"}
_BASE_NAMES = {
    "N": "newton",
    "m": "metre meter",
    "Pa": "pascal",
    "g": "gram gramme",
    "t": "tonne",
    "s": "second sec",
    "min": "minute",
    "h": "hour hr",
    "Hz": "hertz",
    "J": "joule",
    "W": "watt",
    "K": "kelvin",
    "rad": "radian rad",
    "deg": "degree deg",
    "%": "percent",
}
_SYMBOL_BY_NAME = {
    prefix + name + plural: letter + symbol
    for prefix, letter in _PREFIXES.items()
    for symbol, names in _BASE_NAMES.items()
    for name in names.split()
    for plural in ("", "s")
    if letter + symbol in SYMBOLS
}

#: Applied in order, these leave symbols or names, `^` powers, `/`, brackets and spaces.
_RESPELLINGS = [
    (re.compile(pattern, re.IGNORECASE), replacement)
    for pattern, replacement in [
        (r"^\(((?:[^()]|\([^()]*\))*)\)$|^in\s(.*)", r"\1\2"),
        (r"(?:°|\bdeg(?:rees?)?)\s*c(?:elsius)?\b", "K"),
        (r"°", "deg"),
        (r"μ", "u"),
        (r"\bkgs\b", "kg"),
        (r"\bper\s*cent\b", "%"),
        (r"\s*\b(?:run|width)$", ""),
        (rf"\b({'|'.join(filter(None, _PREFIXES))}|k(?=\s+n))[\s-]+", r"\1"),
        (r"(?<=newton)(?=[a-rt-z])", " "),
        (r"\bper\b", "/"),
        (r"\s*\b(?:squared|sq\.?$|square$)", "^2"),
        (r"\s*\bcubed\b", "^3"),
        (r"\b(?:square|sq)[.\s]*([a-z]+)", r"\1^2"),
        (r"\b(?:cubic|cu)[.\s]+([a-z]+)", r"\1^3"),
        (r"\s*\^\s*(?:\(\s*([-+]?\d)\s*\)|([-+]?\d))", r"^\1\2"),
        (r"(?<=[a-z])(-?\d)", r"^\1"),
        (r"(?<=\S)\s*(?:[.-]|\sx\s)\s*(?=[a-z])|[*·×]\s*(?=[a-z(])", " "),
        (r"^\s*1\s*/", "/"),
    ]
]
_FACTOR = re.compile(r"\s*([A-Za-z]+|%)(?:\^([-+]?[1-9]))?\s*")
_DETACHED_POWER = re.compile(r"(?<=[A-Za-z]) (?=[2346]$)")


class Conversion(NamedTuple):
    #: From the typed unit to the step's. It is 1 where the dimension is wrong.
    factor: float
    wrong_dimension: Dimension | None


NO_CONVERSION = Conversion(1.0, None)


class _Meaning(NamedTuple):
    symbols: str
    scale: float
    dimension: Dimension


@lru_cache(maxsize=4096)
def conversion(typed: str, step_unit: str) -> Conversion | None:
    """Finds how to convert a typed unit to the step's, or None if the text is no unit.

    The step's unit comes as text, which is quick to hash for the cache.
    """
    unit = parse_unit(step_unit)
    if not typed or (typed == "(-)" and unit.dimension == NUMBER):
        return NO_CONVERSION
    if _DETACHED_POWER.search(typed):
        # `N/mm 2` is pasted from a PDF, but `5 mm 6` is two numbers.
        joined = conversion(_DETACHED_POWER.sub("", typed), step_unit)
        return None if joined and joined.wrong_dimension else joined
    meanings = _meanings(typed)
    fitting = {
        float(f"{meaning.scale / unit.scale:.14g}"): meaning.symbols
        for meaning in meanings
        if meaning.dimension == unit.dimension
    }
    if len(fitting) > 1:
        options = listed(map(quoted, fitting.values()), "or")
        raise Unreadable(
            f"{quoted(typed)} could mean {options}. Type it with the right capitals.",
            ambiguous=True,
        )
    if fitting:
        [(factor, symbols)] = fitting.items()
        return None if _mixes_angle_and_percentage(symbols, unit) else Conversion(factor, None)
    if not meanings or typed in ("k", "K", "M"):  # 583k is more likely thousands than kelvin.
        return None
    return Conversion(1.0, meanings[0].dimension)


def _mixes_angle_and_percentage(symbols: str, unit: Unit) -> bool:
    both = {symbols, unit.text}
    return "%" in both and bool(both & _ANGLES)


def _meanings(typed: str) -> list[_Meaning]:
    """Lists every way to read the unit, the likeliest first."""
    factors = _factors(typed)
    meanings = []
    for spellings in product(*(_spellings(word) for word, _ in factors)) if factors else ():
        scale, dimension = 1.0, NUMBER
        for (*force, last), (_, power) in zip(spellings, factors, strict=True):
            # In a compound the power belongs to the length: Nmm^-2 is N·mm⁻².
            for name, exponent in [*((name, power.side) for name in force), (last, power.whole)]:
                size, kind = SYMBOLS[name]
                scale *= size**exponent
                dimension *= kind**exponent
        meanings.append(_Meaning(" ".join(map("".join, spellings)), scale, dimension))
    return meanings


class _Power(NamedTuple):
    #: +1 above the line and -1 below it.
    side: int
    #: The side times the written power.
    whole: int


def _factors(typed: str) -> list[tuple[str, _Power]]:
    """Splits a unit into words with their powers. Empty if it is not laid out as a unit."""
    for pattern, replacement in _RESPELLINGS:
        typed = pattern.sub(replacement, typed).strip()
    factors = []
    for place, part in enumerate(piece.strip() for piece in typed.split("/")):
        bracketed = part.startswith("(") and part.endswith(")")
        inner = part[1:-1] if bracketed else part
        words = _FACTOR.findall(inner)
        # Below the line, `kN/m m` could be read two ways unless it has brackets.
        if _FACTOR.sub("", inner) or (place and (not words or (words[1:] and not bracketed))):
            return []
        side = -1 if place else 1
        factors += [(word, _Power(side, side * int(power or 1))) for word, power in words]
    return factors if len(factors) <= _MOST_FACTORS else []


def _spellings(word: str) -> list[tuple[str, ...]]:
    """Lists the symbols that a word may stand for: one, or a force and a length."""
    if word.lower() in _SYMBOL_BY_NAME:
        return [(_SYMBOL_BY_NAME[word.lower()],)]
    spellings: list[tuple[str, ...]] = [
        (force, length)
        for length in _LEVER_ARMS
        if word.lower().endswith(length)
        for force in _alike(word[: -len(length)], _FORCES)
    ]
    # A capital N in `Nm` is meant, but `nm` and `NM` may be either.
    if word not in COMPOUNDS:
        spellings += [(symbol,) for symbol in _alike(word, list(SYMBOLS))]
    return spellings


def _alike(word: str, symbols: list[str]) -> list[str]:
    """Lists the symbols that match the word in any case. An exact match wins, as mN or MN."""
    return [word] if word in symbols else [s for s in symbols if s.lower() == word.lower()]

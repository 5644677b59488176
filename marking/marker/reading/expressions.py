"""Reads a formula as a student writes it: `bh³/12`, `W_pl f_y`, `sqrt(235/fy)`."""

import re
from collections.abc import Iterator, Mapping

from checks.errors import InputError, listed, quoted
from checks.formulas.functions import FUNCTIONS, UNTYPABLE
from checks.formulas.parse import parse_formula
from checks.formulas.printing import plain_text as printed
from checks.formulas.symbols import Symbol
from checks.formulas.tree import Apply, Formula, walk
from marking.marker.reading.description import Description
from marking.marker.reading.errors import Unreadable
from marking.marker.reading.numerals import MARKS, DecimalMark, plain_numeral
from marking.marker.reading.typography import plain_text

_FUNCTIONS = [name for name in FUNCTIONS if name not in UNTYPABLE]
_FIXED = {"pi": "pi", "π": "pi", "√": "sqrt(", **{f"{name}(": f"{name}(" for name in _FUNCTIONS}}
_OPERATORS = {**{sign: sign for sign in "+-*/^(),"}, "×": "*", "·": "*", ";": ","}
_LOWERED = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789", "\N{COMBINING MACRON}")
_NUMBER = re.compile(r"(\d+(?:[.,]\d+)*|\.\d+)([eE][-+]?\d+)?")
_LABEL = re.compile(r"[^=+*/^()-]*=")


def read_expression(
    text: str, symbols: Mapping[str, Symbol], decimal: DecimalMark
) -> Formula | None:
    """Reads a formula in the names of `symbols`. Returns None for a blank; raises Unreadable."""
    plain = plain_text(text).translate(_LOWERED)
    if not plain:
        return None
    if label := _LABEL.match(plain):
        plain = plain[label.end() :]
    source = "".join(_with_products(_words(plain, symbols, decimal)))
    try:
        formula = parse_formula(source)
    except InputError:
        raise Unreadable("This is not a whole formula. Check its brackets and signs.") from None
    for term in walk(formula):
        match term:
            case Apply(op, args) if op in FUNCTIONS and not FUNCTIONS[op].takes(len(args)):
                raise Unreadable(f"`{op}` has the wrong number of values in its brackets.")
    return formula


def describe_expression(
    text: str, symbols: Mapping[str, Symbol], decimal: DecimalMark
) -> Description:
    try:
        formula = read_expression(text, symbols, decimal)
    except Unreadable as error:
        return Description(False, str(error))
    if formula is None:
        return Description(True, "")
    shown = printed(formula, symbols.__getitem__).replace(".", MARKS[decimal])
    return Description(True, f"read as {shown}")


def _spellings(symbols: Mapping[str, Symbol]) -> dict[str, str]:
    """Maps each way to type a name to that name. A loose spelling must fit only one."""
    exact = {name: name for name in symbols}
    loose: dict[str, set[str]] = {}
    for name, symbol in symbols.items():
        typed = (name.rpartition(".")[2], str(symbol).translate(_LOWERED))
        for spelling in (*typed, f"{symbol.base}_{symbol.subscript}".rstrip("_")):
            joined = re.sub("[_,]", "", spelling)
            for form in (spelling, spelling.replace(",", "_"), spelling.replace(",", ""), joined):
                loose.setdefault(form, set()).add(name)
    single = {form: names.pop() for form, names in loose.items() if len(names) == 1}
    return _FIXED | single | exact


def _words(text: str, symbols: Mapping[str, Symbol], decimal: DecimalMark) -> Iterator[str]:
    spellings = _spellings(symbols)
    longest_first = sorted(spellings, key=len, reverse=True)
    text = re.sub(rf"({'|'.join(_FUNCTIONS)}) +\(", r"\1(", text)
    position, root_open, after_name = 0, False, False
    while position < len(text):
        rest = text[position:]
        if rest[0] == " ":
            position, after_name = position + 1, False
            continue
        if number := _NUMBER.match(rest):
            if after_name:
                raise Unreadable(f"Put `*` or `^` before {quoted(number[0])}.", ambiguous=True)
            word, typed = plain_numeral(number[1], decimal) + (number[2] or ""), number[0]
        elif typed := next((s for s in longest_first if rest.startswith(s)), ""):
            word = spellings[typed]
        elif rest[0] in _OPERATORS:
            word, typed = _OPERATORS[rest[0]], rest[0]
        else:
            stray = re.match(r"\w+|.", rest)
            known = listed([str(symbol) for symbol in symbols.values()] or ["numbers"])
            raise Unreadable(
                f"{quoted(stray[0] if stray else rest)} is not known here. Use {known}."
            )
        position += len(typed)
        after_name = word in symbols
        # `√(` is one word, and a bare `√` takes the one number or name after it.
        if not (root_open and word == "("):
            yield word
            if root_open:
                yield ")"
        root_open = typed == "√"


def _with_products(words: Iterator[str]) -> Iterator[str]:
    """Puts in each `*` that was left out, but refuses `wL/8EI`, whose divisor is in doubt."""
    #: For each open bracket, whether the term being read there is a divisor.
    dividing = [False]
    previous = "("
    for word in words:
        ends_factor = previous == ")" or (previous not in _OPERATORS and previous[-1] != "(")
        if ends_factor and (word == "(" or word not in _OPERATORS):
            if dividing[-1]:
                raise Unreadable(
                    "It is not clear what this divides by. Put the whole divisor in brackets, "
                    "or write `*` after it.",
                    ambiguous=True,
                )
            if previous[0].isdigit() and word[0].isdigit():
                raise Unreadable("Two numbers stand side by side. Put a sign between them.")
            yield "* "
        if word[-1] == "(":
            dividing.append(False)
        elif word == ")":
            dividing = dividing[:-1] or [False]
        elif word in "*/," or (word in "+-" and ends_factor):
            dividing[-1] = word == "/"
        yield f"{word} "
        previous = word

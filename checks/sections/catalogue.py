"""The tables of sections, read on first use, and the ways to look one up."""

import csv
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cache, lru_cache
from importlib.resources import files
from types import MappingProxyType
from typing import NamedTuple

from checks.errors import InputError, listed, quoted
from checks.sections import properties
from checks.sections.designations import Parts, family_named, take_apart
from checks.sections.properties import PROPERTIES, Shape

FAMILIES: dict[str, Shape] = {
    "UB": "rolled",
    "UC": "rolled",
    "IPE": "rolled",
    "HEA": "rolled",
    "HEB": "rolled",
    "HEM": "rolled",
    "L": "angle",
    "2L": "double-angle",
    "SHS": "hollow",
}

#: Each shape's file of dimensions, and the function that takes its columns in order.
_SOURCES: dict[Shape, tuple[str, Callable[..., dict[str, float]]]] = {
    "rolled": ("rolled.csv", properties.rolled),
    "angle": ("angles.csv", properties.angle),
    "double-angle": ("angles.csv", properties.double_angle),
    "hollow": ("hollow.csv", properties.hollow),
}


@dataclass(frozen=True, slots=True)
class Section:
    designation: str
    family: str
    shape: Shape
    #: In the engine's units, in the order of `PROPERTIES[shape]`.
    properties: Mapping[str, float] = field(compare=False, repr=False)

    def __str__(self) -> str:
        return self.designation


class _Row(NamedTuple):
    family: str
    designation: str
    sizes: tuple[float, ...]
    dimensions: tuple[float, ...]


@lru_cache(maxsize=2048)
def find_section(text: str) -> Section:
    """Find a section by its designation. The family may be left out if the sizes fit only one."""
    parts = take_apart(text)
    if parts.family:
        rows = [row for row in _table(parts.family) if row.sizes == parts.sizes]
    else:
        rows = [row for row in _all_rows() if not parts.letters and row.sizes == parts.sizes]
    if len(rows) == 1:
        return _section(rows[0])
    if rows:
        raise InputError(f"section {quoted(text)} needs its family: {_either(rows)}")
    raise InputError(f"unknown section {quoted(text)}; {_advice(parts)}")


def sections_in(family: str) -> tuple[Section, ...]:
    """List a family's sections in table order."""
    known = family_named(family)
    if not known:
        raise InputError(
            f"unknown section family {quoted(family)}; the families are {listed(FAMILIES)}"
        )
    return tuple(_section(row) for row in _table(known))


def neighbours(section: Section) -> tuple[Section, ...]:
    """Find the rows above and below a section in its table, which a student may read by mistake."""
    table = _table(section.family)
    place = [row.designation for row in table].index(section.designation)
    return tuple(_section(table[n]) for n in (place - 1, place + 1) if 0 <= n < len(table))


@cache
def _table(family: str) -> tuple[_Row, ...]:
    file_name, _ = _SOURCES[FAMILIES[family]]
    lines = (files("checks.sections") / "data" / file_name).read_text("utf-8").splitlines()
    rows = []
    for designation, *dimensions in csv.reader(lines[1:]):
        listed_family, size = designation.split()
        if listed_family == family.removeprefix("2"):
            sizes = tuple(map(float, size.split("x")))
            rows.append(_Row(family, f"{family} {size}", sizes, tuple(map(float, dimensions))))
    return tuple(rows)


def _all_rows() -> list[_Row]:
    return [row for family in FAMILIES for row in _table(family)]


@cache
def _section(row: _Row) -> Section:
    shape = FAMILIES[row.family]
    _, compute = _SOURCES[shape]
    values = compute(*row.dimensions)
    ordered = {name: values[name] for name in PROPERTIES[shape]}
    return Section(row.designation, row.family, shape, MappingProxyType(ordered))


def _advice(parts: Parts) -> str:
    # The right size under the wrong family comes first: `UB 254x254x73` is a UC.
    same_size = [row for row in _all_rows() if row.sizes == parts.sizes]
    if not parts.sizes or (parts.letters and not parts.family and not same_size):
        return f"write a family ({listed(FAMILIES, 'or')}) and a size, such as `UB 610x178x82`"

    def distance(row: _Row) -> float:
        pairs = zip(row.sizes, parts.sizes, strict=False)
        # The serial size counts for more than the mass or thickness that follows it.
        return sum(
            weight * abs(ours - theirs) / max(ours, theirs)
            for weight, (ours, theirs) in zip((4, 4, 1), pairs, strict=False)
        )

    nearest = sorted(_table(parts.family) if parts.family else _all_rows(), key=distance)
    candidates = list(dict.fromkeys([*same_size, *nearest]))
    return f"did you mean {_either(candidates[:3])}?"


def _either(rows: list[_Row]) -> str:
    return listed((f"`{row.designation}`" for row in rows), "or")

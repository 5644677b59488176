"""Table look-up, with bands and interpolation."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

from checks.errors import InputError, listed, quoted
from checks.formulas.dimensions import Other, Signature, Sort
from checks.formulas.functions import at_most, equal
from checks.formulas.tree import Value
from checks.schema import TableSpec
from checks.units import ONE, Unit, format_quantity, is_quantity, parse_quantity


@dataclass(frozen=True, slots=True)
class Cell:
    #: None for the key `any`, which fits everything.
    value: float | str | None
    unit: Unit = ONE
    up_to: bool = False

    @classmethod
    def read(cls, text: str) -> "Cell":
        if text == "any":
            return cls(None)
        bound = text.removeprefix("up to ")
        if bound == text and not is_quantity(text):
            return cls(text)
        quantity = parse_quantity(bound)
        return cls(quantity.value, quantity.unit, up_to=bound != text)

    @property
    def sort(self) -> Sort:
        return Other.TEXT if isinstance(self.value, str) else self.unit.dimension

    def admits(self, key: Value) -> bool:
        if self.value is None:
            return True
        return at_most(float(key), float(self.value)) if self.up_to else equal(key, self.value)


class Table:
    """A table that a formula calls with its keys. The first row that fits gives the result."""

    def __init__(self, spec: TableSpec) -> None:
        self.title = spec.title
        self.headings = spec.by
        self.interpolates = spec.interpolate
        for row in spec.rows:
            if len(row) != len(spec.by) + 1:
                raise InputError(
                    f"the row {quoted(', '.join(row))} needs {listed([*spec.by, 'a result'])}"
                )
        self.rows = [[Cell.read(text) for text in row] for row in spec.rows]
        sorts = [self._sort(column) for column in range(len(spec.by) + 1)]
        self._remembered = lru_cache(maxsize=512)(self._look_up)
        self.signature = Signature(sorts[:-1], sorts[-1])
        plain = [cell for row in self.rows for cell in row[-1 - self.interpolates :]]
        if any(cell.up_to or cell.value is None for cell in plain):
            raise InputError("a result, or a key to interpolate on, cannot be `any` or `up to`")
        if self.interpolates and Other.TEXT in sorts[-2:]:
            raise InputError("only numbers can be interpolated")

    def words(self, column: int) -> list[str]:
        return [cell.value for row in self.rows if isinstance((cell := row[column]).value, str)]

    @property
    def results(self) -> list[Cell]:
        return list(dict.fromkeys(row[-1] for row in self.rows))

    def __call__(self, *keys: Value) -> Value:
        return self._remembered(*keys)

    def _look_up(self, *keys: Value) -> Value:
        rows = self.rows
        for column, key in enumerate(keys[: len(keys) - self.interpolates]):
            fitting = [row for row in rows if row[column].admits(key)]
            if not fitting:
                raise self._lacks(rows, column, key)
            rows = fitting
        if self.interpolates:
            return self._interpolated(rows, float(keys[-1]))
        result = rows[0][-1].value
        assert result is not None
        return result

    def _interpolated(self, rows: Sequence[Sequence[Cell]], key: float) -> float:
        points = sorted((float(row[-2].value or 0), float(row[-1].value or 0)) for row in rows)
        for x, y in points:
            if equal(x, key):
                return y
        for (x0, y0), (x1, y1) in pairwise(points):
            if x0 < key < x1:
                return y0 + (y1 - y0) * (key - x0) / (x1 - x0)
        raise self._lacks(rows, len(self.headings) - 1, key)

    def _sort(self, column: int) -> Sort:
        sorts = {row[column].sort for row in self.rows if row[column].value is not None}
        if len(sorts) != 1:
            heading = [*self.headings, "result"][column]
            raise InputError(f"the column {quoted(heading)} must hold one sort of thing")
        return sorts.pop()

    def _lacks(self, rows: Sequence[Sequence[Cell]], column: int, key: Value) -> InputError:
        unit = rows[0][column].unit

        def shown(value: Value | None) -> str:
            return format_quantity(value, unit) if isinstance(value, float) else quoted(str(value))

        cells = [row[column] for row in rows]
        has = dict.fromkeys("up to " * cell.up_to + shown(cell.value) for cell in cells)
        return InputError(
            f"the table of {self.title} has no {self.headings[column]} {shown(key)}; "
            f"it has {listed(list(has)[:12])}{' and more' * (len(has) > 12)}"
        )

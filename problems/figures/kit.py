"""What every kind of figure is made from: its common keys, and the types of its parameters."""

from abc import abstractmethod
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Annotated, NamedTuple, Protocol

from pydantic import AfterValidator, Field

from checks.documents import Place, Scalar, Spec
from checks.formulas.symbols import Symbol
from checks.formulas.tree import Formula
from checks.sections import Shape
from checks.units import FORCE, LENGTH, NUMBER, Dimension
from problems.figures.canvas import Canvas, Label


class Parameter(str):
    """A formula in a figure's keys. Loading finds each by this type, and checks it."""

    wanted: Dimension | Shape


def _wanting(wanted: Dimension | Shape) -> AfterValidator:
    def marked(text: str) -> Parameter:
        parameter = Parameter(text)
        parameter.wanted = wanted
        return parameter

    return AfterValidator(marked)


Length = Annotated[Scalar, _wanting(LENGTH)]
Count = Annotated[Scalar, _wanting(NUMBER)]
#: Only a load may be a step's key. The question then labels it with its symbol and no value.
LOADS = FORCE, FORCE / LENGTH
Force = Annotated[Scalar, _wanting(FORCE)]
LineLoad = Annotated[Scalar, _wanting(FORCE / LENGTH)]
Rolled = Annotated[Scalar, _wanting("rolled")]
Angle = Annotated[Scalar, _wanting("angle")]
DoubleAngle = Annotated[Scalar, _wanting("double-angle")]
Hollow = Annotated[Scalar, _wanting("hollow")]
Words = Annotated[Scalar, Field(max_length=24)]


class Measure(NamedTuple):
    """The value and label of a figure's parameter in one variant."""

    #: The size to draw, in the engine's units: finite, and zero if it is unknown or withheld.
    size: float
    symbol: Symbol | None
    #: The value with its unit, or a section's designation. Empty for a key.
    text: str
    known: bool = True

    @property
    def label(self) -> Label:
        if self.symbol is None:
            return (self.text,)
        return (self.symbol, f" = {self.text}") if self.text else (self.symbol,)

    @property
    def lines(self) -> list[Label]:
        """The label as separate lines, for a narrow place."""
        return [[part] for part in (self.symbol, self.text) if part]


class Diagram(NamedTuple):
    """A drawing for the solution alone. Its words are plain text."""

    canvas: Canvas
    caption: str
    description: str


class Measures(Protocol):
    def __call__(self, parameter: str, of: str = "", /) -> Measure:
        """Measure a parameter. `of` picks one of a section's properties."""


class FigureSpec(Spec):
    caption: Scalar = Field(min_length=1)
    description: Scalar = Field(min_length=1, description="For those who cannot see the figure")

    @abstractmethod
    def draw(self, canvas: Canvas, measure: Measures) -> None: ...

    def solution_diagrams(self, measure: Measures) -> Iterable[Diagram]:
        """Draw the diagrams that go with the solution. Here `measure` gives keys too."""
        return ()


@dataclass(frozen=True, eq=False)
class Figure:
    spec: FigureSpec
    #: Each parameter's formula, checked and compiled.
    formulas: Mapping[str, Formula]
    #: The parameters whose values are keys, or would give one away.
    withheld: frozenset[str]
    place: Place

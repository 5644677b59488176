"""Details of a beam's bearings: its end on a column, and another beam across its top flange."""

from typing import Literal, Self

from pydantic import model_validator

from checks.documents import Spec
from problems.figures.canvas import Canvas, Pen, Shade
from problems.figures.drafting import arrow, break_line, dimension, within
from problems.figures.kit import FigureSpec, Force, Measures, Rolled, Words
from problems.figures.profiles import IProfile

_DEPTH = 76
_LENGTH = 140
_APART = 186
_STUB = 30


class Contact(Spec):
    """A member that bears on the beam."""

    section: Rolled
    title: Words = ""
    force: Force | None = None


class Bearing(FigureSpec):
    """Elevations of a beam at its bearings, side by side."""

    kind: Literal["bearing"]
    section: Rolled
    column: Contact | None = None
    secondary: Contact | None = None

    @model_validator(mode="after")
    def _shows_something(self) -> Self:
        if not (self.column or self.secondary):
            raise ValueError("a `bearing` figure needs a `column`, a `secondary` or both")
        return self

    def draw(self, canvas: Canvas, measure: Measures) -> None:
        beam = IProfile.of(self.section, measure, _DEPTH)
        scale = _DEPTH / max(measure(self.section, "h").size, 1)
        details = (self.column, 0, _column), (self.secondary, _APART, _secondary)
        for contact, left, detail in details:
            if contact is None:
                continue
            _elevation(canvas, left, beam, ends=detail is _column)
            canvas.text(complex(left + _LENGTH / 2, _DEPTH / 2), measure(self.section).label)
            depth = within(18, measure(contact.section, "h").size * scale, 60)
            detail(canvas, measure, contact, left, IProfile.of(contact.section, measure, depth))
            title_level = _DEPTH + (_STUB + 46 if self.column else 20)
            canvas.text(complex(left + _LENGTH / 2, title_level), [contact.title])


def _elevation(canvas: Canvas, left: float, beam: IProfile, ends: bool) -> None:
    right, foot = left + _LENGTH, beam.h * 1j
    canvas.box(left, right + foot, pen=Pen.NONE, shade=Shade.FAINT)
    for face, inner in ((0j, beam.t_f * 1j), (foot, foot - beam.t_f * 1j)):
        canvas.box(left + face, right + inner, pen=Pen.NONE, shade=Shade.LIGHT)
        canvas.line(left + face, right + face)
        canvas.line(left + inner, right + inner, pen=Pen.THIN)
    break_line(canvas, right, right + foot)
    if ends:
        canvas.line(left, left + foot)
    else:
        break_line(canvas, left, left + foot)


def _column(canvas: Canvas, measure: Measures, at: Contact, left: float, shape: IProfile) -> None:
    head, stub = complex(left, _DEPTH), _STUB * 1j
    canvas.box(head, head + shape.h + stub, pen=Pen.NONE, shade=Shade.FAINT)
    for face, inner in ((head, head + shape.t_f), (head + shape.h, head + shape.h - shape.t_f)):
        canvas.box(face, inner + stub, pen=Pen.NONE, shade=Shade.LIGHT)
        canvas.line(face, face + stub)
        canvas.line(inner, inner + stub, pen=Pen.THIN)
    break_line(canvas, head + stub, head + shape.h + stub)
    canvas.text(head + shape.h + 8 + stub / 2, measure(at.section).label, "start")
    if at.force:
        tip = head + shape.h / 2 + stub + 6j
        arrow(canvas, tip + 26j, tip)
        canvas.text(tip + 8 + 16j, measure(at.force).label, "start")
    # Labelled with no value, since the student has to pick the bearing length from the data.
    dimension(canvas, [left, left + shape.h], -14j)
    canvas.text(left + shape.h / 2 - 27j, [measure(at.section, "h").symbol or ""])


def _secondary(
    canvas: Canvas, measure: Measures, at: Contact, left: float, shape: IProfile
) -> None:
    seat = left + _LENGTH / 2
    top = seat - shape.h * 1j
    canvas.polygon(*shape.outline((seat + top) / 2), pen=Pen.THIN, shade=Shade.CUT)
    canvas.text(top - shape.b / 2 - 7 + 4j, measure(at.section).label, "end")
    if at.force:
        arrow(canvas, top - 27j, top - 1j)
        canvas.text(top + 8 - 20j, measure(at.force).label, "start")

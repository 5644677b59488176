"""A gusset under a truss's chord, with a vertical pair of angles and a single-angle diagonal."""

import cmath
import math
from itertools import pairwise
from typing import Literal, NamedTuple

from pydantic import Field

from checks.documents import Spec
from problems.figures.bolts import bolt_head, drawn_count
from problems.figures.canvas import Canvas, Label, Pen, Point, Shade
from problems.figures.drafting import arrow, break_line, dimension, leader, thickness, within
from problems.figures.kit import Angle, Count, DoubleAngle, FigureSpec, Force, Length, Measures

#: The greatest scale, and the widest that an angle is drawn.
_SCALE, _LEG = 0.48, 50
_CHORD = 11
_SLOPE = cmath.rect(1, math.pi / 4)
#: How far the gusset shows beside a member, and runs on past its last bolt.
_BORDER, _RUN_ON = 7, 16


class BoltedSpec(Spec):
    bolts: Count = Field(description="In one line")
    diameter: Length


class DiagonalSpec(BoltedSpec):
    section: Angle
    end: Length = Field(description="From the end of the angle to the first bolt")
    edge: Length = Field(description="From the bolts to the toe of the angle")
    pitch: Length
    tension: Force


class VerticalSpec(BoltedSpec):
    section: DoubleAngle
    compression: Force


class _Member(NamedTuple):
    """A member as drawn. Its own axes run along it from the node, and across towards the heel."""

    along: Point
    start: float
    bolts: list[float]
    #: The distances of the toe and the heel from the line of the bolts.
    toe: float
    heel: float
    #: How far it shows beyond the gusset.
    stub: float

    @property
    def gusset(self) -> float:
        return self.bolts[-1] + _RUN_ON

    @property
    def end(self) -> float:
        return self.gusset + self.stub

    def at(self, distance: float, across: float = 0) -> Point:
        return self.along * complex(distance, across)


class TrussJoint(FigureSpec):
    """A bolted joint of a truss, in elevation."""

    kind: Literal["truss-joint"]
    gusset: Length = Field(description="Its thickness")
    diagonal: DiagonalSpec
    vertical: VerticalSpec

    def draw(self, canvas: Canvas, measure: Measures) -> None:
        legs = [measure(spec.section, "h").size for spec in (self.vertical, self.diagonal)]
        scale = min(_SCALE, _LEG / max(*legs, 1))
        vertical = self._vertical(measure, scale)
        diagonal = self._diagonal(measure, scale, vertical)
        for member, spec in ((vertical, self.vertical), (diagonal, self.diagonal)):
            plate = within(2.5, measure(spec.section, "t").size * scale, 6)
            _draw_member(canvas, member, plate, measure(spec.diameter).size * scale)
        _draw_chord(canvas)
        _draw_gusset(canvas, vertical, diagonal)
        self._label_vertical(canvas, measure, vertical)
        self._label_diagonal(canvas, measure, diagonal)

    def _vertical(self, measure: Measures, scale: float) -> _Member:
        spec = self.vertical
        half = within(12, measure(spec.section, "h").size * scale / 2, 40)
        pitch = within(18, 3 * measure(spec.diameter).size * scale, 32)
        start = _CHORD + 8
        return _Member(1j, start, _bolts(measure, spec, start + 18, pitch), half, half, 30)

    def _diagonal(self, measure: Measures, scale: float, vertical: _Member) -> _Member:
        spec = self.diagonal
        leg = within(22, measure(spec.section, "h").size * scale, 80)
        toe = within(8, measure(spec.edge).size * scale, leg - 11)
        heel = leg - toe
        # Its corners clear the vertical and the chord, and so does its first dimension's label.
        start = max((vertical.toe + 6) * math.sqrt(2) + heel, _CHORD * math.sqrt(2) + toe + 34)
        first = start + within(22, measure(spec.end).size * scale, 50)
        pitch = within(26, measure(spec.pitch).size * scale, 36)
        return _Member(_SLOPE, start, _bolts(measure, spec, first, pitch), toe, heel, 38)

    def _label_vertical(self, canvas: Canvas, measure: Measures, member: _Member) -> None:
        spec, gusset = self.vertical, measure(self.gusset)
        arrow(canvas, member.at(member.end + 36), member.at(member.end + 7))
        canvas.text(member.at(member.end + 47), measure(spec.compression).label)
        elbow = member.heel + _BORDER + 8
        level = member.start + 6
        tip = member.at(level, member.heel + _BORDER / 2)
        leader(canvas, tip, member.at(level + 3, elbow), ["gusset"], [gusset.text])
        note = member.at(member.end - 12, elbow)
        leader(canvas, member.at(member.end - 18, member.heel), note, *_note(measure, spec))

    def _label_diagonal(self, canvas: Canvas, measure: Measures, member: _Member) -> None:
        spec = self.diagonal
        marks = [member.start, *member.bolts]
        offset = member.at(0, -(member.toe + _BORDER + 10))
        dimension(canvas, [member.at(mark) for mark in marks], offset, clear=7)
        for index, (near, far) in enumerate(pairwise(marks)):
            label = measure(spec.pitch if index else spec.end).label
            canvas.text(member.at((near + far) / 2) + offset + 13 - 4j, label, "start")

        across = member.gusset + 22
        bolt_line, toe = member.at(across), member.at(across, -member.toe)
        canvas.line(bolt_line, toe, pen=Pen.THIN)
        thickness(canvas, bolt_line, toe, 16)
        canvas.text(member.at(across, -member.toe - 16) + 4, measure(spec.edge).label, "start")

        tip = member.at(member.end + 38)
        arrow(canvas, member.at(member.end + 7), tip)
        canvas.text(tip + 11j, measure(spec.tension).label)
        for row, line in enumerate(_note(measure, spec)):
            canvas.text(tip + 17j * row + 30j, line)


def _bolts(measure: Measures, spec: BoltedSpec, first: float, pitch: float) -> list[float]:
    count = drawn_count(measure(spec.bolts))
    return [first + pitch * index for index in range(count)]


def _note(measure: Measures, spec: DiagonalSpec | VerticalSpec) -> list[Label]:
    bolts, diameter = measure(spec.bolts), measure(spec.diameter).size
    count = f"{bolts.text} M{diameter:.4g} bolt{'s' * (bolts.size != 1)}"
    return [measure(spec.section).label, [count]]


def _draw_member(canvas: Canvas, member: _Member, plate: float, diameter: float) -> None:
    at, start, end = member.at, member.start, member.end
    corners = at(end, -member.toe), at(start, -member.toe), at(start, member.heel)
    canvas.polygon(*corners, at(end, member.heel), pen=Pen.NONE, shade=Shade.LIGHT)
    canvas.line(*corners, at(end, member.heel))
    canvas.line(at(start, member.heel - plate), at(end, member.heel - plate), pen=Pen.THIN)
    break_line(canvas, at(end, -member.toe), at(end, member.heel))
    canvas.line(0, at(end - 4), pen=Pen.CENTRE)
    radius = within(3, diameter * 0.85, 8)
    for bolt in member.bolts:
        bolt_head(canvas, at(bolt), radius)


def _draw_chord(canvas: Canvas) -> None:
    left, right, half = -90, 140, _CHORD * 1j
    canvas.box(left - half, right + half, pen=Pen.NONE, shade=Shade.LIGHT)
    for face in (-half, half):
        canvas.line(left + face, right + face)
    for end in (left, right):
        break_line(canvas, end - half, end + half)
    canvas.line(left + 6, right - 6, pen=Pen.CENTRE)
    canvas.text(right + 10, ["chord"], "start")


def _draw_gusset(canvas: Canvas, vertical: _Member, diagonal: _Member) -> None:
    """Draw the gusset. Its edge is square to each member, and dashed where it is behind one."""
    side = diagonal.toe + _BORDER
    edge = [
        vertical.at(_CHORD, vertical.heel + _BORDER),
        vertical.at(vertical.gusset, vertical.heel + _BORDER),
        vertical.at(vertical.gusset, vertical.heel),
        vertical.at(vertical.gusset, -vertical.toe),
        vertical.at(vertical.gusset, -vertical.toe - _BORDER),
        diagonal.at(diagonal.gusset, diagonal.heel + _BORDER),
        diagonal.at(diagonal.gusset, diagonal.heel),
        diagonal.at(diagonal.gusset, -diagonal.toe),
        diagonal.at(diagonal.gusset, -side),
        diagonal.at(_CHORD * math.sqrt(2) + side, -side),
    ]
    canvas.polygon(*edge, pen=Pen.NONE, shade=Shade.FAINT)
    for seen in (edge[:3], edge[3:7], edge[7:]):
        canvas.line(*seen)
    for hidden in (edge[2:4], edge[6:8]):
        canvas.line(*hidden, pen=Pen.HIDDEN)

"""Every section's properties, against its outline drawn as a polygon and integrated."""

import csv
import math
from importlib.resources import files

import pytest

from checks.sections import find_section, sections_in

ARC_POINTS = 200


def arc(y, z, radius, start, end):
    angles = (math.radians(start + (end - start) * n / ARC_POINTS) for n in range(ARC_POINTS + 1))
    return [(y + radius * math.cos(a), z + radius * math.sin(a)) for a in angles]


def integrals(points):
    """Of 1, y, z, y², z² and yz over an anticlockwise polygon, by Green's theorem."""
    terms = []
    for (y0, z0), (y1, z1) in zip(points, [*points[1:], points[0]], strict=True):
        cross = y0 * z1 - y1 * z0
        terms.append(
            (
                cross / 2,
                cross * (y0 + y1) / 6,
                cross * (z0 + z1) / 6,
                cross * (y0 * y0 + y0 * y1 + y1 * y1) / 12,
                cross * (z0 * z0 + z0 * z1 + z1 * z1) / 12,
                cross * (y0 * z1 + 2 * y0 * z0 + 2 * y1 * z1 + y1 * z0) / 24,
            )
        )
    return [sum(column) for column in zip(*terms, strict=True)]


def from_quarter(points, h, b):
    area, y, z, yy, zz, _ = (4 * value for value in integrals(points))
    return {
        **{"A": area, "I_y": zz, "I_z": yy, "W_pl_y": z, "W_pl_z": y},
        **{"i_y": (zz / area) ** 0.5, "i_z": (yy / area) ** 0.5},
        **{"W_el_y": 2 * zz / h, "W_el_z": 2 * yy / b},
    }


def assert_rounded_from(section, exact):
    for name, value in exact.items():
        last_place = 10 ** (math.floor(math.log10(value)) - 2)
        # A hundredth of the last place allows for the polygon's chords.
        assert abs(section.properties[name] - value) <= 0.51 * last_place, (section, name)


@pytest.mark.parametrize("family", ["UB", "UC", "IPE", "HEA", "HEB", "HEM"])
def test_rolled_sections(family):
    for section in sections_in(family):
        h, b, t_w, t_f, r = (section.properties[name] for name in ("h", "b", "t_w", "t_f", "r"))
        under = h / 2 - t_f
        root = arc(t_w / 2 + r, under - r, r, 180, 90)
        points = [(0, 0), (t_w / 2, 0), *root, (b / 2, under), (b / 2, h / 2), (0, h / 2)]
        exact = from_quarter(points, h, b)
        assert_rounded_from(section, exact)
        # The tabulated mass is independent of the dimensions, so it catches a mistyped one.
        assert section.properties["mass"] == pytest.approx(exact["A"] * 7.85e-9, rel=0.006), section


def test_hollow_sections():
    for section in sections_in("SHS"):
        b, t = section.properties["b"], section.properties["t"]
        outer = arc(b / 2 - 1.5 * t, b / 2 - 1.5 * t, 1.5 * t, 0, 90)
        inner = arc(b / 2 - 2 * t, b / 2 - 2 * t, t, 90, 0)
        points = [(b / 2 - t, 0), (b / 2, 0), *outer, (0, b / 2), (0, b / 2 - t), *inner]
        exact = from_quarter(points, b, b)
        assert_rounded_from(section, {**exact, "mass": exact["A"] * 7.85e-9})


def test_angles():
    lines = (files("checks.sections") / "data" / "angles.csv").read_text().splitlines()
    for designation, *sizes in csv.reader(lines[1:]):
        h, b, t, r, toe = map(float, sizes)
        points = [
            *((0, 0), (b, 0)),
            *arc(b - toe, t - toe, toe, 0, 90),
            *arc(t + r, t + r, r, 270, 180),
            *arc(t - toe, h - toe, toe, 0, 90),
            (0, h),
        ]
        area, y, z, *_ = integrals(points)
        c_z, c_y = y / area, z / area
        centred = [(p - c_z, q - c_y) for p, q in points]
        *_, yy, zz, yz = integrals(centred)
        turn = math.atan2(2 * yz, zz - yy) / 2
        cos, sin = math.cos(turn), math.sin(turn)
        turned = [(p * cos - q * sin, p * sin + q * cos) for p, q in centred]
        *_, minor, major, _ = integrals(turned)
        exact = {
            **{"mass": area * 7.85e-9, "A": area, "c_y": c_y, "c_z": c_z, "I_y": zz, "I_z": yy},
            **{"i_y": (zz / area) ** 0.5, "i_z": (yy / area) ** 0.5},
            **{"i_u": (major / area) ** 0.5, "i_v": (minor / area) ** 0.5},
            **{"W_el_y": zz / (h - c_y), "W_el_z": yy / (b - c_z)},
        }
        assert_rounded_from(find_section(designation), exact)
        single = {f"{name}_single": exact[name] for name in ("A", "I_z", "i_v")}
        assert_rounded_from(find_section(f"2{designation}"), {**single, "c_z": c_z})

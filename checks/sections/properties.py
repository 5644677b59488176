"""Each shape's properties, computed from nominal dimensions and rounded as tables print them."""

import math
from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Context
from typing import Literal

from checks.sections.geometry import Region, fillet, rectangle
from checks.units import Quantity, Unit, parse_unit

Shape = Literal["rolled", "angle", "double-angle", "hollow"]


@dataclass(frozen=True, slots=True)
class Property:
    label: str
    #: The unit that printed tables use. A section holds its values in the engine's units.
    unit: Unit


_COMMON = {
    "mass": ("Mass per metre", "kg/m"),
    "h": ("Depth", "mm"),
    "b": ("Width", "mm"),
    "t": ("Thickness", "mm"),
    "t_w": ("Web thickness", "mm"),
    "t_f": ("Flange thickness", "mm"),
    "r": ("Root radius", "mm"),
    "d": ("Depth between fillets", "mm"),
    "A": ("Area", "cm^2"),
    "c_y": ("Centroid from the back of the short leg", "cm"),
    "c_z": ("Centroid from the back of the long leg", "cm"),
    "I_y": ("Second moment of area, y-y", "cm^4"),
    "I_z": ("Second moment of area, z-z", "cm^4"),
    "i_y": ("Radius of gyration, y-y", "cm"),
    "i_z": ("Radius of gyration, z-z", "cm"),
    "i_u": ("Radius of gyration, u-u", "cm"),
    "i_v": ("Radius of gyration, v-v", "cm"),
    "W_el_y": ("Elastic modulus, y-y", "cm^3"),
    "W_el_z": ("Elastic modulus, z-z", "cm^3"),
    "W_pl_y": ("Plastic modulus, y-y", "cm^3"),
    "W_pl_z": ("Plastic modulus, z-z", "cm^3"),
    "I_T": ("Torsion constant", "cm^4"),
    "I_w": ("Warping constant", "dm^6"),
    "A_single": ("Area of one angle", "cm^2"),
    "I_z_single": ("Second moment of area of one angle, z-z", "cm^4"),
    "i_v_single": ("Radius of gyration of one angle, v-v", "cm"),
}


def _described(names: str, **labels: str) -> dict[str, Property]:
    return {
        name: Property(labels.get(name, _COMMON[name][0]), parse_unit(_COMMON[name][1]))
        for name in names.split()
    }


PROPERTIES: dict[Shape, dict[str, Property]] = {
    "rolled": _described(
        "mass h b t_w t_f r d A I_y I_z i_y i_z W_el_y W_el_z W_pl_y W_pl_z I_T I_w"
    ),
    "angle": _described(
        "mass h b t r A c_y c_z I_y I_z i_y i_z i_u i_v W_el_y W_el_z", h="Long leg", b="Short leg"
    ),
    "double-angle": _described(
        "mass h b t r A I_y i_y W_el_y A_single I_z_single i_v_single c_z",
        h="Long leg",
        b="Short leg",
        A="Area of both angles",
    ),
    "hollow": _described(
        "mass h b t A I_y I_z i_y i_z W_el_y W_el_z W_pl_y W_pl_z I_T", t="Wall thickness"
    ),
}

_STEEL_DENSITY = 7850 * parse_unit("kg/m^3").scale
_THREE_FIGURES = Context(prec=3, rounding=ROUND_HALF_UP)


def rolled(mass: float, h: float, b: float, t_w: float, t_f: float, r: float) -> dict[str, float]:
    """Compute an I or H section with parallel flanges. `mass` is the tabulated one, in kg/m."""
    clear = h / 2 - t_f
    quarter = (
        rectangle(t_w / 2, clear)
        + rectangle(b / 2, t_f).moved(0, clear)
        + fillet(r, 1, -1).moved(t_w / 2, clear)
    )
    computed = _doubly_symmetric(quarter, h, b)
    computed["I_T"] = _rolled_torsion_constant(h, b, t_w, t_f, r)
    computed["I_w"] = computed["I_z"] * (h - t_f) ** 2 / 4
    return {
        "mass": Quantity(mass, PROPERTIES["rolled"]["mass"].unit).value,
        **{"h": h, "b": b, "t_w": t_w, "t_f": t_f, "r": r, "d": round(2 * (clear - r), 1)},
        **_as_printed(computed),
    }


def angle(h: float, b: float, t: float, r: float, r_toe: float) -> dict[str, float]:
    """Compute an angle, with its heel at the origin and its long leg `h` along z."""
    outline = (
        rectangle(t, h)
        + rectangle(b - t, t).moved(t, 0)
        + fillet(r, 1, 1).moved(t, t)
        - fillet(r_toe, -1, -1).moved(t, h)
        - fillet(r_toe, -1, -1).moved(b, t)
    )
    area = outline.area
    c_y, c_z = outline.z / area, outline.y / area
    centred = outline.moved(-c_z, -c_y)
    mean = (centred.zz + centred.yy) / 2
    spread = math.hypot((centred.zz - centred.yy) / 2, centred.yz)
    computed = {
        "mass": area * _STEEL_DENSITY,
        "A": area,
        "c_y": c_y,
        "c_z": c_z,
        "I_y": centred.zz,
        "I_z": centred.yy,
        "i_y": math.sqrt(centred.zz / area),
        "i_z": math.sqrt(centred.yy / area),
        "i_u": math.sqrt((mean + spread) / area),
        "i_v": math.sqrt((mean - spread) / area),
        "W_el_y": centred.zz / (h - c_y),
        "W_el_z": centred.yy / (b - c_z),
    }
    return {"h": h, "b": b, "t": t, "r": r, **_as_printed(computed)}


def double_angle(h: float, b: float, t: float, r: float, r_toe: float) -> dict[str, float]:
    """Compute two angles, long legs back to back.

    Printed tables double one angle's rounded values, so this does too.
    """
    single = angle(h, b, t, r, r_toe)
    return {
        **{name: single[name] for name in ("h", "b", "t", "r", "i_y", "c_z")},
        **{f"{name}_single": single[name] for name in ("A", "I_z", "i_v")},
        **_as_printed({name: 2 * single[name] for name in ("mass", "I_y", "W_el_y")}),
        "A": 2 * single["A"],
    }


def hollow(b: float, t: float) -> dict[str, float]:
    """Compute a hot-finished square tube, with the corner radii of EN 10210-2."""
    outer_radius, inner_radius = 1.5 * t, t
    quarter = _rounded_quarter(b / 2, outer_radius) - _rounded_quarter(b / 2 - t, inner_radius)
    mid_radius = (outer_radius + inner_radius) / 2
    perimeter = 4 * (b - t) - 2 * (4 - math.pi) * mid_radius
    enclosed = 4 * _rounded_quarter((b - t) / 2, mid_radius).area
    computed = _doubly_symmetric(quarter, b, b)
    computed["mass"] = computed["A"] * _STEEL_DENSITY
    computed["I_T"] = t**3 * perimeter / 3 + 4 * enclosed**2 * t / perimeter
    return {"h": b, "b": b, "t": t, **_as_printed(computed)}


def _rounded_quarter(side: float, radius: float) -> Region:
    return rectangle(side, side) - fillet(radius, -1, -1).moved(side, side)


def _doubly_symmetric(quarter: Region, h: float, b: float) -> dict[str, float]:
    return {
        "A": 4 * quarter.area,
        "I_y": 4 * quarter.zz,
        "I_z": 4 * quarter.yy,
        "i_y": math.sqrt(quarter.zz / quarter.area),
        "i_z": math.sqrt(quarter.yy / quarter.area),
        "W_el_y": 4 * quarter.zz / (h / 2),
        "W_el_z": 4 * quarter.yy / (b / 2),
        "W_pl_y": 4 * quarter.z,
        "W_pl_z": 4 * quarter.y,
    }


def _rolled_torsion_constant(h: float, b: float, t_w: float, t_f: float, r: float) -> float:
    """El Darwish and Johnston's fit: three plates, plus two junctions, less four flange tips."""
    web, root = t_w / t_f, r / t_f
    junction = -0.042 + 0.2204 * web + 0.1355 * root - 0.0865 * root * web - 0.0725 * web**2
    inscribed_diameter = ((t_f + r) ** 2 + (r + t_w / 4) * t_w) / (2 * r + t_f)
    plates = (2 * b * t_f**3 + (h - 2 * t_f) * t_w**3) / 3
    return plates + 2 * junction * inscribed_diameter**4 - 4 * 0.105 * t_f**4


def _as_printed(values: dict[str, float]) -> dict[str, float]:
    return {
        name: float(_THREE_FIGURES.create_decimal(f"{value:.12g}"))
        for name, value in values.items()
    }

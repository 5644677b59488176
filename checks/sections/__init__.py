"""The catalogue of steel sections, with properties computed from their nominal dimensions."""

from checks.sections.catalogue import FAMILIES, Section, find_section, neighbours, sections_in
from checks.sections.properties import PROPERTIES, Property, Shape

__all__ = [
    "FAMILIES",
    "PROPERTIES",
    "Property",
    "Section",
    "Shape",
    "find_section",
    "neighbours",
    "sections_in",
]

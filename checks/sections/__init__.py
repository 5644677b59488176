"""The catalogue of steel sections: nominal dimensions in, printed-table properties out."""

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

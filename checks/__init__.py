"""The check engine: formulas, units, sections and Eurocode clauses. Plain Python."""

from checks import old_paths

old_paths.install(__name__)

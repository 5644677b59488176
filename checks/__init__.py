"""The check engine: formulas, units, sections and Eurocode clauses. Plain Python."""

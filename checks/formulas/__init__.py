"""Formulas: parsed, dimension-checked and compiled, never run as text."""

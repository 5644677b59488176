"""Figures: the drawing kit, and in `kinds` each figure that a problem file may ask for."""

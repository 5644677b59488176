"""Assignments, what students type and submit for them, and the marking of it."""

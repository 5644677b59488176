"""Naming the slip that explains a wrong number."""

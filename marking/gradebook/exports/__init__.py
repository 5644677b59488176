"""Exporting marks: as tables of our own, or filled into a lecturer's gradebook file."""

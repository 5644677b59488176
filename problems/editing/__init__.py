"""Changing a problem file's text from a form."""

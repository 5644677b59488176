"""Giving an LMS's people accounts and places on a course, and removing those who leave."""

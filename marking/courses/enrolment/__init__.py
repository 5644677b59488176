"""Putting people on a course: from a class list, by a code or by invitation."""

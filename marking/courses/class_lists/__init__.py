"""Reads a class list, as an LMS exports it or a person types it. Plain Python, with no Django."""

from marking.courses.class_lists.reading import ClassList, read_class_list
from marking.courses.class_lists.rows import ListedPerson

__all__ = ["ClassList", "ListedPerson", "read_class_list"]

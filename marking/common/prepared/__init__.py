"""Queries that are built once, for the requests that a whole exam hall makes at the same time.

Django takes ten times as long to build one as the database takes to run it.
"""

from marking.common.prepared.reading import Prepared, Slot
from marking.common.prepared.writing import insert, insert_rows, update

__all__ = ["Prepared", "Slot", "insert", "insert_rows", "update"]

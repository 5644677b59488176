"""Queries that a whole hall makes at once. Building one costs ten times as much as running it."""

from marking.common.prepared.reading import Prepared, Slot
from marking.common.prepared.writing import insert, insert_rows, update

__all__ = ["Prepared", "Slot", "insert", "insert_rows", "update"]

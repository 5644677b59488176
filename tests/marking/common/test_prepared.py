"""Prepared writes take another path on PostgreSQL, so each database runs them in a process."""

from tests.marking.common.prepared_writes import AWKWARD
from tests.support.servers.processes import printed_by


def test_what_is_written_is_read_back_exactly(each_database):
    assert printed_by("tests.marking.common.prepared_writes", *each_database) == {
        "numbers by key": list(range(1, 31)),
        "answers": [{"N_Ed": AWKWARD}] * 30,
        "received": ["2026-03-29T00:59:59.999999+00:00"] * 30,
        "updated": [True, False],
        "marking": ["marked", 0.1 + 0.2, AWKWARD, {"tolerance": "2%", "figures": None}],
        "steps": [
            ["N_Ed", "incorrect", "", 1 / 3, AWKWARD],
            ["b", "correct", "sign", 1e-9, "null"],
        ],
        "after a refused insert": 30,
    }

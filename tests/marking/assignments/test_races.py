from tests.support.servers.processes import printed_by


def test_races_and_awkward_text_on_a_real_database(each_database):
    assert printed_by("tests.marking.assignments.races", *each_database) == {
        "attempts": 3,
        "variants": 3,
        "submissions from six clicks": 1,
        "tries used": 2,
        "marking": ["marked", 4],
        "awkward": [[200, 200], "27\ufffd1", 19_003],
        "awkward outcome": "unreadable",
        "saved is handed in": {ending: [True] * 3 for ending in ("hand-in", "expiry", "release")},
    }

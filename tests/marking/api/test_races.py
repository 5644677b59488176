from tests.support.servers.processes import printed_by


def test_one_key_sent_four_times_at_once_makes_one_thing(each_database):
    assert printed_by("tests.marking.api.races", *each_database) == {
        "twins": [[202] * 4, 1],
        "rivals": [[202, 422, 422, 422], 1],
        "refused twins": [[409] * 4, 0],
        "twin batches": [[202] * 4, 1],
        "stored": [2, 1],
        "marked": [["a\ufffdb", 1], ["a\ufffdb", None]],
    }

import pytest

from tests.support.servers.processes import printed_by


@pytest.mark.parametrize("database", ["sqlite", "postgresql"])
def test_one_key_sent_four_times_at_once_makes_one_thing(database, tmp_path, request):
    url = request.getfixturevalue("postgres_url") if database == "postgresql" else ""
    assert printed_by("tests.marking.api.races", tmp_path, url) == {
        "twins": [[202] * 4, 1],
        "rivals": [[202, 422, 422, 422], 1],
        "refused twins": [[409] * 4, 0],
        "twin batches": [[202] * 4, 1],
        "stored": [2, 1],
        "marked": [["a\ufffdb", 1], ["a\ufffdb", None]],
    }

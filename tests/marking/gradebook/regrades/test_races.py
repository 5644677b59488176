from tests.support.courses.regrading import AFTER, BEFORE
from tests.support.servers.processes import printed_by


def test_markers_regrades_and_uploads_that_race_on_postgresql(tmp_path, migrated_postgres_url):
    """SQLite runs one writer at a time, so only here do the locks matter."""
    assert printed_by(
        "tests.marking.gradebook.regrades.races", tmp_path, migrated_postgres_url
    ) == {
        "hand marks": 1,
        "markings": 3,
        "applied": AFTER | dict.fromkeys("ab", 5),
        "undone": BEFORE | dict.fromkeys("abcd", 3),
        "givens stay": True,
        "papers": 2,
        "caught up": [5],
    }

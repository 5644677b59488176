from tests.support.servers.processes import printed_by


def test_races_and_awkward_text_on_postgresql(tmp_path, migrated_postgres_url):
    """SQLite runs one transaction at a time, so only PostgreSQL tries the locks."""
    assert printed_by("tests.marking.courses.races", tmp_path, migrated_postgres_url) == {
        "first lecturers": 1,
        "listed": 2,
        "uses of a link": 1,
        "joined": 1,
        "invited": 1,
        "awkward": [200, 404, 404, 404],
        "places of one who signs on": 2,
        "places of two rivals": 2,
        "lecturers left": 1,
    }

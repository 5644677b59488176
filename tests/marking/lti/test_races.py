from tests.support.servers.processes import printed_by


def test_launches_at_once_on_postgresql(tmp_path, migrated_postgres_url):
    """SQLite runs one transaction at a time, so only PostgreSQL tries the locks."""
    assert printed_by("tests.marking.lti.races", tmp_path, migrated_postgres_url) == {
        "accounts of four first launches": 1,
        "places": 1,
        "sign-ins by four copies": 1,
        "edited links": 1,
        "lecturers of one new course": 2,
    }

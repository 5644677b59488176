"""A live site's backup, taken from SQLite to PostgreSQL and back by the real commands."""

import json
import sqlite3
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from pathlib import Path
from threading import Event
from zipfile import ZipFile

import psycopg

from tests.support.servers.processes import PATIENCE, STEPMARK, clean_environment, wait_for
from tests.support.servers.site import running_site
from tests.system.student import Visitor, hidden_fields

ROOT = Path(__file__).parents[2]
FIXTURE = ROOT / "tests/data/releases/0.1/backup.zip"
#: The placeholder that every account in it has, and a homework with no limit or due time.
PASSWORD, QUESTION = "placeholder-password", "/questions/3/"
MOST_SUBMISSIONS = 600


class Installation:
    def __init__(self, folder, url=None):
        self.folder, self.url = folder, url
        self.env = {"DJANGO_SETTINGS_MODULE": "marking.site.settings"}
        self.env |= {"DATABASE_URL": url} if url else {}

    def run(self, *command, status=0):
        env = clean_environment(self.folder, self.env)
        done = subprocess.run(command, env=env, cwd=ROOT, capture_output=True, text=True)
        assert done.returncode == status, done.stderr
        return done.stdout or done.stderr

    def state(self):
        return json.loads(self.run(sys.executable, "-m", "tests.support.database_state"))

    def connect(self):
        if self.url:
            return psycopg.connect(self.url, autocommit=True)
        return closing(sqlite3.connect(self.folder / "db.sqlite3", PATIENCE, isolation_level=None))

    def count(self, what):
        with self.connect() as connection:
            return connection.execute(f"SELECT count(*) FROM {what}").fetchone()[0]

    def finishes_marking(self):
        waiting = "assignments_marking WHERE status = 'waiting'"
        wait_for(lambda: not self.count(waiting), "every submission to be marked")


class Student(Visitor):
    def __init__(self, url, username):
        super().__init__(url)
        fields = hidden_fields(self.request("/sign-in/")[1])
        self.request("/sign-in/", fields | {"username": username, "password": PASSWORD})

    def submit(self, answer):
        """Whether it was taken. Past a student's rate it is rightly not."""
        page = self.request(QUESTION)[1]
        action = page.split('/submit/"')[0].rsplit('"', 1)[1]
        fields = hidden_fields(page) | {"answer-N_Ed": answer, "decimal_mark": "point"}
        status, _ = self.request(f"{action}/submit/", fields | {"confirmed": "1"})
        assert status in (200, 429)
        return status == 200


@contextmanager
def streaming(site, first):
    """Yields the answers that have been acknowledged so far, each of them different."""
    acknowledged, enough = [], Event()

    def keep_submitting():
        students = [Student(site.url, name) for name in ("student-1", "student-2", "student-3")]
        for number in range(first, first + MOST_SUBMISSIONS):
            if students[number % 3].submit(str(number)):
                acknowledged.append(str(number))
            if enough.wait(0.05):
                return

    with ThreadPoolExecutor(1) as pool:
        stream = pool.submit(keep_submitting)
        try:
            wait_for(lambda: len(acknowledged) > 3 or stream.done(), "some submissions")
            yield acknowledged
        finally:
            enough.set()
        stream.result()


def rows_of(state, table):
    return [json.loads(row) for row in state["rows"][table]]


def back_up_while_live(source, file, first):
    """Returns the answers acknowledged before it began."""
    with running_site(source.folder, demo=False, env=source.env) as site:
        with streaming(site, first) as acknowledged:

            def backs_up_amid_submissions():
                before = list(acknowledged)
                source.run(STEPMARK, "backup", file)
                return len(acknowledged) > len(before) and before

            before = wait_for(backs_up_amid_submissions, "a submission during a backup")
        source.finishes_marking()
    return before


def assert_one_moment_of(source, restored, acknowledged):
    """Submissions are only added, so one moment of the source is all of them up to some id."""
    taken = rows_of(restored, "assignments_submission")
    last = max(row["id"] for row in taken)
    assert taken == [row for row in rows_of(source, "assignments_submission") if row["id"] <= last]
    assert {row["answers"].get("N_Ed") for row in taken} >= set(acknowledged)
    markings = rows_of(restored, "assignments_marking")
    assert {row["submission_id"] for row in markings} == {row["id"] for row in taken}
    results = restored["rows"]["assignments_stepresult"]
    assert set(results) <= set(source["rows"]["assignments_stepresult"])
    assert {json.loads(row)["marking_id"] for row in results} == {
        row["id"] for row in markings if row["status"] == "marked"
    }
    assert restored["marks"].keys() == source["marks"].keys()
    for whose, marks in restored["marks"].items():
        # Every streamed answer is wrong, so later ones move no total.
        assert marks["total"] == source["marks"][whose]["total"]
        for tries, all_tries in zip(marks["tries"], source["marks"][whose]["tries"], strict=True):
            assert all(mark in (None, then) for mark, then in zip(tries, all_tries, strict=False))
    assert restored["keys"] == source["keys"]


def test_from_sqlite_to_postgresql_and_back_while_students_submit(tmp_path, postgres_url):
    first, second = (
        Installation(tmp_path / "first"),
        Installation(tmp_path / "second", postgres_url),
    )
    first.run(STEPMARK, "restore", FIXTURE)
    assert first.count("assignments_marking WHERE status = 'waiting'") == 1

    acknowledged = back_up_while_live(first, tmp_path / "first.zip", 1000)
    second.run(STEPMARK, "restore", tmp_path / "first.zip")
    assert_one_moment_of(first.state(), second.state(), acknowledged)

    # New rows go in, so the sequences were set.
    acknowledged = back_up_while_live(second, tmp_path / "second.zip", 2000)
    assert "--replace" in first.run(STEPMARK, "restore", tmp_path / "second.zip", status=2)
    first.run(STEPMARK, "restore", tmp_path / "second.zip", "--replace")
    back = first.state()
    assert_one_moment_of(second.state(), back, acknowledged)

    # With nothing moving, every row is the same, and a writer's lock does not hold a backup up.
    with first.connect() as writer:
        writer.execute("BEGIN IMMEDIATE")
        first.run(STEPMARK, "backup", tmp_path / "third.zip")
    second.run(STEPMARK, "restore", tmp_path / "third.zip", "--replace")
    assert second.state() == back


def test_a_running_site_takes_a_restore_whole_or_not_at_all(tmp_path, postgres_url):
    live, small = Installation(tmp_path / "live", postgres_url), Installation(tmp_path / "small")
    small.run(STEPMARK, "restore", FIXTURE)
    submissions = small.count("assignments_submission")
    with small.connect() as connection:
        # SQLite does not hold a column to its length.
        connection.execute("UPDATE problems_storedvariant SET digest = digest || 'too long'")
    small.run(STEPMARK, "backup", unfit := tmp_path / "unfit.zip")
    live.run(STEPMARK, "restore", FIXTURE)

    with running_site(live.folder, demo=False, env=live.env) as site:
        assert Student(site.url, "student-1").submit("1")
        refusal = live.run(STEPMARK, "restore", unfit, "--replace", status=2)
        assert "cannot hold a row of problems_storedvariant" in refusal
        assert live.count("assignments_submission") == submissions + 1

        live.run(STEPMARK, "restore", FIXTURE, "--replace")
        assert live.count("assignments_submission") == submissions
        assert Student(site.url, "student-1").submit("2")
        live.finishes_marking()
        assert live.count("assignments_submission") == submissions + 1
        live.run(STEPMARK, "erase-student", "student-1", "--yes")
        assert live.count("courses_user WHERE username = 'student-1'") == 0


def test_a_backup_that_meets_a_migration_misses_no_row(tmp_path, postgres_url):
    live = Installation(tmp_path / "live", postgres_url)
    live.run(STEPMARK, "restore", FIXTURE)
    with ThreadPoolExecutor(1) as pool:
        with live.connect() as migration, migration.transaction():
            migration.execute("ALTER TABLE assignments_marking ALTER crashes TYPE integer")
            backup = pool.submit(live.run, STEPMARK, "backup", tmp_path / "backup.zip")
            wait_for(lambda: live.count("pg_locks WHERE NOT granted"), "the backup to wait")
        backup.result()
    with ZipFile(tmp_path / "backup.zip") as zipped:
        rows = zipped.read("tables/assignments_marking.jsonl").splitlines()
    assert len(rows) == live.count("assignments_marking") > 0

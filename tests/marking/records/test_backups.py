"""Backups in this process. tests/system/test_backups.py has live sites and both databases."""

import hashlib
import json
import stat
import tracemalloc
from random import Random
from zipfile import ZipFile

import pytest
from django.core.management import call_command
from django.db import connection
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.recorder import MigrationRecorder

from marking.assignments.models import Assignment, Sketch
from marking.assignments.scores.totals import totals
from marking.courses.models import Course, User
from marking.printing.models import PrintJob
from marking.records.backups import tables
from marking.records.backups.taking import back_up
from marking.site.startup import database_name
from tests.support.courses.term import term
from tests.support.database_state import every_mark, every_row
from tests.support.first_schema import EARLIER, store_earlier_work


@pytest.fixture
def file(tmp_path):
    return tmp_path / "backup.zip"


def rewritten(file, change, name="changed.zip"):
    """A sound zip, after `change(manifest, tables)` has had its way with the contents."""
    with ZipFile(file) as old, ZipFile(path := file.with_name(name), "w") as new:
        members = {member: old.read(member) for member in old.namelist()}
        manifest = json.loads(members.pop("manifest.json"))
        change(manifest, members)
        for member, content in (members | {"manifest.json": json.dumps(manifest)}).items():
            new.writestr(member, content)
    return path


def with_table(table, change, checksum=True):
    def apply(manifest, members):
        content = members[f"tables/{table}.jsonl"] = change(members[f"tables/{table}.jsonl"])
        if checksum:
            manifest["tables"][table]["sha256"] = hashlib.sha256(content).hexdigest()

    return apply


def of_people_only(change):
    """Makes it a backup of few tables, which are quick to build, and then changes it."""

    def apply(manifest, members):
        apps = ("auth", "contenttypes", "courses")
        manifest["migrations"] = [each for each in manifest["migrations"] if each[0] in apps]
        kept = tables.models_after([*map(tuple, manifest["migrations"])])
        manifest["tables"] = {name: manifest["tables"][name] for name in kept}
        change(manifest, members)

    return apply


def test_every_row_and_mark_comes_back_and_no_id_is_given_twice(transactional_db, stepmark, file):
    room = term()
    room.homework.assignment.questions.update(marks=0.1 + 0.2)
    rows, marks = every_row(), every_mark()
    said = f"Backed up {sum(map(len, rows.values())):,} rows from {database_name()} "
    assert stepmark("backup", file).out.startswith(said)
    assert stat.S_IMODE(file.stat().st_mode) == 0o600

    later = User.objects.create(username="later")
    assert "add --replace" in stepmark("restore", file).refusal
    assert User.objects.filter(username="later").exists()
    assert stepmark("restore", file, "--replace").status == 0
    assert (every_row(), every_mark()) == (rows, marks)
    assert User.objects.create(username="later").pk > later.pk
    assert room.stayers_browser.get("/").status_code == 200


def test_it_has_every_table(room, file):
    present = set(connection.introspection.table_names()) - {"django_migrations"}
    assert back_up(file).tables.keys() == present


def test_printed_papers_are_left_out(room, file):
    job = PrintJob.objects.create(owner=room.administrator, count=1, first_seed=1)
    job.bundles.create(count=1, papers=b"%PDF", solutions=b"%PDF")
    kept = back_up(file).tables
    assert (kept["printing_printjob"].rows, kept["printing_bundle"].rows) == (0, 0)


def test_a_bad_file_is_refused_and_changes_nothing(transactional_db, stepmark, file):
    term()
    back_up(file)
    Course.objects.create(title="Since")
    rows, whole = every_row(), file.read_bytes()

    def refusal(path):
        return stepmark("restore", path, "--replace").refusal

    def refusal_of(content):
        file.with_name("other").write_bytes(content)
        return refusal(file.with_name("other"))

    assert "No such file" in refusal(file.with_name("missing"))
    assert "not a Stepmark backup" in refusal_of(b"")
    assert "not a Stepmark backup" in refusal_of(b"SQLite format 3\0")
    assert "not a Stepmark backup" in refusal_of(b"PK\5\6" + bytes(18))
    assert "damaged or cut short" in refusal_of(whole[:-500])
    at = whole.index(b"tables/assignments_stepresult.jsonl") + 100
    assert "damaged: assignments_stepresult" in refusal_of(whole[:at] + b"?!" + whole[at + 2 :])
    users = "courses_user"
    for cause, change in [
        ("not a Stepmark backup", lambda manifest, _: manifest.update(kind="other")),
        ("newer release", lambda manifest, _: manifest.update(format=2, tables=None)),
        ("newer release", lambda manifest, _: manifest["migrations"].append(["lms", "0001"])),
        ("is incomplete", lambda manifest, _: manifest.pop("tables")),
        ("not those of its migrations", lambda manifest, _: manifest["tables"].pop(users)),
        ("cannot be read", lambda _, members: members.pop(f"tables/{users}.jsonl")),
        ("its checksum", with_table(users, lambda rows: rows.replace(b"stayer", b"slayer"), False)),
        # These are found only once the old tables have been dropped.
        ("has 0 rows, not 5", of_people_only(with_table(users, lambda _: b""))),
        (
            "a row that cannot be read",
            of_people_only(with_table(users, lambda rows: rows + b"[1]\n")),
        ),
        ("cannot hold a row", of_people_only(with_table(users, lambda rows: rows + rows))),
        ("one that is missing", with_table(users, lambda rows: b"[9999" + rows[1:])),
    ]:
        assert cause in refusal(rewritten(file, change))
    assert every_row() == rows


def test_an_earlier_releases_backup_is_migrated_forward(transactional_db, stepmark, file):
    # Migrating backwards, as test_upgrade.py does, takes far longer.
    with connection.schema_editor() as editor:
        for table in connection.introspection.table_names():
            editor.execute(editor.sql_delete_table % {"table": editor.quote_name(table)})
    executor = MigrationExecutor(connection)
    try:
        executor.migrate([*EARLIER, ("sessions", "0001_initial")])
        store_earlier_work(executor.loader.project_state(EARLIER).apps)
        assert "assignments_handmark" not in back_up(file).tables
    finally:
        call_command("migrate", verbosity=0)
    call_command("flush", interactive=False)
    assert stepmark("restore", file).status == 0
    sheet = Assignment.objects.get()
    [total] = totals([sheet], sheet.course.students())
    assert (total.score, total.out_of, total.marks[0].unmarked) == (5, 8, ["holes"])


def test_an_upgrade_can_be_taken_back(transactional_db, stepmark, file):
    back_up(file)
    MigrationRecorder(connection).record_applied("later", "0001_initial")
    connection.cursor().execute("CREATE TABLE later_thing (id integer)")
    assert "newer release’s" in stepmark("backup", file).refusal
    assert stepmark("restore", file, "--replace").status == 0
    assert "later_thing" not in connection.introspection.table_names()
    assert stepmark("backup", file).status == 0


def test_a_failed_backup_leaves_the_last_one(db, stepmark, file, monkeypatch):
    back_up(file)
    earlier = file.read_bytes()

    def full_disk(_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(tables, "last_id", full_disk)
    assert "No space left" in stepmark("backup", file).refusal
    assert (file.read_bytes(), list(file.parent.iterdir())) == (earlier, [file])


def test_only_a_backup_is_overwritten(db, stepmark, file):
    file.write_text("notes")
    for taken in (file, file.parent):
        assert "is not a backup" in stepmark("backup", taken).refusal
    assert file.read_text() == "notes"
    assert "cannot write" in stepmark("backup", file.parent / "missing" / "backup.zip").refusal


def test_memory_does_not_grow_with_the_uploads(transactional_db, stepmark, file):
    attempt, content = term().script.attempt, Random(1).randbytes(400_000)
    for _ in range(50):
        Sketch.objects.create(attempt=attempt, step="holes", content=content)
    tracemalloc.start()
    try:
        rows = sum(1 for _ in tables.read_rows(Sketch))
        reading = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert rows == 51
    assert reading < 5_000_000  # Of 20 MB.

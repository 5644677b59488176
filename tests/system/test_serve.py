"""Starting and stopping `stepmark serve`."""

import os
import signal
import socket
import sqlite3
import subprocess
from contextlib import ExitStack, closing
from http.client import HTTPConnection
from urllib.parse import urlsplit

import psycopg
import pytest

from tests.support.servers.databases import PASSWORD
from tests.support.servers.processes import (
    PATIENCE,
    STEPMARK,
    clean_environment,
    free_port,
    has_ended,
)
from tests.support.servers.site import running_site
from tests.system.hall import Hall
from tests.system.student import Student, Visitor

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals")


def stepmark(data_dir, *arguments, **env):
    return subprocess.run(
        [STEPMARK, *arguments],
        env=clean_environment(data_dir, env),
        capture_output=True,
        text=True,
        timeout=PATIENCE,
    )


def refusal(data_dir, *options, **env):
    result = stepmark(data_dir, "serve", "--port", "0", *options, **env)
    assert (result.returncode, result.stdout) == (2, "")
    [line] = result.stderr.splitlines()
    return line


def test_a_class_of_idle_connections_keeps_nobody_waiting(new_data_dir):
    with running_site(new_data_dir(), demo=False) as site, ExitStack() as closer:
        for _ in range(400):
            connection = HTTPConnection(urlsplit(site.url).netloc, timeout=PATIENCE)
            closer.enter_context(closing(connection)).request("GET", "/livez")
            assert connection.getresponse().read() == b"ok\n"


@posix_only
@pytest.mark.parametrize("stop_signal", [signal.SIGINT, signal.SIGTERM])
def test_a_stop_signal_ends_everything_quietly(stop_signal, new_data_dir):
    with running_site(new_data_dir(), demo=False) as site:
        worker = site.worker
        site.process.send_signal(stop_signal)
        site.process.send_signal(stop_signal)  # People press twice.
        assert site.process.wait(PATIENCE) == 0
        assert has_ended(worker)
        running, first_run = site.output.splitlines()
        assert running == f"Stepmark is running at {site.url}/ (Ctrl-C stops it)"
        assert first_run.startswith(f"Make the first lecturer's account at {site.url}/first-run/")


def test_it_marks_on_redis_with_postgresql_and_not_sqlite(tmp_path, redis_server, postgres_url):
    def query(sql):
        with psycopg.connect(postgres_url) as database:
            return database.execute(sql).fetchall()

    env = {"REDIS_URL": redis_server.url, "DATABASE_URL": postgres_url}
    with running_site(tmp_path / "data", demo=False, env=env) as site:
        before, hall = site.output, Hall(site.url, site.env, query, students=1)
        hall.work(hall.student())
        hall.audit()
        assert site.output == before
    assert not list(tmp_path.rglob("*.sqlite3"))


def test_the_demo_and_the_real_site_share_no_sign_in_cookie_or_data(tmp_path):
    with running_site(tmp_path) as demo:
        student = Student(demo.url)
        student.submit()
        assert student.is_marked_rightly()
    demo_cookies = student.cookies

    hints = {"STEPMARK_DEMO": "1", "DJANGO_SETTINGS_MODULE": "marking.site.demo_settings"}
    with running_site(tmp_path, demo=False, env=hints) as real:
        visitor = Visitor(real.url)
        assert visitor.status("/healthz") == 200
        assert visitor.status("/static/admin/css/base.css") == 200
        assert visitor.press_demo_button()[0] == 404
        assert "/demo/" not in visitor.request("/sign-in/")[1]
        assert visitor.cookies
        assert visitor.cookies.isdisjoint(demo_cookies)
    with closing(sqlite3.connect(tmp_path / "db.sqlite3")) as database:
        assert database.execute("SELECT count(*) FROM courses_user").fetchone() == (0,)


def test_the_demo_refuses_a_database_with_a_real_account(tmp_path, postgres_url):
    first_lecturer = [
        "createsuperuser",
        "--noinput",
        "--username=lecturer",
        "--email=a@example.edu",
    ]
    too_soon = stepmark(tmp_path, *first_lecturer, DATABASE_URL=postgres_url)
    assert too_soon.returncode == 2
    assert too_soon.stderr == "stepmark: the database is not set up; run `stepmark migrate` first\n"
    for command in (["migrate"], first_lecturer):
        assert stepmark(tmp_path, *command, DATABASE_URL=postgres_url).returncode == 0

    assert "holds more than the demo" in refusal(tmp_path, "--demo", DATABASE_URL=postgres_url)
    with psycopg.connect(postgres_url) as database:
        assert database.execute("SELECT username FROM courses_user").fetchall() == [("lecturer",)]


def test_the_demo_leaves_another_application_s_database_untouched(tmp_path):
    with closing(sqlite3.connect(tmp_path / "other.db")) as database:
        database.execute("CREATE TABLE invoices (id)")
        line = refusal(tmp_path, "--demo", DATABASE_URL=f"sqlite:///{tmp_path / 'other.db'}")
        assert "holds more than the demo" in line
        assert database.execute("SELECT name FROM sqlite_master").fetchall() == [("invoices",)]


def test_a_port_in_use_is_named(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as other:
        port = str(other.getsockname()[1])
        assert f"port {port} is in use" in refusal(tmp_path, "--port", port)


@pytest.mark.parametrize(
    ("name", "url", "cause"),
    [
        ("DATABASE_URL", "postgresql://u:hunter2@127.0.0.1:{}/db", "nothing is listening"),
        ("REDIS_URL", "redis://:hunter2@127.0.0.1:{}/0", "nothing is listening"),
        ("DATABASE_URL", "u:hunter2@127.0.0.1:{}", "malformed"),
    ],
)
def test_an_unusable_url_is_named_without_its_password(name, url, cause, tmp_path):
    line = refusal(tmp_path, **{name: url.format(free_port())})
    assert name in line
    assert cause in line
    assert "hunter2" not in line


def test_a_wrong_password_is_reported_but_not_repeated(tmp_path, redis_server, postgres_url):
    for name, url in {"REDIS_URL": redis_server.url, "DATABASE_URL": postgres_url}.items():
        line = refusal(tmp_path, **{name: url.replace(PASSWORD, "hunter2")})
        assert line == f"stepmark: cannot use {name}: its user or password was refused"

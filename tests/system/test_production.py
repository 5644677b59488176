"""The Compose file's commands and health checks, and what production refuses to start on."""

import re
import subprocess
from contextlib import ExitStack, closing
from http.client import HTTPConnection
from urllib.parse import urlsplit

import psycopg
import pytest

from tests.support.servers.processes import PATIENCE, wait_for
from tests.support.servers.stack import running_stack
from tests.system.student import Visitor, hidden_fields


@pytest.fixture(scope="module")
def stack(tmp_path_factory):
    with running_stack(tmp_path_factory.mktemp("stack")) as stack:
        yield stack


def refusal(stack, command, **changes):
    env = stack.env | changes
    done = subprocess.run(command, env=env, capture_output=True, text=True, timeout=PATIENCE)
    assert done.returncode != 0
    [line] = (done.stdout + done.stderr).splitlines()
    return line


def test_every_service_passes_its_health_check(stack):
    for service in stack.services:
        wait_for(service.is_healthy, f"{service.name} to be healthy")
    assert Visitor(stack.url).status("/healthz") == 200


def test_djangos_deployment_check_is_clean_and_needs_no_data_folder(stack, tmp_path):
    env = stack.env | {"STEPMARK_URL": "https://marks.example.edu", "HOME": str(tmp_path)}
    command = ["stepmark", "check", "--deploy", "--fail-level", "DEBUG"]
    done = subprocess.run(command, env=env, cwd=tmp_path, capture_output=True, text=True)
    assert (done.stdout, done.stderr) == ("System check identified no issues (0 silenced).\n", "")
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("name", ["migrate", "web", "worker", "beat"])
def test_no_process_starts_without_a_secret(stack, name):
    line = refusal(stack, getattr(stack, name).command, STEPMARK_SECRET_KEY="")
    assert line.startswith("stepmark: STEPMARK_SECRET_KEY is not set")


def test_the_demo_is_not_served_in_production(stack):
    assert "never the demo" in refusal(stack, ["stepmark", "serve", "--demo", "--port", "0"])
    line = refusal(stack, stack.web.command, DJANGO_SETTINGS_MODULE="marking.site.demo_settings")
    assert line.startswith("stepmark: the settings are the demo's")


def test_the_web_server_wants_a_migrated_database(stack):
    empty = stack.env["DATABASE_URL"].removesuffix("/stepmark") + "/postgres"
    assert refusal(stack, stack.web.command, DATABASE_URL=empty).endswith(
        "`stepmark migrate` first"
    )


def test_the_first_account_is_made_by_a_link_and_may_not_be_the_demos(stack):
    link = stack.stepmark("first-run").strip()
    assert link.startswith(f"{stack.url}/first-run/")
    visitor, path = Visitor(stack.url), urlsplit(link).path
    _, page = visitor.request(path)
    typed = dict.fromkeys(re.findall(r'<input type="text" name="(\w+)"', page), "Placeholder")
    for name in re.findall(r'<input type="password" name="(\w+)"', page):
        typed[name] = "a long stand-in phrase"
    visitor.request(path, hidden_fields(page) | typed | {"email": "first@example.org"})
    assert stack.query("SELECT email, is_superuser FROM courses_user") == [
        ("first@example.org", True)
    ]
    assert "has accounts" in refusal(stack, ["stepmark", "first-run"])

    stack.query("UPDATE courses_user SET username = 'demo-lecturer'")
    for service in (stack.migrate, stack.web):
        assert refusal(stack, service.command).startswith("stepmark: DATABASE_URL holds the demo")


def test_the_databases_log_quotes_no_row(stack):
    with pytest.raises(psycopg.errors.UniqueViolation):
        stack.query("INSERT INTO site_chore VALUES ('hunter2', now()), ('hunter2', now())")
    wait_for(lambda: "site_chore_pkey" in stack.postgres.output, "the error to be logged")
    assert "hunter2" not in stack.postgres.output


def test_a_hall_of_idle_connections_keeps_nobody_waiting(stack):
    def ask(connection):
        connection.request("GET", "/livez")
        return connection.getresponse().read()

    with ExitStack() as closer:
        # Far more than there are threads, and within the usual limit of 1,024 open files.
        hall = [HTTPConnection(urlsplit(stack.url).netloc, timeout=PATIENCE) for _ in range(800)]
        for connection in hall:
            assert ask(closer.enter_context(closing(connection))) == b"ok\n"
        assert all(connection.sock for connection in hall)
        assert Visitor(stack.url).status("/sign-in/") == 200


def test_the_web_server_stays_healthy_when_all_else_is_gone(stack):
    for service in stack.services[1:]:
        service.kill()
        if service is stack.worker:  # As it would be in half a minute.
            stack.query("UPDATE site_heartbeat SET seen_at = seen_at - interval '31 s'")
        if service is not stack.background:  # Its check is the worker's, and it has just beaten.
            assert not service.is_healthy(), service.name
    assert stack.web.is_healthy()
    assert Visitor(stack.url).status("/healthz") == 503
    stack.web.stop()
    assert stack.web.process.returncode == 0
    assert not stack.web.is_healthy()

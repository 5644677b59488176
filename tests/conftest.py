"""The two tiers, and the fixtures that start a browser or a server."""

import gc
import shutil
from importlib import import_module
from pathlib import Path

import pytest
from django.conf import settings as django_settings
from hypothesis import HealthCheck, settings
from playwright.sync_api import expect, sync_playwright

from tests.support.browser.chromium import launch_options
from tests.support.browser.pages import DESKTOP
from tests.support.clock import lift_time_limits, stop_clock
from tests.support.servers import processes
from tests.support.servers.databases import RedisServer, migrate, running_postgres
from tests.support.servers.processes import PATIENCE

#: A test in one of these folders, or with one of these fixtures, is left out of `make test`.
SERVER_FOLDERS = [Path(__file__).with_name(name) for name in ("browser", "system")]
SERVER_FIXTURES = {"browser", "live_server", "postgres_server", "redis_server"}
#: So is a test with one of these, which serve an LMS or a sign-on provider from a thread.
THREAD_SERVER_FIXTURES = {"issuer_server", "lms_server", "provider_server"}

# A slow machine fails no test.
expect.set_options(timeout=PATIENCE * 1000)
settings.register_profile("unhurried", deadline=None, suppress_health_check=[HealthCheck.too_slow])
settings.load_profile("unhurried")


def pytest_addoption(parser):
    parser.addoption("--no-skips", action="store_true", help="fail the run if any test is skipped")


def starts_programs(item):
    in_folder = any(map(item.path.is_relative_to, SERVER_FOLDERS))
    return in_folder or bool(SERVER_FIXTURES.intersection(item.fixturenames))


def pytest_itemcollected(item):
    if starts_programs(item) or THREAD_SERVER_FIXTURES.intersection(item.fixturenames):
        item.add_marker("servers")


def pytest_collection_modifyitems(items):
    # The longest go first, so that no core is left waiting for them at the end.
    items.sort(key=lambda item: item.path.parent.name != "system")


def pytest_collection_finish():
    # Or the first request would import the views, and they would keep whatever its test patched.
    import_module(django_settings.ROOT_URLCONF)
    # All that is imported stays to the end, so the collector need not keep going through it.
    gc.freeze()
    gc.set_threshold(20_000)


@pytest.hookimpl(tryfirst=True)
def pytest_runtest_setup(item):
    processes.servers_are_allowed = bool(item.get_closest_marker("servers"))


def pytest_sessionfinish(session):
    reporter = session.config.pluginmanager.get_plugin("terminalreporter")
    if session.config.getoption("--no-skips") and reporter.stats.get("skipped"):
        reporter.write_line("\n--no-skips: a skipped test fails this run", red=True)
        session.exitstatus = session.exitstatus or pytest.ExitCode.TESTS_FAILED


@pytest.fixture(autouse=True)
def clock(request, monkeypatch):
    """Django's clock, stopped, with `.advance(minutes=...)`. Beside another program it runs."""
    lift_time_limits(monkeypatch)
    return None if starts_programs(request.node) else stop_clock(monkeypatch)


@pytest.fixture(scope="module")
def browser():
    """Headless Chromium, for one module.

    While it is open Playwright holds an event loop in this thread, and Django takes any loop as
    a reason to refuse queries. So the refusal is lifted for just as long.
    """
    options = launch_options()
    with pytest.MonkeyPatch.context() as patch, sync_playwright() as playwright:
        patch.setenv("DJANGO_ALLOW_ASYNC_UNSAFE", "true")
        with playwright.chromium.launch(**options) as chromium:
            yield chromium


@pytest.fixture
def new_page(browser):
    """Opens a fresh browser on a site. Any script error fails the test."""
    contexts, errors = [], []

    def new_page(url, **options):
        context = browser.new_context(**{"base_url": url, "viewport": DESKTOP} | options)
        context.set_default_timeout(PATIENCE * 1000)
        contexts.append(context)
        context.on("weberror", lambda error: errors.append(error.error))
        context.on("console", lambda m: "Content Security" in m.text and errors.append(m.text))
        return context.new_page()

    yield new_page
    for context in contexts:
        context.close()
    assert errors == []


@pytest.fixture
def redis_server(tmp_path):
    """An empty Redis with `.url`, which a test may `.stop()` and `.start()`."""
    server = RedisServer(tmp_path)
    server.start()
    yield server
    server.stop()


@pytest.fixture(scope="session")
def postgres_server():
    with running_postgres() as server:
        yield server


@pytest.fixture
def postgres_url(postgres_server):
    """An empty PostgreSQL database."""
    return postgres_server.new_database()


@pytest.fixture(scope="session")
def _migrated_postgres(postgres_server, tmp_path_factory):
    migrate(tmp_path_factory.mktemp("migrated"), url := postgres_server.new_database())
    return url


@pytest.fixture
def migrated_postgres_url(postgres_server, _migrated_postgres):
    """A PostgreSQL database with Stepmark's tables."""
    return postgres_server.new_database(copy_of=_migrated_postgres)


@pytest.fixture(scope="session")
def new_data_dir(tmp_path_factory):
    """Makes a data folder whose SQLite database has Stepmark's tables, or has them `inside`."""
    migrate(migrated := tmp_path_factory.mktemp("migrated"))

    def new_data_dir(inside="."):
        folder = tmp_path_factory.mktemp("data")
        (folder / inside).mkdir(exist_ok=True)
        shutil.copy(migrated / "db.sqlite3", folder / inside)
        return folder

    return new_data_dir


@pytest.fixture(params=["sqlite", pytest.param("postgresql", marks=pytest.mark.servers)])
def each_database(request, tmp_path):
    """A data folder and a DATABASE_URL, with Stepmark's tables, for a process of the test's own."""
    if request.param == "sqlite":
        return request.getfixturevalue("new_data_dir")(), ""
    return tmp_path, request.getfixturevalue("migrated_postgres_url")

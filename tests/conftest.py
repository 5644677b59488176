import pytest
from playwright.sync_api import expect, sync_playwright

from tests.support.browser.chromium import CHROMIUM_FLAGS
from tests.support.browser.pages import DESKTOP
from tests.support.servers.processes import find_program

expect.set_options(timeout=20_000)


def pytest_addoption(parser):
    parser.addoption("--no-skips", action="store_true", help="fail the run if any test is skipped")


def pytest_sessionfinish(session):
    reporter = session.config.pluginmanager.get_plugin("terminalreporter")
    if session.config.getoption("--no-skips") and reporter.stats.get("skipped"):
        reporter.write_line("\n--no-skips: a skipped test fails this run", red=True)
        session.exitstatus = session.exitstatus or pytest.ExitCode.TESTS_FAILED


@pytest.fixture(scope="module")
def browser():
    """Headless Chromium, for one module.

    While it is open Playwright holds an event loop in this thread, and Django takes any loop as
    a reason to refuse queries. So the refusal is lifted for just as long.
    """
    program = find_program("chromium", "chromium-browser", "google-chrome", package="chromium")
    with pytest.MonkeyPatch.context() as patch, sync_playwright() as playwright:
        patch.setenv("DJANGO_ALLOW_ASYNC_UNSAFE", "true")
        with playwright.chromium.launch(executable_path=program, args=CHROMIUM_FLAGS) as chromium:
            yield chromium


@pytest.fixture
def new_page(browser):
    """Opens a fresh browser on a site. Any script error fails the test."""
    contexts, errors = [], []

    def new_page(url, **options):
        context = browser.new_context(**{"base_url": url, "viewport": DESKTOP} | options)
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
    from tests.support.servers.databases import RedisServer

    server = RedisServer(tmp_path)
    server.start()
    yield server
    server.stop()


@pytest.fixture(scope="session")
def postgres_server():
    from tests.support.servers.databases import running_postgres

    with running_postgres() as server:
        yield server


@pytest.fixture
def postgres_url(postgres_server):
    """An empty PostgreSQL database."""
    return postgres_server.new_database()

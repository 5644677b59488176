import pytest
from playwright.sync_api import expect

from tests.browser.pages import DESKTOP
from tests.support.site import running_site

expect.set_options(timeout=20_000)


@pytest.fixture(scope="package")
def site(tmp_path_factory):
    with running_site(tmp_path_factory.mktemp("site")) as site:
        yield site


@pytest.fixture
def sign_in(browser, site):
    """Opens a fresh browser as the demo's student or lecturer. Any script error fails the test."""
    contexts, errors = [], []

    def sign_in(role, **options):
        context = browser.new_context(**{"base_url": site.url, "viewport": DESKTOP} | options)
        contexts.append(context)
        context.on("weberror", lambda error: errors.append(error.error))
        context.on("console", lambda m: "Content Security" in m.text and errors.append(m.text))
        page = context.new_page()
        page.goto("/")
        page.get_by_role("button", name=f"Sign in as a {role}").click()
        expect(page.get_by_role("heading", name="Your courses")).to_be_visible()
        return page

    yield sign_in
    for context in contexts:
        context.close()
    assert errors == []


@pytest.fixture
def set_assignment(sign_in, request):
    """Sets one problem on its default givens, and returns the lecturer's page of marks."""

    def set_assignment(problem="web-bearing", tries=""):
        page = sign_in("lecturer")
        page.get_by_role("link", name="Set an assignment").click()
        page.get_by_label("Title").fill(request.node.name)
        page.locator(f"[value={problem}]").check()
        page.get_by_label("default givens").check()
        page.get_by_label("Tries").fill(tries)
        page.get_by_role("button", name="Set assignment").click()
        expect(page.get_by_text("The assignment is set.")).to_be_visible()
        return page

    return set_assignment

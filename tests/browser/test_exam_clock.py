import re
from datetime import UTC, datetime, timedelta

import pytest
from playwright.sync_api import expect

from tests.support.browser.pages import PHONE, box, database, expect_saved

AT_ZERO = {"seconds": 0, "ends": "now", "finished": False}


@pytest.fixture
def page(set_assignment, sign_in):
    """An hour's exam, just started."""
    exam = re.search(r"/assignments/(\d+)/", set_assignment(mode="exam", minutes="60"))[1]
    page = sign_in("student")
    page.goto(f"/exams/{exam}/")
    page.get_by_role("button", name="Start the exam").click()
    expect(page.get_by_role("timer")).to_contain_text("59:")
    return page


@pytest.fixture
def leave(site):
    """Moves the start of the newest sitting, so that this many seconds are left."""

    def leave(seconds):
        started = datetime.now(UTC) - timedelta(seconds=3600 - seconds)
        with database(site.data_dir / "demo") as db:
            db.execute(
                "UPDATE assignments_sitting SET started_at = ?"
                " WHERE id = (SELECT max(id) FROM assignments_sitting)",
                [f"{started:%Y-%m-%d %H:%M:%S}"],
            )

    return leave


def test_the_countdown_follows_the_server_and_not_the_device(page, leave):
    timer = page.get_by_role("timer")
    page.set_viewport_size(PHONE)
    expect(timer).to_be_in_viewport()
    leave(2400)
    # Waking from sleep looks to a page just like this.
    page.evaluate("() => { const now = Date.now; Date.now = () => now() + 86_400_000; }")
    expect(timer).to_contain_text("39:")
    leave(290)
    box(page, "P_B").fill("150")
    expect(timer).to_contain_text("04:")
    expect(page.locator("#announcer")).to_have_text("5 minutes left.")

    box(page, "P_C").fill("301")
    page.get_by_role("button", name="Overview").click()
    expect(page.locator(".paper")).to_contain_text("2 of")
    leave(-60)
    page.evaluate("document.dispatchEvent(new Event('visibilitychange'))")
    expect(page.get_by_text("Time ran out, and your saved answers were handed in")).to_be_visible()
    expect(page.locator(".as-typed")).to_have_text(["150", "301"])


def test_typing_that_comes_too_late_is_refused_and_stays_in_sight(page, leave):
    box(page, "P_B").fill("150")
    expect_saved(page)
    page.context.set_offline(True)
    page.get_by_role("button", name="Overview").click()
    expect(page.get_by_role("alert")).to_contain_text("Your answers are saved.")
    box(page, "P_C").fill("301")
    page.get_by_role("button", name="Overview").click()
    expect(page.get_by_role("alert")).to_contain_text("Not saved: the site could not be reached")
    leave(-60)
    page.context.set_offline(False)
    expect(page.get_by_role("alert")).to_contain_text("Not saved. Your time is up.")
    expect(box(page, "P_C")).to_have_value("301")
    expect(box(page, "P_C")).not_to_be_editable()
    page.get_by_role("button", name="See your receipt").click()
    expect(page.locator(".as-typed")).to_have_text(["150"])
    expect(page.locator(".left-behind")).to_contain_text("Step 3: 301")


def test_at_zero_the_last_keystrokes_are_saved_and_handed_in(page):
    # No save is sent after a pause in typing, so only the one at zero can store this.
    page.evaluate("() => { window.setTimeout = () => 0; }")
    box(page, "P_B").fill("150")
    page.route("**/clock/", lambda route: route.fulfill(json=AT_ZERO), times=1)
    page.evaluate("dispatchEvent(new PageTransitionEvent('pageshow', { persisted: true }))")
    expect_saved(page)
    # The site's own clock still has time on it, and its word stands.
    expect(box(page, "P_B")).to_be_editable()
    page.get_by_role("button", name="Review and hand in").click()
    page.get_by_label("I have finished").check()
    page.get_by_role("button", name="Hand in the exam").dblclick()
    expect(page.get_by_text("Your exam is handed in")).to_be_visible()
    expect(page.locator(".as-typed")).to_have_text(["150"])

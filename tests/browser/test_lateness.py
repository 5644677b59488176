from datetime import UTC, datetime, timedelta

from playwright.sync_api import expect

from tests.support.browser.pages import (
    box,
    database,
    expect_marks,
    expect_saved,
    open_question,
    press,
    submit_anyway,
)


def move_back(site, hours_since_due):
    """The newest assignment is overdue, and its answers were saved an hour before that."""
    due = datetime.now(UTC) - timedelta(hours=hours_since_due)
    with database(site.data_dir / "demo") as db:
        db.execute(
            "UPDATE assignments_assignment SET due_at = ?, late_days = 3, late_percent = 20"
            " WHERE id = (SELECT max(id) FROM assignments_assignment)",
            [f"{due:%Y-%m-%d %H:%M:%S}"],
        )
        db.execute(
            "UPDATE assignments_draft SET saved_at = ?"
            " WHERE attempt_id = (SELECT max(id) FROM assignments_attempt)",
            [f"{due - timedelta(hours=1):%Y-%m-%d %H:%M:%S}"],
        )


def test_answers_saved_on_time_are_on_time_until_they_change(site, set_assignment, sign_in):
    set_assignment()
    page = open_question(sign_in("student"))
    box(page, "h_w").fill("573")
    expect_saved(page)
    move_back(site, hours_since_due=30)

    page.reload()
    expect(page.locator(".cost")).to_contain_text("Unchanged, this try costs nothing")
    submit_anyway(page)
    expect_marks(page)
    expect(page.locator(".receipt")).not_to_contain_text("late")
    expect(page.locator(".cost")).to_contain_text("2 days late: this try loses 40%")

    box(page, "m_1").fill("25")
    press(page, "Submit")
    press(page, "Submit anyway")
    expect(page.locator(".receipt")).to_contain_text("2 days late")

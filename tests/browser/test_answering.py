import pytest
from playwright.sync_api import expect

from tests.support.browser.pages import (
    PHONE,
    box,
    database,
    expect_marks,
    expect_saved,
    open_question,
    outcome,
    submit_anyway,
)


@pytest.fixture
def page(sign_in, set_assignment):
    set_assignment()
    return open_question(sign_in("student"))


def test_answers_are_read_as_they_are_typed_and_survive_a_reload(page):
    box(page, "P_B").fill("0.15 MN")
    box(page, "P_C").fill("1,234")
    expect(page.locator("#reading-P_B")).to_have_text("read as 150 kN")
    expect(box(page, "P_C")).to_have_attribute("aria-invalid", "true")
    page.get_by_label("Your decimal mark").select_option("comma")
    expect(page.locator("#reading-P_C")).to_have_text("read as 1,234 kN")
    page.get_by_label("Your decimal mark").select_option("point")
    expect_saved(page)
    page.reload()
    expect(box(page, "P_B")).to_have_value("0.15 MN")


def test_the_keyboard_alone_answers_and_submits(page):
    box(page, "q").focus()
    page.keyboard.type("66.7\n150\n")
    expect(box(page, "P_C")).to_be_focused()
    expect(page.locator("#notice")).to_be_empty()

    for _ in range(3):
        page.keyboard.press("Enter")
        focused, bar = page.locator(":focus").bounding_box(), page.locator(".bar").bounding_box()
        assert focused["y"] + focused["height"] <= bar["y"]

    box(page, "interaction").press("Enter")
    page.keyboard.press("ArrowLeft")
    expect(page.locator("#step-midspan_ok").get_by_label("No", exact=True)).to_be_checked()
    page.keyboard.press("ArrowRight")
    expect(page.locator("#step-midspan_ok").get_by_label("No answer")).to_be_checked()

    box(page, "remedy").focus()
    page.keyboard.press("Tab")
    expect(page.locator("#step-remedy").get_by_label("Add a sketch")).to_be_focused()
    page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    expect(page.locator("#notice")).to_be_focused()
    page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    expect(box(page, "P_C")).to_be_focused()
    page.get_by_role("button", name="Submit anyway").press("Enter")
    expect(outcome(page, "P_B")).to_contain_text("Correct")
    expect(outcome(page, "midspan_ok")).to_contain_text("Blank")


def test_an_outcome_leaves_an_answer_that_is_edited(page):
    box(page, "P_B").fill("150")
    page.locator("#submit").click()
    page.get_by_role("button", name="Submit anyway").dblclick()
    expect(outcome(page, "P_B")).to_be_visible()
    expect(page.locator("#summary")).to_contain_text("Try 1,")
    box(page, "P_B").fill("15")
    expect(outcome(page, "P_B")).to_be_hidden()
    expect(page.locator("#step-P_B").get_by_text("Changed since try 1")).to_be_visible()
    box(page, "P_B").fill("150")
    expect(outcome(page, "P_B")).to_be_visible()


def test_a_lost_connection_is_reported_and_loses_nothing(page):
    page.context.set_offline(True)
    box(page, "P_B").fill("150")
    expect(page.locator("#saved")).to_have_text("Not saved")
    page.locator("#submit").click()
    expect(page.get_by_role("alert")).to_contain_text("the site could not be reached")
    page.context.set_offline(False)
    expect_saved(page)
    submit_anyway(page)
    expect(outcome(page, "P_B")).to_contain_text("Correct")
    expect(page.locator("#trouble")).to_be_hidden()


def test_typing_outlasts_a_tab_closed_offline_but_never_replaces_newer_work(page):
    def type_offline_and_close(page, text):
        # The browser's offline mode lets through the save that a closing page sends.
        page.evaluate("() => { window.fetch = () => Promise.reject(new TypeError()); }")
        box(page, "P_B").fill(text)
        expect(page.locator("#saved")).to_have_text("Not saved")
        page.close()

    def reopen():
        opened = page.context.new_page()
        opened.goto(url)
        return opened

    url = page.url
    type_offline_and_close(page, "150")
    second = reopen()
    expect(box(second, "P_B")).to_have_value("150")
    expect(second.locator("#restored")).to_contain_text("has been put back")
    expect_saved(second)
    assert second.evaluate("localStorage.length") == 0

    newer = reopen()
    type_offline_and_close(second, "old")
    box(newer, "P_B").fill("new")
    expect_saved(newer)
    newer.reload()
    expect(newer.locator(".left-behind")).to_contain_text("Step 2: old")
    expect(box(newer, "P_B")).to_have_value("new")
    newer.get_by_role("button", name="Keep the saved answers").click()
    assert newer.evaluate("localStorage.length") == 0


def test_an_expired_session_is_reported_and_signing_in_again_mends_it(page):
    page.context.clear_cookies(name="stepmark_demo_session")
    box(page, "P_B").fill("150")
    page.locator("#submit").click()
    expect(page.get_by_role("alert")).to_contain_text("Not submitted: you are signed out")
    with page.context.expect_page() as opened:
        page.get_by_role("link", name="Sign in again").click()
    opened.value.get_by_role("button", name="Sign in as a student").click()
    expect_saved(page)
    submit_anyway(page)
    expect(outcome(page, "P_B")).to_contain_text("Correct")
    page.get_by_role("button", name="Sign out").click()
    expect(page.get_by_role("button", name="Sign in as a student")).to_be_visible()


def test_a_page_that_is_hidden_saves_without_waiting_for_an_earlier_save(page):
    # The page never gives up on the earlier save, so only not waiting for it can send the later.
    page.evaluate("() => { AbortSignal.timeout = () => new AbortController().signal; }")
    held = []
    page.route("**/save/", lambda route: route.continue_() if held else held.append(route))
    with page.expect_request("**/save/"):
        box(page, "P_B").fill("1")
    box(page, "P_B").fill("150")
    with page.expect_response("**/save/"):
        page.evaluate("""() => {
            Object.defineProperty(document, "hidden", { value: true });
            document.dispatchEvent(new Event("visibilitychange"));
        }""")
    with page.expect_response("**/save/") as late:
        held[0].continue_()
    assert late.value.ok
    expect_saved(page)
    page.reload()
    expect(box(page, "P_B")).to_have_value("150")


def test_a_student_who_is_typing_is_told_of_a_release(sign_in, set_assignment):
    lecturer = sign_in("lecturer")
    lecturer.goto(set_assignment())
    page = open_question(sign_in("student"))
    lecturer.get_by_role("link", name="Release solutions").click()
    lecturer.get_by_role("button", name="Release and close").click()
    expect(lecturer.get_by_text("The solutions are released")).to_be_visible()
    box(page, "P_B").fill("151")
    expect(page.get_by_role("alert")).to_contain_text("this question is closed")
    expect(page.locator("#saved")).to_have_text("Not saved")
    page.get_by_role("button", name="Reload the question").click()
    expect(page.locator(".left-behind")).to_contain_text("Step 2: 151")


def test_a_stale_tab_asks_which_answers_to_keep(page):
    newer = open_question(page.context.new_page())
    box(newer, "P_B").fill("150")
    expect_saved(newer)
    box(page, "P_C").fill("300")
    page.get_by_role("button", name="Keep these instead").click()
    expect_saved(page)
    box(newer, "P_B").fill("151")
    newer.get_by_role("button", name="Load those").click()
    expect(box(newer, "P_C")).to_have_value("300")


def test_a_lost_task_brings_a_calm_wait_and_then_the_marks(page, site):
    submit_anyway(page)
    expect_marks(page)
    with database(site.data_dir / "demo") as db:
        # As if its task had never reached the worker, and the sweep were not yet due.
        [(marking,)] = db.execute("SELECT max(id) FROM assignments_marking")
        wait = "UPDATE assignments_marking SET status = 'waiting', queued_at = ? WHERE id = ?"
        db.execute("DELETE FROM assignments_stepresult WHERE marking_id = ?", [marking])
        db.execute(wait, ["2999-01-01 00:00:00", marking])
        page.reload()
        expect(page.get_by_text("There is no need to submit again")).to_be_visible()
        db.execute(wait, ["2001-01-01 00:00:00", marking])
    expect_marks(page)
    expect(outcome(page, "q")).to_contain_text("Blank")


def test_the_figures_and_data_stay_within_reach(page):
    box(page, "F_Rd_end").focus()
    expect(page.locator("figure").first).to_be_in_viewport()
    page.get_by_role("link", name="Data", exact=True).click()
    expect(page.get_by_role("row", name="Yield strength")).to_be_in_viewport()
    expect(box(page, "F_Rd_end")).to_be_in_viewport()
    page.set_viewport_size(PHONE)
    box(page, "F_Rd_end").scroll_into_view_if_needed()
    page.get_by_role("link", name="Figures and data").click()
    expect(page.locator("figure").first).to_be_in_viewport()
    page.keyboard.press("Escape")
    expect(box(page, "F_Rd_end")).to_be_in_viewport()

from playwright.sync_api import expect

from tests.support.browser.pages import NEW_ASSIGNMENT


def test_the_form_shows_one_mode_orders_the_problems_and_adds_up_their_marks(sign_in):
    page = sign_in("lecturer")
    page.goto(NEW_ASSIGNMENT)
    page.get_by_label("Tries at each question").fill("0")
    page.locator("[name=mode][value=exam]").check()
    expect(page.get_by_label("Time limit")).to_be_visible()
    expect(page.get_by_label("Tries at each question")).to_be_hidden()

    for name in ("web-bearing", "beam-ltb"):
        page.locator(f"[name=problems][value={name}]").check()
        page.locator(f"[name=ask-{name}][value=some]").check()
    expect(page.locator("[name=place-beam-ltb]")).to_have_value("2")
    page.locator("[name=place-beam-ltb]").fill("1")
    step = page.locator("[name=steps-web-bearing][value=M_Ed]")
    step.check()
    expect(page.locator("[name=place-web-bearing]")).to_have_value("2")
    expect(page.locator("#chosen")).to_contain_text(
        f"2 questions, {step.get_attribute('data-marks')} mark"
    )

    page.evaluate("addEventListener('submit', (event) => { event.preventDefault(); sent = true })")
    page.get_by_label("Title", exact=True).press("Enter")
    assert page.evaluate("window.sent") is None

    # A date without its time would be sent as no date. The bad number of tries is out of sight.
    opens = page.get_by_label("Opens", exact=True)
    page.get_by_label("Title", exact=True).fill("Quiz")
    opens.press_sequentially("01012099")
    page.get_by_role("button", name="Set assignment").click()
    assert page.evaluate("window.sent") is None
    opens.fill("2099-01-01T09:00")
    page.get_by_role("button", name="Set assignment").click()
    assert page.evaluate("window.sent")


def test_the_sittings_refresh_themselves_until_they_are_paused(sign_in, set_assignment):
    lecturer = sign_in("lecturer")
    lecturer.goto(set_assignment(mode="exam", minutes="60"))
    lecturer.clock.install()
    lecturer.get_by_role("link", name="Sittings").click()
    lecturer.get_by_role("button", name="Pause updates").click()
    asked = []
    lecturer.on("request", lambda request: request.resource_type == "fetch" and asked.append(1))

    student = sign_in("student")
    student.goto("/")
    student.get_by_role("link", name="Go to the exam").last.click()
    student.get_by_role("button", name="Start").click()
    lecturer.clock.fast_forward(20_000)
    expect(lecturer.locator("#tally")).to_contain_text("0 Sitting")
    assert asked == []

    lecturer.get_by_role("button", name="Resume updates").click()
    expect(lecturer.locator("#tally")).to_contain_text("1 Sitting")
    lecturer.context.set_offline(True)
    lecturer.clock.fast_forward(20_000)
    expect(lecturer.get_by_text("could not be updated")).to_be_visible()

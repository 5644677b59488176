from playwright.sync_api import expect

from tests.support.browser.pages import box, expect_saved, open_question, outcome
from tests.support.sample_files import photo


def top_of(element):
    return element.bounding_box()["y"]


def test_enter_checks_a_step_in_place_and_then_moves_on(sign_in, set_assignment):
    set_assignment("end-plate", mode="practice")
    page = open_question(sign_in("student"))
    first, second = page.locator(".step input[name^=answer-]").all()[5:7]
    first.fill("unsure")
    first.press("Enter")
    expect(page.get_by_text("Not checked, because").first).to_be_visible()

    first.fill("0.001")
    before = top_of(first)
    first.press("Enter")
    step = first.get_attribute("name").removeprefix("answer-")
    expect(outcome(page, step)).to_contain_text("Incorrect")
    expect(first).to_be_focused()
    assert abs(top_of(first) - before) <= 1
    first.press("Enter")
    expect(second).to_be_focused()


def test_a_hint_and_a_sketch_arrive_without_disturbing_the_answers(sign_in, set_assignment):
    set_assignment(hint_percent="25")
    page = open_question(sign_in("student"))
    box(page, "q").fill("66.7")
    hint = page.locator("#hint-q")
    hint.locator("summary").click()
    hint.get_by_role("button", name="Take the hint").click()
    expect(hint).to_contain_text("a design value already")

    step = page.locator("#step-diagrams")
    chooser = step.locator("[type=file]")
    chooser.set_input_files({"name": "a.png", "mimeType": "image/png", "buffer": b"text"})
    expect(step).to_contain_text("not a photo or a PDF")
    chooser.set_input_files({"name": "a.png", "mimeType": "image/png", "buffer": photo()})
    expect(step).to_contain_text("Attached and saved")
    box(page, "P_B").fill("150")
    expect_saved(page)

    page.reload()
    expect(box(page, "q")).to_have_value("66.7")
    expect(box(page, "P_B")).to_have_value("150")
    step.get_by_role("button", name="Remove").click()
    expect(step.get_by_role("img")).to_have_count(0)

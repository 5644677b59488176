from pathlib import Path

from playwright.sync_api import expect

from tests.support.browser.accessibility import violations
from tests.support.browser.pages import box, expect_marks, open_question, outcome

JOIST = Path(__file__).parents[1] / "data" / "joist.yaml"


def test_a_formula_is_read_as_it_is_typed_and_marked_with_a_choice(sign_in, set_assignment):
    lecturer = sign_in("lecturer")
    lecturer.goto("/library/")
    lecturer.get_by_label("start from a file").set_input_files(JOIST)
    lecturer.get_by_role("button", name="Upload").click()
    lecturer.wait_for_url("**/problems/*/")
    name = f"own-{lecturer.url.split('/')[-2]}"
    lecturer.get_by_role("button", name="Publish").click()
    expect(lecturer.get_by_role("heading", name="Version 1 is published")).to_be_visible()
    set_assignment(name)

    page = open_question(sign_in("student"))
    expect(page.locator("#ask-sigma")).to_contain_text("3 or more significant figures")

    box(page, "W").fill("bd²/6")
    expect(page.locator("#reading-W")).to_contain_text("“d” is not known here")
    box(page, "W").fill("bh²")
    expect(page.locator("#reading-W")).to_have_text("read as b·h²")
    box(page, "sigma").fill("2.13")  # 4 kNm over 47 × 200² mm³
    page.get_by_label("ultimate").check()
    page.get_by_role("button", name="Submit", exact=True).click()

    expect_marks(page)
    expect(outcome(page, "W")).to_contain_text("a factor was left out")
    expect(outcome(page, "sigma")).to_contain_text("Follow-through")
    expect(outcome(page, "state")).to_contain_text("Correct")
    assert violations(page) == []

import io

from PIL import Image
from playwright.sync_api import expect

from tests.support.browser.pages import box, expect_marks, expect_saved, open_question, outcome

RAFTER = """\
format: 1
title: Rafter
statement: A rafter spans {L}, and carries {w}.
givens:
  L: {from: 3 m, to: 5 m, by: 0.5 m, default: 4 m}  # on plan
  w: 2 kN/m
steps:
  - id: M_Ed
    ask: Greatest moment
    formula: w*L^2/8
    unit: kNm
  - id: R
    ask: Reaction, from the moment
    formula: 4*M_Ed/L
    unit: kN
"""


def new_problem(page):
    page.goto("/library/")
    page.get_by_role("button", name="Write a new problem").click()
    expect(page.locator("#preview")).to_contain_text("A flat steel bar")
    return page.get_by_label("Problem file")


def test_a_new_problem_is_written_published_and_answered(sign_in):
    page = sign_in("lecturer")
    file, preview = new_problem(page), page.locator("#preview")
    file.fill(RAFTER.replace("w*L^2/8", "w*Span^2/8"))
    expect(page.locator("#fault")).to_contain_text("Line 10: in “M_Ed”, unknown name “Span”")
    expect(page.locator(".faulty")).to_contain_text("w*Span^2/8")
    expect(preview).to_contain_text("A flat steel bar")
    page.get_by_role("button", name="Publish").click()
    expect(page.get_by_role("heading", name="Not published")).to_be_visible()
    page.get_by_role("link", name="Line 10").click()
    expect(file).to_be_focused()

    file.fill(RAFTER)
    expect(preview).to_contain_text("A rafter spans 4 m")
    page.get_by_role("button", name="Ranges and marks").click()
    span = page.get_by_role("group", name="L", exact=True)
    span.get_by_label("From").fill("6 m")
    span.get_by_label("To", exact=True).focus()
    expect(span).to_contain_text("Not changed")
    span.get_by_label("To", exact=True).fill("8 m")
    span.get_by_label("Default").fill("6 m")
    page.get_by_role("group", name="Greatest moment").get_by_label("Marks").fill("3")
    page.keyboard.press("Enter")
    expect(preview).to_contain_text("4 marks")
    assert "{from: 6 m, to: 8 m, by: 0.5 m, default: 6 m}  # on plan" in file.input_value()

    page.get_by_role("button", name="Try it as a student").click()
    box(page, "M_Ed").fill("18")  # 2 × 6² / 4, where the key is 9
    box(page, "R").fill("12")
    page.keyboard.press("Enter")
    expect(outcome(page, "R")).to_contain_text("Follow-through")
    expect(page.locator("#score")).to_have_text("1 of 4 marks")
    page.get_by_role("button", name="Another variant").click()
    expect(box(page, "R")).to_be_empty()

    page.get_by_role("button", name="Publish").click()
    expect(page.get_by_role("heading", name="Version 1 is published")).to_be_visible()
    page.get_by_role("link", name="your course").click()
    page.get_by_role("link", name="Set an assignment").click()
    page.get_by_label("Title").fill("Roofs")
    page.get_by_label("Rafter (version 1)").check()
    page.get_by_label("default givens").check()
    page.get_by_role("button", name="Set assignment").click()
    expect(page.get_by_text("The assignment is set.")).to_be_visible()

    student = open_question(sign_in("student"), "Roofs")
    box(student, "M_Ed").fill("9")
    box(student, "R").fill("6")
    student.get_by_role("button", name="Submit", exact=True).click()
    expect_marks(student)
    expect(student.locator("#summary")).to_contain_text("4 of 4 marks")


def test_a_stale_tab_asks_before_it_overwrites(sign_in):
    first = sign_in("lecturer")
    file = new_problem(first)
    second = first.context.new_page()
    second.goto(first.url)
    file.fill("title: Newer\nsteps: [")
    expect(first.get_by_role("heading", level=1)).to_have_text("Newer")

    second.get_by_label("Problem file").fill("title: Stale")
    expect(second.locator("#trouble")).to_contain_text("saved a newer draft")
    first.reload()
    expect(file).to_have_value("title: Newer\nsteps: [")
    second.get_by_role("button", name="Overwrite it").click()
    expect_saved(second)
    first.reload()
    expect(file).to_have_value("title: Stale")


def test_the_keyboard_indents_and_can_leave(sign_in):
    page = sign_in("lecturer")
    file = new_problem(page)
    file.fill("")
    page.keyboard.type("steps:\n- id: a\nask: b\n")
    page.keyboard.press("Shift+Tab")
    page.keyboard.type("c")
    page.keyboard.press("Tab")
    expect(file).to_have_value("steps:\n  - id: a\n    ask: b\n  c  ")
    page.keyboard.press("Escape")
    page.keyboard.press("Tab")
    expect(file).not_to_be_focused()


def test_an_attached_image_is_shown_folded_and_saved_whole(sign_in):
    page = sign_in("lecturer")
    file = new_problem(page)
    Image.effect_noise((200, 120), 60).save(png := io.BytesIO(), "PNG")
    page.get_by_role("button", name="Attach an image").click()
    image = {"name": "bar.png", "mimeType": "image/png", "buffer": png.getvalue()}
    page.get_by_label("PNG or JPEG").set_input_files(image)
    page.get_by_label("Caption").fill("The bar: as built")
    page.get_by_label("Description").fill("A flat bar")
    page.get_by_role("button", name="Attach", exact=True).click()
    expect(page.locator("#preview figcaption")).to_contain_text("The bar: as built")
    expect_saved(page)

    page.reload()
    expect(page.locator("#preview figure image")).to_be_visible()
    assert "data: <image 1, " in file.input_value()
    page.get_by_role("link", name="Versions and sharing").click()
    expect(page.get_by_role("heading", name="Who can see it")).to_be_visible()

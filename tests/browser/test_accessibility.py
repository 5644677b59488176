from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from problems.library import library_names
from tests.browser.pages import (
    DESKTOP,
    PHONE,
    box,
    expect_marks,
    open_question,
    type_published_answers,
)


def check(page, axe_on=DESKTOP):
    page.evaluate("document.fonts.ready")
    for viewport in (PHONE, DESKTOP):
        page.set_viewport_size(viewport)
        overflow = page.evaluate("document.documentElement.scrollWidth - innerWidth")
        assert overflow <= 0, f"{page.url} scrolls sideways at {viewport}"
        if viewport == axe_on:
            results = Axe().run(page)
            assert results.violations_count == 0, f"{page.url}\n{results.generate_report()}"


def test_every_page_passes_axe_and_fits_the_screen(sign_in, set_assignment):
    lecturer, student = set_assignment(), sign_in("student")
    marks = lecturer.url

    check(student)
    type_published_answers(open_question(student))
    box(student, "h_w").fill("unsure")
    student.locator("#submit").click()
    expect(student.locator("#notice")).to_be_focused()
    check(student, axe_on=PHONE)
    student.get_by_role("button", name="Submit anyway").click()
    expect_marks(student)
    check(student)

    lecturer.reload()
    script = lecturer.get_by_role("link", name="script of Demo student").get_attribute("href")
    library = ["/library/", "/library/beam-ltb/", "/library/truss-angles/"]
    others = ["/", "/courses/1/", "/password/", "/nowhere/", "/sign-in/"]
    for url in [*library, *others, script, marks, f"{marks}edit/", f"{marks}release/"]:
        lecturer.goto(url)
        check(lecturer)
    lecturer.get_by_role("button", name="Release and close").click()
    expect(lecturer.get_by_text("The solutions are released")).to_be_visible()
    student.reload()
    check(student, axe_on=PHONE)


def test_every_library_problem_and_its_solution_fit_a_phone(sign_in):
    page = sign_in("lecturer")
    for name in library_names():
        page.goto(f"/library/{name}/")
        check(page, axe_on=None)


def test_the_text_and_maths_fonts_are_served(sign_in):
    page = open_question(sign_in("student"))
    loaded = "[...document.fonts].filter(font => font.status === 'loaded').map(f => f.family)"
    page.evaluate("document.fonts.ready")
    assert {name.strip('"') for name in page.evaluate(loaded)} == {"Source Serif", "STIX Two Math"}

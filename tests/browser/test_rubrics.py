from playwright.sync_api import expect

from tests.support.browser.pages import box, expect_marks, open_question, submit_anyway


def test_an_open_part_is_marked_by_keyboard_alone(sign_in, set_assignment, request):
    page = sign_in("lecturer")
    page.goto(set_assignment())
    student = open_question(sign_in("student"), request.node.name)
    box(student, "remedy").fill("Add stiffeners under the loads.")
    submit_anyway(student)
    expect_marks(student)

    page.get_by_role("link", name="Open parts").click()
    page.get_by_role("link", name="Mark question 1").click()
    expect(page.locator("#keys")).to_be_visible()
    page.keyboard.type("1323c")
    page.keyboard.type("3 is missing\nbut see")
    expect(page.get_by_label("Comment for the student")).to_have_value("3 is missing\nbut see")
    expect(page.locator("#sum")).to_have_text("2")
    page.keyboard.press("Escape")
    page.keyboard.press("Enter")
    expect(page.get_by_text("1 of 1 marked")).to_be_visible()

    student.reload()
    expect(student.locator("#step-remedy")).to_contain_text("2 of 3")
    expect(student.locator("#step-remedy")).to_contain_text("3 is missing")

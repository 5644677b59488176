"""What people do in a browser, on the test LMS's pages and on Stepmark's."""

import re

from playwright.sync_api import expect

from tests.support import classroom
from tests.support.browser.accessibility import OVERFLOW, violations
from tests.support.browser.pages import (
    DESKTOP,
    PHONE,
    choose_password,
    expect_marks,
    follow,
    press,
    type_answers,
    write_problem,
)
from tests.support.lms.records import Tool
from tests.support.servers.processes import wait_for

TIE = classroom.TIE.partition("  - id: holes")[0]
RIGHT, ONE_SLIP = (
    {step: text for step, text in answers.items() if step != "holes"}
    for answers in (classroom.RIGHT, classroom.ONE_SLIP)
)


def make_administrator(page, printed):
    page.goto(re.search(r"http\S+/first-run/\S+", printed)[0])
    page.get_by_label("First name").fill("Administrator")
    # Too long for a phone's masthead, which must shorten it.
    page.get_by_label("Last name").fill("With-A-Very-Long-Placeholder-Name")
    page.get_by_label("Email address").fill("administrator@example.edu")
    choose_password(page, "Make the account")
    expect(page.get_by_label("Title")).to_be_visible()


def tool_in(page):
    return page.wait_for_selector("iframe").content_frame()


def look(view, heading):
    """Awaits a page or a frame, and checks it with axe and at a phone's width."""
    expect(view.get_by_role("heading", level=1)).to_have_text(heading)
    view.wait_for_load_state()
    page = getattr(view, "page", view)
    assert violations(view) == []
    page.set_viewport_size(PHONE)
    view.wait_for_function(f"innerWidth <= {PHONE['width']}")
    assert view.evaluate(OVERFLOW) <= 0
    page.set_viewport_size(DESKTOP)
    view.wait_for_function(f"innerWidth > {PHONE['width']}")


def enter(frame, name, role="button"):
    """By keyboard: a click can miss another site's frame that has just loaded or been resized."""
    frame.get_by_role(role, name=name).press("Enter")


def open_tab(frame, role="button"):
    with frame.page.context.expect_page() as opened:
        enter(frame, "Open Stepmark in a new tab", role)
    return opened.value


def register_by_link(page, lms):
    press(page, "Make a registration link")
    link = page.get_by_label("Registration link").input_value()
    look(page, "LMS platforms")
    page.goto(lms.registration_page(link))
    look(frame := tool_in(page), "Stepmark is registered with Canvas")
    enter(frame, "Finish")
    expect(page.get_by_text("Tool added")).to_be_visible()

    # As with Canvas, the deployment is made afterwards.
    page.goto("/lti/platforms/")
    row = page.get_by_role("row").filter(has_text=lms.url)
    expect(row).to_contain_text("Needs a deployment ID")
    row.get_by_role("link").click()
    look(page, "Canvas")
    page.get_by_label("Deployment IDs").fill(lms.tool.deployment_id)
    press(page, "Save")
    expect(page.get_by_text("Canvas is saved.")).to_be_visible()


def register_by_form(page, lms):
    login, launch, keys = (
        page.get_by_label(label).input_value()
        for label in ("Initiate login URL", "Tool, redirection", "Public keyset URL")
    )
    lms.tool = Tool(login, launch, keys, redirect_urls=[launch], deep_link_url=launch)
    follow(page, "enter its details")
    for label, value in {
        "Name": "Moodle",
        "Issuer": lms.url,
        "Client ID": lms.tool.client_id,
        "Deployment IDs": lms.tool.deployment_id,
        "Authentication request URL": f"{lms.url}/auth",
        "Access token URL": f"{lms.url}/token",
        "Public keyset URL": f"{lms.url}/jwks",
    }.items():
        page.get_by_label(label).fill(value)
    press(page, "Save")
    expect(page.get_by_text("Moodle is saved.")).to_be_visible()


def rotate(page):
    """The ids of the keys that are then published."""
    with page.expect_navigation():
        press(page, "Rotate the key")
    return [key["kid"] for key in page.request.get("/lti/jwks").json()["keys"]]


def connect(page, problem=TIE):
    """Makes an account, a course and the tie bar, and gives the course's address."""
    press(page, "I am new to Stepmark")
    page.get_by_label("Time zone").select_option("Europe/London")
    press(page, "Create course")
    expect(page.get_by_text("This course is connected")).to_be_visible()
    home = page.url
    write_problem(page, problem)
    return home


def set_work(page, home, title, mode="homework"):
    """Gives the address of its marks."""
    page.goto(f"{home}set/")
    page.get_by_label("Title", exact=True).fill(title)
    page.locator(f"[name=mode][value={mode}]").check()
    page.get_by_label("Tie bar (version 1)").check()
    page.get_by_label("default givens").check()
    if mode == "exam":
        page.get_by_label("Time limit").fill("60")
    press(page, "Set assignment")
    if mode == "exam":
        press(page, "Yes, save it")  # It can be started at once.
    expect(page.get_by_text("The assignment is set.")).to_be_visible()
    return page.url


def pick(picker, title):
    with picker.expect_navigation(url="**/choose/"):
        enter(picker, re.compile("Show the assignments|Refresh"))
    picker.get_by_label(title).press("Space")
    enter(picker, "Add to")
    expect(picker.get_by_text("Added 1 to the course")).to_be_visible()


def sync(page, home):
    page.goto(f"{home}lms/")
    with page.expect_navigation():
        press(page, "Sync the class list")
    wait_for(lambda: "being fetched" not in page.request.get(page.url).text(), "the class list")
    page.goto(f"{home}lms/")


def people(page, home):
    """By name, a student's number or else a role."""
    page.goto(f"{home}people/")
    found = {}
    for table, column in (("Students", 1), ("Staff", 2)):
        for row in page.get_by_role("table", name=table).locator("tbody tr").all():
            cells = row.locator("th, td").all_inner_texts()
            found[cells[0]] = cells[column]
    return found


def submit(view, student, answers):
    expect(view.locator(".masthead")).to_contain_text(student.name)
    expect(view.get_by_role("heading", level=1)).to_contain_text("Tie bar")
    type_answers(view, answers)
    view.get_by_role("button", name="Submit", exact=True).click()
    expect_marks(view)


def sit(page, answers):
    press(page, "Start the exam")
    type_answers(page, answers)
    press(page, "Review and hand in")
    page.get_by_label("I have finished").check()
    press(page, "Hand in the exam")
    expect(page.get_by_text("Your exam is handed in")).to_be_visible()


def override(page, marks, student, score):
    """Of the first step, which is worth 2."""
    page.goto(marks)
    follow(page, f"script of {student.name}")
    step = page.locator("#step-N_Ed")
    step.locator("summary", has_text="Override").click()
    step.get_by_role("textbox", name="Mark").fill(score)
    step.get_by_label("Reason").fill("On a second look.")
    press(step, "Save the override")
    expect(step.locator("summary", has_text="Override")).to_contain_text("history (1)")


def shown(page, marks, student, pattern):
    """Awaits a student's row on the page of marks sent to the LMS."""

    def matches():
        page.goto(f"{marks}lms/")
        row = page.get_by_role("row").filter(has_text=student.name)
        return re.search(pattern, row.inner_text(), re.DOTALL)

    wait_for(matches, f"{student.name} to be shown as {pattern}")


def arrives(column, marks):
    # After an outage, the worker may rest for as long again.
    wait_for(lambda: column.marks == marks, f"the LMS to hold {marks}", patience=300)

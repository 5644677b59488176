import json
import sqlite3
from contextlib import closing

from playwright.sync_api import expect

from tests.support.paths import DATA
from tests.support.servers.processes import PATIENCE

DESKTOP = {"width": 1280, "height": 900}
PHONE = {"width": 390, "height": 800}
PASSWORD = "a long enough phrase"
NEW_ASSIGNMENT = "/courses/1/set/"

_EXAMPLE = DATA / "examples/web-bearing.json"
EXAM_STEPS = json.loads(_EXAMPLE.read_text())["cases"][0]["steps"]


def post(page, url, form=None):
    """With the page's cookies, but without showing anything."""
    [token] = [each["value"] for each in page.context.cookies() if "csrf" in each["name"]]
    return page.request.post(url, form=form, headers={"X-CSRFToken": token}, max_redirects=0)


def press(page, name):
    page.get_by_role("button", name=name).click()


def follow(page, name):
    page.get_by_role("link", name=name).click()


def database(folder):
    """A running site's own, for moving its stored times."""
    return closing(sqlite3.connect(folder / "db.sqlite3", timeout=PATIENCE, isolation_level=None))


def open_question(page, assignment=None):
    """The first question of the assignment with this title, or else of the newest one."""
    page.goto("/")
    page.locator(".assignment", has_text=assignment).last.get_by_role("link").first.click()
    page.wait_for_url("**/questions/**")
    return page


def box(page, step):
    return page.locator(f"[name=answer-{step}]")


def outcome(page, step):
    return page.locator(f"#outcome-{step} .outcome")


def type_published_answers(page):
    for step in EXAM_STEPS:
        if step.get("printed") == "OK":
            page.locator(f"#step-{step['id']}").get_by_label("Yes").check()
        elif "printed" in step:
            box(page, step["id"]).fill(step["printed"])


def submit_anyway(page):
    page.get_by_role("button", name="Submit", exact=True).click()
    page.get_by_role("button", name="Submit anyway").click()


def expect_saved(page):
    expect(page.locator("#saved")).to_have_text("Saved")


def expect_marks(page):
    expect(page.locator("#summary")).to_have_attribute("data-status", "marked")


def file(name, text):
    return {"name": name, "mimeType": "text/plain", "buffer": text.encode()}


def choose_password(page, button):
    page.get_by_label("Password", exact=True).fill(PASSWORD)
    page.get_by_label("Password again").fill(PASSWORD)
    press(page, button)


def type_answers(page, answers):
    for step, text in answers.items():
        if text == "yes":
            page.locator(f"#step-{step}").get_by_label("Yes").check()
        else:
            box(page, step).fill(text)


def write_problem(page, text):
    """Uploads and publishes it, and gives its editor's address."""
    page.goto("/library/")
    page.get_by_label("start from a file").set_input_files(file("tie.yaml", text))
    press(page, "Upload")
    page.wait_for_url("**/problems/*/")
    editor = page.url
    press(page, "Publish")
    expect(page.get_by_role("heading", name="Version 1 is published")).to_be_visible()
    return editor


def preview_regrade(page, editor, marks, corrected):
    """Of the tie bar, whose key lacked its load factors."""
    page.goto(editor)
    page.get_by_label("Problem file").fill(corrected)
    press(page, "Publish")
    expect(page.get_by_role("heading", name="Version 2 is published")).to_be_visible()
    page.goto(marks)
    follow(page, "Regrade")
    page.get_by_label("Question 1").select_option(label="Tie bar (version 2)")
    page.get_by_label("Reason").fill("The key had no load factors.")
    press(page, "Mark again and preview")


def apply_regrade(page):
    press(page, "Apply the regrade")
    expect(page.get_by_text("The regrade is applied")).to_be_visible()

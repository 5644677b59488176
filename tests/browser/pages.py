import json
from pathlib import Path

from playwright.sync_api import expect

DESKTOP = {"width": 1280, "height": 900}
PHONE = {"width": 390, "height": 800}

_EXAMPLE = Path(__file__).parents[1] / "data/examples/web-bearing.json"
EXAM_STEPS = json.loads(_EXAMPLE.read_text())["cases"][0]["steps"]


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

import subprocess
from pathlib import Path

from playwright.sync_api import expect

from tests.browser.pages import box, expect_marks, open_question, outcome
from tests.browser.test_accessibility import check
from tests.support.processes import STEPMARK

JOIST = Path(__file__).parents[1] / "data" / "joist.yaml"
# The site sets only library problems, so this one goes in through Django's shell.
SET_JOIST = f"""
from pathlib import Path
from marking.assignments.setting import set_questions
assignment = Assignment.objects.create(course=Course.objects.get(), title="Joist")
version = ProblemVersion.store("joist", Path({str(JOIST)!r}).read_text())
set_questions(assignment, [version], same_givens=True)
"""


def test_a_formula_is_read_as_it_is_typed_and_marked_with_a_choice(site, sign_in):
    env = site.env | {"STEPMARK_DATA": str(site.data_dir / "demo")}
    subprocess.run([STEPMARK, "shell", "-c", SET_JOIST], env=env, check=True)
    page = open_question(sign_in("student"), "Joist")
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
    check(page)

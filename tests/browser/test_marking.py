"""The main job, in a real browser against `stepmark serve --demo` and its worker."""

from playwright.sync_api import expect

from tests.support.browser.pages import (
    EXAM_STEPS,
    box,
    expect_marks,
    open_question,
    outcome,
    submit_anyway,
    type_published_answers,
)
from tests.support.servers.processes import wait_for

WORDS = {"correct": "Correct", "incorrect": "Incorrect", "follow_through": "Follow-through"}


def test_the_exam_papers_published_answers_are_marked_as_an_examiner_would(new_page, site):
    page = new_page(site.url)
    page.goto("/")
    page.get_by_role("button", name="Sign in as a lecturer").click()
    page.get_by_role("button", name="Switch to student").click()
    expect(page.get_by_role("button", name="Switch to lecturer")).to_be_visible()
    open_question(page, "on the paper’s givens")
    page.evaluate("window.neverReloaded = true")
    type_published_answers(page)
    submit_anyway(page)
    expect_marks(page)

    said = {s["id"]: outcome(page, s["id"]).locator(".word b").inner_text() for s in EXAM_STEPS}
    said = {step: word.strip() for step, word in said.items()}
    assert said == {s["id"]: WORDS.get(s.get("outcome"), "Blank") for s in EXAM_STEPS}
    assert [step for step in said if said[step] == "Incorrect"] == ["m_2", "m_2_end", "l_y_end"]
    assert list(said.values()).count("Follow-through") == 12
    expect(outcome(page, "m_2")).to_contain_text("not squared")
    expect(page.locator("#summary")).to_be_focused()
    expect(page.locator("#summary h2")).to_be_in_viewport(ratio=1)
    expect(page.locator("#announcer")).to_contain_text("Follow-through 12")
    assert page.evaluate("window.neverReloaded")


def test_a_lecturer_previews_sets_reads_and_releases(sign_in, set_assignment):
    lecturer, marks_page = sign_in("lecturer"), set_assignment(tries="1")
    lecturer.goto(marks_page)
    lecturer.get_by_role("link", name="Web bearing").click()
    defaults = lecturer.locator(".statement").inner_text()
    expect(lecturer.locator("#step-M_Ed .key")).to_have_text("750 kNm")
    lecturer.get_by_role("link", name="Another variant").click()
    expect(lecturer.locator(".statement")).not_to_have_text(defaults)

    student = open_question(sign_in("student"))
    box(student, "M_Ed").fill("75")
    box(student, "R_A").fill("300")
    submit_anyway(student)
    expect_marks(student)
    expect(box(student, "M_Ed")).not_to_be_editable()
    expect(student.locator("#submit")).to_be_hidden()
    student.reload()
    expect(student.locator(".key")).to_have_count(0)

    lecturer.goto(marks_page)
    lecturer.get_by_role("link", name="script of Demo student").click()
    expect(lecturer.locator("#step-M_Ed .written")).to_have_text("75")
    expect(lecturer.locator("#step-M_Ed .key")).to_have_text("750 kNm")
    lecturer.goto(marks_page)
    lecturer.get_by_role("link", name="Release solutions").click()
    lecturer.get_by_role("button", name="Release and close").click()
    expect(lecturer.get_by_text("The solutions are released")).to_be_visible()

    student.reload()
    expect(student.locator("#step-M_Ed .key")).to_have_text("750 kNm")


def test_a_student_without_javascript_can_save_submit_and_see_marks(sign_in, set_assignment):
    set_assignment()
    page = open_question(sign_in("student", java_script_enabled=False))
    box(page, "M_Ed").fill("750")
    box(page, "M_Ed").press("Enter")
    page.get_by_role("button", name="Save").click()
    expect(page.locator("#reading-M_Ed")).to_have_text("read as 750 kNm")
    expect(page.locator("#summary")).to_be_hidden()
    submit_anyway(page)
    page.wait_for_url("**#summary")

    def is_marked():
        if page.locator("#summary").get_attribute("data-status") == "marked":
            return True
        page.get_by_role("link", name="Look for your marks").click()
        return False

    wait_for(is_marked, "the marks")
    expect(outcome(page, "M_Ed")).to_contain_text("Correct")

"""A term on an empty `stepmark serve` and its worker, with neither the admin nor a shell.

The tie bar is worth 5 marks and an open part of 3. It is set with a key that lacks load factors.

            answers              as set   corrected   rubric   total: as set   corrected
    Ann     right                3        5           2        5               7
    Bob     no load factors      5        3           1        6               4
"""

import csv
import re
from collections import Counter
from io import StringIO

import openpyxl
from playwright.sync_api import expect

from tests.support.browser.pages import (
    PASSWORD,
    apply_regrade,
    box,
    choose_password,
    database,
    expect_saved,
    file,
    follow,
    outcome,
    press,
    preview_regrade,
    type_answers,
    write_problem,
)
from tests.support.classroom import ONE_SLIP, RIGHT, TIE
from tests.support.servers.processes import wait_for
from tests.support.servers.site import running_site

CORRECTED = TIE.replace(
    "{text: The net section may rupture., marks: 3}",
    "{text: The net section is smaller., marks: 2}, {text: It may rupture., marks: 1}",
)
AS_SET = CORRECTED.replace("1.35*G_k + 1.5*Q_k", "G_k + Q_k")
CLASS_LIST = """\
First name,Last name,ID number,Email address
Ann,Example,0071,ann@example.org
Bob,Placeholder,0072,bob@example.org
Cat,Sample,0073,cat@example.org
"""
#: What Ann and Bob write in the open part, and the key that ticks the point which it earns.
WRITTEN = {"There is less steel.": "1", "It could tear.": "2"}
TOTALS = {"0071": 7, "0072": 4}


def test_a_term(new_page, new_data_dir):
    with running_site(new_data_dir(), demo=False) as site:
        lecturer = new_page(site.url)
        lecturer.goto(re.search(r"http\S+/first-run/\S+", site.output)[0])
        course = create_course(lecturer)
        links = enrol_class(lecturer)
        editor = write_problem(lecturer, AS_SET)
        marks = set_exam(lecturer, course)

        bob = start_exam(new_page(site.url), links["Bob"])
        type_answers(bob, ONE_SLIP | {"holes": "It could tear."})
        press(bob, "Review and hand in")
        bob.get_by_label("I have finished").check()
        press(bob, "Hand in the exam")
        expect(bob.get_by_text("Your exam is handed in")).to_be_visible()

        ann = start_exam(new_page(site.url), links["Ann"])
        type_through_a_lost_connection(ann, RIGHT | {"holes": "There is less steel."})
        ann.context.close()
        with database(site.data_dir) as db:
            db.execute(
                "UPDATE assignments_sitting SET started_at = datetime(started_at, '-61 minutes')"
                " WHERE finished_at IS NULL"
            )
        lecturer.goto(marks)
        wait_for(lambda: totals_shown(lecturer) == ["3", "5"], "the worker to collect and mark")

        mark_by_keyboard(lecturer)
        regrade(lecturer, editor, marks)

        bob.reload()
        expect(bob.get_by_text("Your marks will appear here")).to_be_visible()
        lecturer.goto(marks)
        follow(lecturer, "Release marks")
        lecturer.get_by_role("button", name="Release").click()
        expect(lecturer.get_by_text("Released ").first).to_be_visible()

        bob.reload()
        expect(bob.get_by_role("heading", name="Your mark")).to_have_text("Your mark: 4 of 8")
        read_own_marks(new_page(site.url))
        assert totals_shown(lecturer) == ["7", "4"]
        follow(lecturer, "script of Ann Example")
        expect(lecturer.locator(".summary h2")).to_have_text("7 of 8 marks")
        export(lecturer, course, marks)


def create_course(page):
    page.get_by_label("First name").fill("Lecturer")
    page.get_by_label("Email address").fill("lecturer@example.org")
    choose_password(page, "Make the account")
    page.get_by_label("Title").fill("Steel")
    page.get_by_label("Time zone").select_option("Europe/London")
    press(page, "Create course")
    expect(page.get_by_role("heading", level=1)).to_have_text("Steel")
    return page.url


def enrol_class(page):
    page.get_by_role("link", name="People", exact=True).click()
    follow(page, "Upload a class list")
    page.get_by_label("Class list").set_input_files(file("class.csv", CLASS_LIST))
    press(page, "Preview")
    press(page, "Save the class list")
    expect(page.get_by_text("The class list is saved: 3 added.")).to_be_visible()
    rows = download(page, "button", "Download the links")
    return {row["First name"]: row["Personal link"] for row in rows}


def set_exam(page, course):
    page.goto(course)
    follow(page, "Set an assignment")
    page.get_by_label("Title", exact=True).fill("Class test")
    page.locator("[name=mode][value=exam]").check()
    page.get_by_label("Tie bar (version 1)").check()
    page.get_by_label("default givens").check()
    page.get_by_label("Time limit").fill("60")
    page.get_by_label("Access code").fill("Gusset")
    press(page, "Set assignment")
    press(page, "Yes, save it")  # It can be started at once.
    expect(page.get_by_text("The assignment is set.")).to_be_visible()
    return page.url


def start_exam(page, link):
    page.goto(link)
    choose_password(page, "Set password and sign in")
    follow(page, "Go to the exam")
    page.get_by_label("Access code").fill("cleat")
    press(page, "Start the exam")
    expect(page.get_by_label("Access code")).to_have_attribute("aria-invalid", "true")
    page.get_by_label("Access code").fill("gusset")
    press(page, "Start the exam")
    expect(page.get_by_role("timer")).to_contain_text("59:")
    return page


def type_through_a_lost_connection(page, answers):
    page.context.set_offline(True)
    type_answers(page, answers)
    expect(page.locator("#saved")).to_have_text("Not saved")
    page.context.set_offline(False)
    expect_saved(page)
    page.reload()
    expect(box(page, "N_Ed")).to_have_value(answers["N_Ed"])


def totals_shown(page):
    """Ann's and Bob's, in a table of marks read afresh."""
    page.reload()
    return page.locator("table.marks tbody td:last-child b").all_inner_texts()[:2]


def mark_by_keyboard(page):
    follow(page, "Open parts")
    follow(page, "Mark question 1")
    for done in range(len(WRITTEN)):
        expect(page.get_by_text(f"{done} of 2 marked")).to_be_visible()
        expect(page.locator("#keys")).to_be_visible()
        [key] = [key for text, key in WRITTEN.items() if page.get_by_text(text).count()]
        page.keyboard.press(key)
        page.keyboard.press("Enter")
    expect(page.get_by_text("2 of 2 marked")).to_be_visible()


def regrade(page, editor, marks):
    preview_regrade(page, editor, marks, CORRECTED)
    expect(page.locator(".regraded tbody th")).to_contain_text(["Bob", "Ann"])
    expect(page.locator(".regraded td.figure")).to_have_text(["6", "4", "−2", "5", "7", "+2"])

    preview = page.url
    page.goto(marks)
    assert totals_shown(page) == ["5", "6"]
    page.goto(preview)
    apply_regrade(page)


def read_own_marks(page):
    page.goto("/")
    page.get_by_label("Username or email address").fill("ann@example.org")
    page.get_by_label("Password").fill(PASSWORD)
    press(page, "Sign in")
    expect(page.locator(".questions td.figure")).to_have_text("7 / 8")
    follow(page, "Your receipt")
    expect(page.get_by_role("heading", name="Your mark")).to_have_text("Your mark: 7 of 8")
    expect(page.get_by_text("when time ran out")).to_be_visible()
    follow(page, "Tie bar")
    expect(page.locator("#summary h2")).to_contain_text("7 of 8")
    expect(outcome(page, "N_Ed")).to_contain_text("Correct")
    expect(page.locator("#step-N_Ed .key")).to_have_text("271.4 kN")


def download(page, role, name):
    with page.expect_download() as sent:
        page.get_by_role(role, name=name).click()
    path = sent.value.path()
    if sent.value.suggested_filename.endswith(".csv"):
        return list(csv.DictReader(StringIO(path.read_text("utf-8-sig"))))
    with path.open("rb") as book:
        headings, *rows = openpyxl.load_workbook(book).active.values
    return [dict(zip(headings, row, strict=True)) for row in rows]


def added_up(rows, column="Total"):
    sums = Counter()
    for row in rows:
        if row[column] not in ("", None):
            sums[row["Student number"]] += float(row[column])
    return dict(sums)


def export(page, course, marks):
    """Cat never sat it, and so has no total, not even 0."""
    page.goto(marks)
    follow(page, "Export")
    assert added_up(download(page, "link", "CSV by student")) == TOTALS
    assert added_up(download(page, "link", "XLSX by student")) == TOTALS
    assert added_up(download(page, "link", "CSV by step"), "Mark") == TOTALS
    page.goto(course)
    follow(page, "Gradebook")
    page.wait_for_url("**/gradebook/")
    assert totals_shown(page) == ["7", "4"]
    follow(page, "Export")
    assert added_up(download(page, "link", "CSV")) == TOTALS

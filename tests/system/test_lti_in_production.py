"""LTI as a university has it: the Compose file's services behind nginx, and HTTPS on both sides.

The tie bar is set with a key that lacks load factors, and then corrected.

            answers            as set   corrected
    Ann     right              3        5
    Bob     no load factors    5        3
"""

import pytest

from tests.support.browser.pages import apply_regrade, press, preview_regrade
from tests.support.lms.platform import running_lms
from tests.support.lms.records import LEARNER, TEACHER, Member
from tests.support.servers.processes import free_port
from tests.support.servers.stack import running_stack
from tests.support.servers.tls import Certificate, running_nginx
from tests.system import lms_pages as pages

AS_SET = pages.TIE.replace("1.35*G_k + 1.5*Q_k", "G_k + Q_k")
LECTURER = Member("u1", "Lee", "Lecturer", TEACHER)
ANN = Member("u2", "Ann", "Example", LEARNER, "0071")
BOB = Member("u3", "Bob", "Placeholder", LEARNER, "0072")


@pytest.fixture
def certificate(tmp_path, monkeypatch):
    certificate = Certificate(tmp_path)
    # The LMS runs in this process, and fetches Stepmark's keys.
    monkeypatch.setenv("REQUESTS_CA_BUNDLE", str(certificate.chain))
    return certificate


@pytest.fixture
def stack(tmp_path, certificate):
    port = free_port()
    env = {
        "STEPMARK_URL": f"https://127.0.0.1:{port}",
        "REQUESTS_CA_BUNDLE": str(certificate.chain),
    }
    with (
        running_stack(tmp_path / "stack", env=env) as stack,
        running_nginx(tmp_path, certificate, port, stack.url),
    ):
        yield stack


@pytest.fixture
def lms(certificate):
    with running_lms(certificate=certificate) as lms:
        yield lms
    assert lms.server.refusals == []


def test_marks_reach_the_lms_and_follow_a_regrade_and_its_undoing(stack, lms, new_page):
    def browser():
        return new_page(stack.env["STEPMARK_URL"], ignore_https_errors=True)

    def visit(member, activity=None, framed=True):
        page = browser()
        page.goto(lms.link(course, member, activity, framed), wait_until="commit")
        return pages.tool_in(page) if framed else page

    administrator = browser()
    pages.make_administrator(administrator, stack.stepmark("first-run"))
    administrator.goto("/lti/platforms/")
    pages.register_by_link(administrator, lms)
    course = lms.add_course("Steel", [LECTURER, ANN, BOB])

    picker = visit(LECTURER)
    lecturer = pages.open_tab(picker)
    home = pages.connect(lecturer, AS_SET)
    editor = lecturer.url
    marks = pages.set_work(lecturer, home, "Sheet 1")
    pages.pick(picker, "Sheet 1")
    [sheet], [column] = course.activities, course.columns
    pages.sync(lecturer, home)
    assert pages.people(lecturer, home)["Bob Placeholder"] == "0072"

    pages.submit(pages.open_tab(visit(ANN, sheet)), ANN, pages.RIGHT)
    pages.submit(visit(BOB, sheet, framed=False), BOB, pages.ONE_SLIP)
    pages.arrives(column, {ANN.id: 3, BOB.id: 5})

    preview_regrade(lecturer, editor, marks, pages.TIE)
    apply_regrade(lecturer)
    pages.arrives(column, {ANN.id: 5, BOB.id: 3})
    press(lecturer, "Undo")
    pages.arrives(column, {ANN.id: 3, BOB.id: 5})
    assert not any("Traceback" in service.output for service in stack.services)

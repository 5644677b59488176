import re

import pytest

from tests.support.browser.pages import NEW_ASSIGNMENT, post
from tests.support.servers.site import running_site


@pytest.fixture(scope="session")
def site(new_data_dir):
    """For the session, or a process that took other tests in between would build it again."""
    with running_site(new_data_dir(inside="demo")) as site:
        yield site


@pytest.fixture
def sign_in(new_page, site):
    """A blank page, signed in as the demo's student or lecturer."""

    def sign_in(role, **options):
        page = new_page(site.url, **options)
        page.request.get("/sign-in/")
        assert post(page, f"/demo/{role}/").status == 302
        return page

    return sign_in


@pytest.fixture
def set_assignment(sign_in, request):
    """Sets one problem on its default givens, and returns the address of its marks.

    It posts the form without showing it, which is slow, and which other tests do.
    """

    def set_assignment(problem="web-bearing", mode="homework", **fields):
        lecturer = sign_in("lecturer")
        form = {"title": request.node.name, "mode": mode, "problems": problem} | fields
        form |= {
            f"ask-{problem}": "all",
            "givens": "same",
            "follow_through_percent": "100",
            "unit_slip_percent": "0",
        }
        reply = post(lecturer, NEW_ASSIGNMENT, form)
        # It asks first if an exam opens at once, or if another assignment has the same givens.
        if asked := re.search(r'name="accepted" value="(.+?)"', reply.text()):
            reply = post(lecturer, NEW_ASSIGNMENT, form | {"accepted": asked[1]})
        assert reply.status == 302, reply.text()
        lecturer.close()
        return reply.headers["location"]

    return set_assignment

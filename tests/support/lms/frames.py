"""A launch inside the LMS's page, in a browser that keeps no cookies there."""

import re
from html import unescape
from urllib.parse import parse_qsl, urlsplit

from tests.support.lms.visits import Browser

OPEN_ONE = "Open Stepmark in a new tab"


def attribute(browser, name):
    return unescape(re.search(f'id="keep-secret"[^>]* {name}="(.*?)"', browser.reply.text)[1])


def recalling(moodle, **claims):
    """A frame with no cookies, taken as far as its script is asked for the secret that it kept."""
    moodle.begin(frame := Browser(framed=True, keeps="none"))
    secret, asked = attribute(frame, "data-secret"), query_of(attribute(frame, "data-onward"))
    return frame.post_from_elsewhere("/lti/launch", moodle.answer(asked, **claims)), secret


def query_of(url):
    return dict(parse_qsl(urlsplit(url).query))

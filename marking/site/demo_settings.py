"""What `stepmark serve --demo` changes. That command also gives the demo its own data folder."""

from marking.site.settings import *  # noqa: F403

STEPMARK_DEMO = True
# Anyone may be the demo's lecturer, so it emails nobody.
STEPMARK_MAIL = False
# Single sign-on is off, so that no real person's account is made in it.
STEPMARK_SSO, STEPMARK_PASSWORDS = None, True

SESSION_COOKIE_NAME = "stepmark_demo_session"
CSRF_COOKIE_NAME = "stepmark_demo_csrf"

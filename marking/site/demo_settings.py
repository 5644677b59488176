"""What `stepmark serve --demo` changes. That command also gives the demo its own data folder."""

from marking.site.settings import *  # noqa: F403

STEPMARK_DEMO = True

SESSION_COOKIE_NAME = "stepmark_demo_session"
CSRF_COOKIE_NAME = "stepmark_demo_csrf"

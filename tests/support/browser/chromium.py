"""How the tests start Chromium."""

from tests.support.servers.processes import find_program

WHOLE_BROWSERS = ("chromium", "chromium-browser", "google-chrome")
CHROMIUM_FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]


def launch_options(with_settings=False):
    """The headless shell opens a page with a sixth of the work, but reads no user's settings."""
    names = WHOLE_BROWSERS if with_settings else ("chromium-headless-shell", *WHOLE_BROWSERS)
    return {"executable_path": find_program(*names, package=names[0]), "args": CHROMIUM_FLAGS}

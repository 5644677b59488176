"""axe, and a phone's width, on a page that is open."""

from urllib.parse import urlsplit

from axe_playwright_python.sync_playwright import Axe

from tests.support.browser.pages import DESKTOP, PHONE

AXE = Axe()
#: WCAG 2.2 AA, and axe's own good practice. Its rule on the size of targets is off by default.
OPTIONS = {"resultTypes": ["violations"], "rules": {"target-size": {"enabled": True}}}
OVERFLOW = "document.fonts.ready.then(() => document.documentElement.scrollWidth - innerWidth)"


class Audit:
    """Gathers the faults, so that one run names them all."""

    def __init__(self):
        self.faults, self.paths = [], []

    def __call__(self, page, axe_on=DESKTOP):
        page.wait_for_load_state()
        self.paths.append(path := urlsplit(page.url).path)
        # The present width comes first, to save laying the page out once more.
        for viewport in sorted((DESKTOP, PHONE), key=lambda size: size != page.viewport_size):
            page.set_viewport_size(viewport)
            if page.evaluate(OVERFLOW) > 0:
                self.faults.append(f"{path} scrolls sideways at {viewport['width']} px")
            if viewport == axe_on:
                self.faults += [f"{path}: {fault}" for fault in violations(page)]

    def visit(self, page, url, status=200, **options):
        assert page.goto(url).status == status, url
        self(page, **options)


def violations(page):
    page.evaluate(AXE.axe_script)
    found = page.evaluate("options => axe.run(options).then(all => all.violations)", OPTIONS)
    return [f"{each['help']}: {[node['html'] for node in each['nodes'][:3]]}" for each in found]

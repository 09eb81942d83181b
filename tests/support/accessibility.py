"""What axe finds on a page, of any weight, at the widths of a phone and a desktop."""

from axe_playwright_python.sync_playwright import Axe

_SIZES = {"width": 360, "height": 700}, {"width": 1366, "height": 768}
_OPTIONS = {
    "preload": False,  # it would inject styles, which the content security policy blocks
    "resultTypes": ["violations"],  # describing every element that passes is most of the work
}


def faults(page, *paths):
    """Of each path, or else of the page that is open. To be wider than the screen is one too."""
    found, was = [], page.viewport_size
    for path in paths or [None]:
        if path:
            page.goto(path)
        page.wait_for_load_state()
        for size in _SIZES:
            page.set_viewport_size(size)
            found += [(page.url, size["width"], *each) for each in _faults_at(page, size["width"])]
    page.set_viewport_size(was)
    return found


def _faults_at(page, width):
    for each in Axe().run(page, options=_OPTIONS).response["violations"]:
        yield each["id"], each["nodes"][0]["html"][:200]
    if page.evaluate("document.documentElement.scrollWidth") > width:
        yield ("too wide",)

import contextlib
import shutil

from playwright.sync_api import expect, sync_playwright

from .deployment import PASSWORD

PATH = next(filter(None, map(shutil.which, ("chromium", "chromium-browser"))), None)
_QUIET = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--no-proxy-server",
]


@contextlib.contextmanager
def chromium():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=PATH, args=_QUIET)


def fill(page, values):
    for label, text in values.items():
        page.get_by_label(label, exact=True).fill(text)


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def sign_in(page, name):
    page.goto("/accounts/login/")
    page.get_by_label("Username").fill(name)
    page.get_by_label("Password").fill(PASSWORD)
    press(page, "Sign in")
    page.wait_for_url("**/stations/")


def follow(page, name):
    page.get_by_role("link", name=name, exact=True).click()


def shows(page, text, within="main"):
    expect(page.locator(within)).to_contain_text(text, timeout=60_000)


def download(page, name):
    with page.expect_download() as started:
        follow(page, name)
    return started.value.suggested_filename, started.value.path().read_bytes()


def select_fenced(page):
    """The usual measures, on a station's form."""
    for code in ("signs", "access_control", "training", "shutdown"):
        page.locator(f"[name=measures][value={code}]").check()


def unfold(page, heading):
    page.locator("summary", has_text=heading).first.click()


def tab_to(page, text):
    """Presses Tab until what has the focus starts with this text, or has it as its label."""
    name = "(e => e.ariaLabel ?? (e.labels?.[0] ?? e).innerText.trim())(document.activeElement)"
    page.wait_for_load_state()
    for _ in range(150):
        page.keyboard.press("Tab")
        if page.evaluate(name).startswith(text):
            return
    raise AssertionError(f"Tab does not reach “{text}”.")


def enter(page, text):
    """Activates a link, a button or a heading by keyboard, and waits for any page that it loads."""
    tab_to(page, text)
    page.locator(":focus").press("Enter")

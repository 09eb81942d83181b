from axe_playwright_python.sync_playwright import Axe

from tests.browser.test_accessibility import OPTIONS
from tests.support.chromium import press, shows
from tests.support.mail import MailCatcher


def test_no_page_of_people_has_a_serious_violation_or_overflows_a_phone(deployment, open_page):
    deployment.add_accounts()
    deployment.env |= {
        "RADHAZ_EMAIL_URL": MailCatcher().url,  # never started, so mail waits
        "RADHAZ_EMAIL_FROM": "radhaz@example.com",
        "RADHAZ_BASE_URL": "https://radhaz.example.com",
    }
    server, axe, problems = deployment.serve(), Axe(), []
    page, stranger = open_page(server.url, "admin"), open_page(server.url)

    def check(page, path=None):
        if path:
            page.goto(path)
        page.wait_for_load_state()
        for found in axe.run(page, options=OPTIONS).response["violations"]:
            if found["impact"] in ("serious", "critical"):
                problems.append((page.url, found["id"], found["nodes"][0]["html"][:200]))
        page.set_viewport_size({"width": 360, "height": 700})
        if page.evaluate("document.documentElement.scrollWidth") > 360:
            problems.append((page.url, "wider than a phone"))
        page.set_viewport_size({"width": 1280, "height": 800})

    check(page, "/people/invite/")
    page.get_by_label("Username").fill("rita")
    page.get_by_label("Email address").fill("rita@example.com")
    press(page, "Send the invitation")
    check(stranger, "/accounts/forgotten/")
    stranger.goto("/accounts/login/")
    stranger.get_by_label("Username").fill("engineer")
    for _ in range(5):
        stranger.get_by_label("Password").fill("guess")
        with stranger.expect_navigation():
            press(stranger, "Sign in")
    check(page, "/people/")
    press(page, "Unlock engineer")
    shows(page, "engineer can sign in again")
    page.get_by_role("link", name="Invite again").click()
    check(page)
    press(page, "Show it, to hand over")
    link = page.locator("#link").inner_text()
    check(page)
    check(stranger, link.removeprefix("https://radhaz.example.com"))
    check(stranger, "/accounts/set-password/")
    check(page, "/accounts/email/")
    assert problems == []


def test_a_form_that_shows_its_secret_leaves_no_draft(deployment, open_page):
    deployment.add_accounts()
    page = open_page(deployment.serve().url, "admin")
    for path, label, button in (
        ("/people/invite/", "Username", "Make the link"),
        ("/accounts/", "Name of a new token", "Make a token"),
    ):
        page.goto(path)
        page.get_by_label(label).fill("rita")
        with page.expect_navigation():
            press(page, button)
        page.goto(path)
        assert "not saved" not in page.inner_text("main")

from tests.support.accessibility import faults
from tests.support.chromium import press, shows
from tests.support.mail import MailCatcher


def test_axe_finds_nothing_on_the_pages_of_people(deployment, open_page):
    deployment.add_accounts()
    deployment.env |= {
        "RADHAZ_EMAIL_URL": MailCatcher().url,  # never started, so mail waits
        "RADHAZ_EMAIL_FROM": "radhaz@example.com",
        "RADHAZ_BASE_URL": "https://radhaz.example.com",
    }
    server, problems = deployment.serve(), []
    page, stranger = open_page(server.url, "admin"), open_page(server.url)

    def check(page, *paths):
        problems.extend(faults(page, *paths))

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

import io
import zipfile

from tests.support.chromium import download, fill, follow, press, shows
from tests.support.deployment import PASSWORD, wait_for
from tests.support.mail import MailCatcher, link_in
from tests.support.stations import USUAL, sheet


def set_password(page, password):
    for box in page.get_by_label("password").all():
        box.fill(password)
    press(page, "Set password")


def test_a_station_goes_to_an_invited_reviewer_and_back(deployment, open_page):
    def mail_to(name, subject):
        return wait_for(lambda: [m for m in mail.to(name) if subject in m["Subject"]], 60)[0]

    with MailCatcher() as mail:
        base = "https://radhaz.example.com"  # as behind a proxy: no request ever bears this name
        deployment.add_accounts()
        deployment.load(sheet(USUAL))
        deployment.env |= {
            "RADHAZ_EMAIL_URL": mail.url,
            "RADHAZ_EMAIL_FROM": "RadHaz <radhaz@example.com>",
            "RADHAZ_BASE_URL": base,
        }

        def path_in(message):
            assert link_in(message).startswith(f"{base}/")
            return link_in(message).removeprefix(base)

        # The mail server is down, and RadHaz is killed with the invitation still waiting.
        first = deployment.serve()
        admin = open_page(first.url, "admin")
        follow(admin, "People")
        follow(admin, "Invite a person")
        admin.get_by_label("Username").fill("rita")
        admin.get_by_label("Email address").fill("rita@example.com")
        admin.get_by_label("Reviewer").check()
        press(admin, "Send the invitation")
        shows(admin, "on its way to rita@example.com")
        wait_for(lambda: admin.reload() and "cannot be reached" in admin.content(), 60)
        deployment.kill(first)
        mail.start()
        server = deployment.serve()

        rita, invitation = open_page(server.url), path_in(mail_to("rita", "invited"))
        rita.goto(invitation)
        set_password(rita, "her own long phrase")
        shows(rita, "signed in as rita")
        assert rita.goto(invitation).status == 410

        engineer = open_page(server.url, "engineer")
        follow(engineer, "Account")
        follow(engineer, "Add an email address")
        engineer.get_by_label("Email address").fill("engineer@example.com")
        engineer.get_by_label("Your password").fill(PASSWORD)
        press(engineer, "Save")
        shows(engineer, "Your email address is engineer@example.com")
        engineer.goto("/stations/1/")
        press(engineer, "Issue revision 1")

        rita.goto(path_in(mail_to("rita", "Awaiting review: Revision 1 of Dish at Mesa")))
        name, reviewed = download(rita, "Download this revision (PDF)")
        press(rita, "Approve")
        press(rita, "Approve revision 1")

        engineer.goto(path_in(mail_to("engineer", "Approved: Revision 1 of Dish at Mesa")))
        shows(engineer, "Approved")
        engineer.goto("/stations/1/edit/")  # so that the current exhibit is the wrong file
        fill(engineer, {"Power": "80"})
        press(engineer, "Save")
        shows(engineer, "The inputs were edited since.")
        engineer.goto("/stations/?review=approved")
        press(engineer, "Download exhibits")
        archive = zipfile.ZipFile(io.BytesIO(download(engineer, "Download ZIP")[1]))
        pdfs = {each: archive.read(each) for each in archive.namelist() if each.endswith(".pdf")}
        assert pdfs == {name: reviewed}
        assert len(mail.received) == 3

        rita = open_page(server.url)
        rita.goto("/accounts/login/")
        follow(rita, "Forgot your password?")
        rita.get_by_label("Username or email address").fill("rita")
        press(rita, "Send the link")
        reset = path_in(mail_to("rita", "Reset"))
        deployment.run("backup", backup := deployment.folder / "backup.radhaz")
        rita.goto(reset)
        set_password(rita, "another long phrase")
        shows(rita, "signed in as rita")

    kept = zipfile.ZipFile(backup).read("radhaz.sqlite3")
    assert b"rita@example.com" in kept
    kept += first.log.read_bytes() + server.log.read_bytes()
    assert not any(link.partition("=")[2].encode() in kept for link in (invitation, reset))

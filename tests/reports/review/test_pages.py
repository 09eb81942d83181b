import re

import pytest
from django.db.models import QuerySet

from reports.firm.models import Letterhead
from reports.review import revisions
from reports.review.models import Decision, ReviewRules, Revision, Withdrawal
from stations import services
from tests.support.documents import text_of
from tests.support.review import approve, edit, issued, of_first_method
from tests.support.stations import stored

pytestmark = pytest.mark.usefixtures("renders")


def page(client, target, tail=""):
    return text_of(client.get(target.get_absolute_url() + tail))


def post(client, revision, action, **data):
    return text_of(client.post(f"/revisions/{revision.pk}/{action}/", data, follow=True))


def primary_links(client, owner):
    html = client.get(owner.get_absolute_url()).text
    return re.findall(r'<a class="btn btn-primary" href="([^"]+)"', html)


@pytest.mark.parametrize("kind", ["station", "site"])
def test_the_approved_pdf_comes_first_for_a_reviewer(reviewer, engineer, station, kind):
    owner = station if kind == "station" else station.site
    current = f"{owner.get_absolute_url()}exhibit.pdf"
    revision = approve(issued(owner))
    assert "Nothing has changed since." in page(reviewer, owner)
    edit(station, 10)
    issued(owner)
    assert primary_links(reviewer, owner) == [f"/revisions/{revision.pk}.pdf"]
    assert primary_links(engineer, owner) == [current]
    text = page(reviewer, owner)
    assert (
        "differs from it and is not approved. Before you send it: The inputs were edited since."
        in text
    )
    assert text.index("Download approved revision 1") < text.index("(PDF, not approved)")
    revisions.withdraw(revision=revision, reason="Wrong feed", by="rita")
    assert primary_links(reviewer, owner) == [current]


def test_a_letterhead_or_the_method_alone_makes_the_current_exhibit_differ(reviewer, station):
    revision = approve(issued(station))
    letterhead = Letterhead.objects.create(name="Acme", is_default=True)
    assert "Before you send it: The letterhead" in page(reviewer, station)
    letterhead.delete()
    of_first_method(revision)
    assert "is not approved. It uses a newer version of the method" in page(reviewer, station)


def test_the_frame_holds_the_frozen_pdf_and_only_our_pages_may_frame_it(reviewer, station):
    revision = issued(station)
    edit(station, 10)
    shown = reviewer.get(revision.get_absolute_url())
    framed = reviewer.get(re.search(r'<iframe src="([^"#]+)', shown.text)[1])
    assert framed.content == revision.pdf
    assert framed["Content-Disposition"] == f'inline; filename="{revision.file_name}"'
    assert "rev1" in revision.file_name
    assert (framed["X-Frame-Options"], shown["X-Frame-Options"]) == ("SAMEORIGIN", "DENY")
    assert "frame-ancestors 'self'" in framed["Content-Security-Policy"]
    assert "frame-ancestors 'none'" in shown["Content-Security-Policy"]


def test_a_reviewers_main_action_is_to_decide(reviewer, engineer, station):
    revision = issued(station)
    html = reviewer.get(revision.get_absolute_url()).text
    assert re.findall('btn-primary"[^>]*>([^<]+)', html) == ["Approve"]
    assert "It is not approved" not in html
    assert "Before you send this file: It is not approved." in page(engineer, revision)
    assert "by ed No change" in text_of(reviewer.get("/revisions/"))
    edit(station, 10)
    assert "Before you decide: The inputs were edited since." in page(reviewer, revision)
    assert "by ed edited since" in text_of(reviewer.get("/revisions/"))


def test_a_damaged_pdf_is_neither_shown_nor_approved(reviewer, station):
    revision = issued(station)
    QuerySet.update(Revision.objects.all(), pdf=b"%PDF other")
    assert "<iframe" not in reviewer.get(revision.get_absolute_url()).text
    with pytest.raises(RuntimeError, match="SHA-256"):
        reviewer.get(f"/revisions/{revision.pk}/exhibit.pdf")
    assert "is damaged" in post(reviewer, revision, "decide", state="approved")
    assert not Decision.objects.exists()


def test_changes_are_shown_since_the_last_revision_and_the_last_approved(reviewer, station):
    approve(issued(station))
    edit(station, 50)
    issued(station)
    edit(station, 10)
    text = page(reviewer, issued(station))
    recent, whole = text.split("Changes since revision 1")
    assert "Band 1: Power 50 W 10 W" in recent
    assert "Band 1: Power 100 W 10 W" in whole
    # 4P/A over a 2.4 m dish is 8.842 mW/cm² at 100 W, where the public limit is 1.
    assert "Antenna surface, of public limit 884.2% 88.4%" in whole
    assert "Antenna surface, public limit Exceeds Within" in whole


def test_a_revision_of_the_first_method_compares_with_a_new_one(reviewer, station):
    for owner in (station, station.site):
        old = of_first_method(issued(owner))
        assert "did not work out conditions" in page(reviewer, old)
        assert re.search("Conditions Not worked out [^.]*keep-out", page(reviewer, issued(owner)))


def test_approval_is_confirmed_and_keeps_the_comment(reviewer, station):
    revision = issued(station)
    edit(station, 10)
    asked = post(reviewer, revision, "approve", comment="Checked <twice>")
    assert "Approve revision 1 of Dish at Mesa?" in asked
    assert "and nothing later. The inputs were edited" in asked
    assert ("Checked <twice>" in asked, "own work" in asked) == (True, False)
    assert not Decision.objects.exists()
    approve(revision)
    assert "decided already" in post(reviewer, revision, "approve")


def test_approving_ones_own_work_is_warned_of_or_refused(admin, station):
    revision = issued(station, by="admin")
    assert "This is your own work" in page(admin, revision, "approve/")
    rules = ReviewRules.objects.create(forbid_own_approval=True)
    for action in ("approve", "decide"):
        assert "has forbidden" in post(admin, revision, action, state="approved")
    rules.delete()
    assert "You approved your own work" in post(admin, revision, "decide", state="approved")
    assert "It was their own work" in page(admin, station, "history/")


def test_a_keep_out_that_has_grown_stops_an_approval_until_it_is_seen(reviewer, station):
    revision = of_first_method(issued(station), public_keep_out_m=1.0)
    assert "longer keep-out" in post(reviewer, revision, "decide", state="approved")
    assert not Decision.objects.exists()
    assert "Public keep-out: was 1.00" in page(reviewer, revision, "approve/")
    post(reviewer, revision, "decide", state="approved", despite_method="yes")
    assert "They were told that a later method" in page(reviewer, revision)


def test_what_is_now_a_draft_can_only_be_returned(reviewer, station):
    revision = of_first_method(issued(station), measures="")
    refused = post(reviewer, revision, "decide", state="approved", despite_method="yes")
    assert "is a draft, so it cannot be approved" in refused
    assert "is returned" in post(reviewer, revision, "decide", state="returned", comment="Redo")


def test_a_withdrawal_needs_a_reason_and_shows_beside_the_approval(reviewer, station):
    approve(issued(station))
    edit(station, 10)
    revision = approve(issued(station))
    assert "Revision 1 will be the approved one" in page(reviewer, revision, "withdraw/")
    assert "Say why" in post(reviewer, revision, "withdraw", reason=" ")
    assert "Shorten it" in post(reviewer, revision, "withdraw", reason="x" * 4001)
    text = post(reviewer, revision, "withdraw", reason="Wrong <feed>")
    for words in ("Approved by rita", "Approval withdrawn by reviewer", "Wrong <feed>"):
        assert words in text
    assert "not saved: Late" in post(reviewer, revision, "withdraw", reason="Late")
    assert Withdrawal.objects.count() == 1
    assert "Withdrawn by reviewer" in text_of(reviewer.get("/revisions/"))
    assert "was withdrawn by reviewer: Wrong <feed>" in page(reviewer, station)


def test_history_has_review_in_order_with_the_edits_on_every_page(reviewer, station, monkeypatch):
    revision = issued(station)
    edit(station, 10, by="ann")
    approve(revision, comment="Fine")
    edit(station, 20, by="bob")
    revisions.withdraw(revision=revision, reason="Wrong feed", by="rob")
    expected = ["withdrawn", "Changed", "approved", "Changed", "issued", "Created"]

    def happenings(*pages):
        text = "".join(page(reviewer, station, f"history/?page={each}") for each in pages)
        return re.findall("|".join(expected), text)

    assert happenings(1) == expected
    monkeypatch.setattr("stations.views.station.CHANGES_PER_PAGE", 2)
    assert happenings(1, 2, 3) == expected


def test_a_sites_page_leads_to_the_history_of_its_review(reviewer, db):
    site = stored().site
    revisions.withdraw(revision=approve(issued(site)), reason="Wrong fence", by="rob")
    url = re.search('href="([^"]+)">History<', reviewer.get(site.get_absolute_url()).text)[1]
    assert url == f"/activity/?site={site.pk}"
    history = text_of(reviewer.get(url))
    assert re.search("withdrawn by rob.*Wrong fence.*approved by rita.*issued by ed", history)


def test_a_dish_that_became_a_yagi_compares(reviewer, station):
    issued(station.site)
    issued(station)
    with services.editing(by="ed", source="form"):
        station.antenna_type, station.diameter_m = "yagi", None
        station.save()
        station.bands.update(frequency_mhz=435, gain_dbi=12, power_w=5)
    assert "Near the antenna, public limit" in page(reviewer, issued(station))
    assert "Dish: Band 1: Flange power 100 W 5 W" in page(reviewer, issued(station.site))


def test_a_presumed_feed_counts_in_a_revisions_verdict(reviewer):
    text = page(reviewer, issued(stored()))
    assert "Highest category 4" in text
    assert re.search("Over the occupational limit [^.]*Feed aperture", text)


def test_the_approved_file_leads_until_the_engineer_edits_it(engineer, station, renders):
    def main_download():
        page = engineer.get(station.get_absolute_url()).text
        return re.search(r'btn btn-primary" href="([^"]+)"', page)[1]

    revision = approve(issued(station))
    assert main_download() == f"/revisions/{revision.pk}.pdf"
    edit(station, 90)
    assert main_download() == f"/stations/{station.pk}/exhibit.pdf"


def test_a_revision_says_that_it_is_not_signed(reviewer, station, renders):
    page = reviewer.get(issued(station).get_absolute_url())
    assert "Signature and seal None" in text_of(page)

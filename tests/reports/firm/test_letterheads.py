import pytest

from reports.firm.models import Content, Letterhead, Preparer
from reports.firm.uploads import Cleaned
from reports.review.models import Revision
from tests.support.documents import text_of
from tests.support.firm import content_url, exhibit_of, issue, opened, save, submit
from tests.support.stations import stored
from tests.support.uploads import picture, upload

pytestmark = pytest.mark.usefixtures("renders")

NEW = "/letterheads/new/"


def test_a_change_renews_the_current_pdf_and_never_an_issued_one(admin, station):
    assert "letterhead" not in exhibit_of(admin, station)
    save(admin, NEW, name="Acme <RF>", logo=upload(picture("red")))
    first = exhibit_of(admin, station)
    assert "Acme &lt;RF&gt;" in first
    issue(admin, station)
    issued = bytes(Revision.objects.get().pdf)
    url = Letterhead.objects.get().get_absolute_url()
    save(admin, url, logo=upload(picture("green")))
    assert exhibit_of(admin, station) != first
    assert admin.get(f"/revisions/{Revision.objects.get().pk}.pdf").content == issued
    assert "Revision 2 is issued" in issue(admin, station)
    assert "Letterhead as printed" in admin.get(Revision.objects.first().get_absolute_url()).text


def test_the_products_name_can_be_turned_off(admin, station):
    assert "Calculated with RadHaz" in exhibit_of(admin, station)
    save(admin, NEW, name="Acme", names_product="")
    html = exhibit_of(admin, station)
    assert "RadHaz" not in text_of(html)
    assert "generator" not in html


def test_an_exhibit_takes_the_default_another_or_none(admin, station):
    save(admin, NEW, name="Acme")
    save(admin, NEW, name="Bolt")
    bolt = Letterhead.objects.get(name="Bolt")
    for choice, expected in (("", ["Acme"]), ("none", []), (bolt.pk, ["Bolt"])):
        save(admin, content_url(station), letterhead=choice)
        html = exhibit_of(admin, station)
        assert [name for name in ("Acme", "Bolt") if f"<b>{name}" in html] == expected
    save(admin, bolt.get_absolute_url(), is_default="on")
    assert Letterhead.objects.get(is_default=True) == bolt
    admin.post(f"/letterheads/{bolt.pk}/delete/")
    assert "letterhead" not in exhibit_of(admin, station)


def test_only_new_stations_and_sites_start_with_the_defaults(admin, station):
    save(admin, "/accounts/preparer/", name="The Preparer")
    defaults = {"introduction": "Our words.", "units": "us", "contact": "Duty desk"}
    save(admin, NEW, name="Acme", preparer=Preparer.objects.get().pk, **defaults)
    form = opened(admin, "/stations/new/")
    assert (form["units"], form["contact"]) == ("us", "Duty desk")
    new = stored(site="Butte")
    save(admin, Letterhead.objects.get().get_absolute_url(), introduction="Later words.")
    for owner in (new, new.site):
        assert all(words in exhibit_of(admin, owner) for words in ("Our words.", "The Preparer"))
    assert "Introduction" not in exhibit_of(admin, station)
    assert "Later words." in submit(admin, content_url(station), fill="").text
    assert not Content.objects.filter(station=station).exists()


def test_a_bad_logo_loses_nothing(admin):
    response = submit(admin, NEW, name="Acme", closing="Typed.", logo=upload(b"<svg/>"))
    assert all(words in response.text for words in ("SVG", "Acme", "Typed."))
    assert not Letterhead.objects.exists()


def test_of_two_saves_neither_is_lost(admin, monkeypatch):
    save(admin, NEW, name="Acme")
    url = Letterhead.objects.get().get_absolute_url()
    mine = opened(admin, url)
    save(admin, url, logo=upload(picture("red")))
    theirs = bytes(Letterhead.objects.get().logo)
    assert submit(admin, url, mine, logo=upload(picture("blue"))).status_code == 409

    def while_the_logo_is_read(data, box):
        save(admin, url, closing="Theirs.")
        return Cleaned(data)

    monkeypatch.setattr("reports.firm.forms.boxes.clean_picture", while_the_logo_is_read)
    response = submit(admin, url, introduction="Mine.", logo=upload(picture("blue")))
    assert (response.status_code, "Mine." in response.text) == (409, True)
    assert "Closing remarks is now “Theirs.”" in response.text
    now = Letterhead.objects.get()
    assert (now.introduction, now.closing, bytes(now.logo)) == ("", "Theirs.", theirs)


@pytest.mark.parametrize("seen", [{}, {"opened": "[1"}])
def test_a_post_that_does_not_say_what_it_saw_is_not_saved(admin, seen):
    assert admin.post(NEW, {"name": "Acme", **seen}).status_code == 409
    assert not Letterhead.objects.exists()

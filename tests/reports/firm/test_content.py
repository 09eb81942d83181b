import io

import pytest
from pypdf import PdfReader

from reports.firm.forms import content as content_form
from reports.firm.models import Content, Enclosure
from reports.firm.uploads import Cleaned
from reports.review.models import Revision
from tests.support.documents import pdf_pages, text_of
from tests.support.firm import content_url, exhibit_of, issue, opened, save, submit
from tests.support.uploads import document, picture, upload


@pytest.fixture(params=["station", "site"])
def owner(request, station):
    return station if request.param == "station" else station.site


def test_texts_stay_text_and_stand_around_the_study(engineer, owner, renders):
    assert "Introduction" not in exhibit_of(engineer, owner)
    markup = '<img src="file:///etc/passwd">{{ 7 }}'
    save(
        engineer, content_url(owner), introduction=markup, site_description="Flat.", closing="End."
    )
    save(engineer, content_url(owner), file=upload(picture()), caption=f'"{markup}')
    html = exhibit_of(engineer, owner)
    assert html.count("<img") == 1
    words = text_of(html)
    order = [f"Introduction {markup}", "remarks End.", "The applicant is responsible", "Flat."]
    assert sorted(order, key=words.index) == order


def test_an_edit_outdates_an_approved_exhibit_until_it_is_undone(
    engineer, reviewer, owner, renders
):
    listing = "/stations/" if hasattr(owner, "bands") else "/sites/"
    issue(engineer, owner)
    reviewer.post(f"/revisions/{Revision.objects.get().pk}/decide/", {"state": "approved"})
    save(engineer, content_url(owner), closing="Thanks.")
    assert "edited since</span>" in engineer.get(listing).text
    save(engineer, content_url(owner), closing="")
    assert "edited since</span>" not in engineer.get(listing).text
    assert "Nothing has changed" in issue(engineer, owner)
    save(engineer, content_url(owner), file=upload(picture()), caption="The gate")
    assert "edited since" in text_of(engineer.get(owner.get_absolute_url()))
    assert "Revision 2 is issued" in issue(engineer, owner)
    assert "edited since</span>" not in engineer.get(listing).text
    page = text_of(reviewer.get(Revision.objects.first().get_absolute_url()))
    assert "Own figure 1 – The gate" in page


def test_the_history_has_content_between_the_inputs(engineer, reviewer, station):
    save(engineer, content_url(station), introduction="Hello.")
    station.call_sign = "E123"
    station.save()
    words = text_of(reviewer.get(f"/stations/{station.pk}/history/"))
    order = ["Call sign – E123", "Changed by engineer", "Introduction – Hello.", "Created"]
    assert sorted(order, key=words.index) == order


def test_crossed_edits_are_merged_and_not_saved(engineer, admin, station):
    url = content_url(station)
    mine = opened(engineer, url)
    save(admin, url, introduction="Theirs.", file=upload(picture()), caption="Gate")
    response = submit(engineer, url, mine, closing="Mine.")
    assert (response.status_code, Content.objects.get().closing) == (409, "")
    assert "<details open>" in response.text  # their change
    assert engineer.post(url, response.context["form"].data).status_code == 302
    assert Content.objects.values_list("introduction", "closing").get() == ("Theirs.", "Mine.")
    assert Enclosure.objects.get().caption == "Gate"


def test_an_edit_that_crosses_at_the_last_moment_is_stopped(engineer, admin, station, monkeypatch):
    def while_the_file_is_read(data, box):
        save(admin, content_url(station), closing="First.")
        return Cleaned(data)

    monkeypatch.setattr(content_form, "clean_picture", while_the_file_is_read)
    response = submit(engineer, content_url(station), file=upload(picture()), caption="Gate")
    assert (response.status_code, Content.objects.get().closing) == (409, "First.")
    assert not Enclosure.objects.exists()


def test_content_that_changed_unseen_is_not_issued(engineer, admin, station, renders):
    panel = engineer.get(station.get_absolute_url()).context
    seen = {"fingerprint": panel["subject"].fingerprint, "presentation": panel["presentation_key"]}
    save(admin, content_url(station), closing="Slipped in.")
    response = engineer.post(f"/stations/{station.pk}/issue/", seen, follow=True)
    assert "changed after this page opened" in response.text
    assert not Revision.objects.exists()


def test_a_bad_upload_loses_nothing(engineer, station):
    url = content_url(station)
    save(engineer, url, file=upload(picture()), caption="Gate")
    response = submit(engineer, url, file=upload(b"MZ", "a.jpg"), caption="Fence", closing="Typed.")
    assert all(words in response.text for words in ("is not a JPEG", "Fence", "Typed.", "Gate"))
    assert (Enclosure.objects.count(), Content.objects.get().closing) == (1, "")


def test_a_warning_about_an_attachment_follows_the_save(engineer, station):
    data = document(1, lambda writer: writer.add_attachment("pattern.csv", b"0,0"))
    save(engineer, content_url(station), file=upload(data), caption="Sheet")
    assert "embedded in this PDF are left out" in engineer.get(content_url(station)).text


def test_files_are_limited_ordered_and_removed(engineer, station, monkeypatch):
    monkeypatch.setattr(content_form, "MAX_FIGURES", 2)
    url = content_url(station)
    for caption in ("One", "Two"):
        save(engineer, url, file=upload(picture()), caption=caption)
    assert "up to 2 figures" in submit(engineer, url, file=upload(picture()), caption="Three").text
    one, two = Enclosure.objects.all()
    save(engineer, url, move_up=two.pk)
    assert list(Enclosure.objects.all()) == [two, one]
    save(engineer, url, **{f"remove_{two.pk}": "on"})
    assert list(Enclosure.objects.all()) == [one]
    assert engineer.get(f"/enclosures/{one.pk}/")["Content-Type"] == "image/png"


def test_an_issued_pdf_with_a_figure_and_an_attachment(engineer, station):
    url = content_url(station)
    save(engineer, url, file=upload(picture(file_format="JPEG")), caption="The gate")
    save(engineer, url, file=upload(document(2)), caption="Survey report")
    issue(engineer, station)
    revision = Revision.objects.get()
    pages = pdf_pages(revision.pdf)
    assert revision.file_name == "radhaz-mesa-dish-rev1.pdf"
    assert all("Revision 1" in page for page in pages)
    words = " ".join(pages)
    assert words.index("Appendix") < words.index("Figure 2. The gate")
    assert "Attachment A. Survey report (2 pages)" in words
    reader = PdfReader(io.BytesIO(revision.pdf))
    assert {each.image.size for page in reader.pages[:-2] for each in page.images} == {(120, 80)}
    assert reader.outline[-1].title == "Attachment A: Survey report"
    assert reader.get_destination_page_number(reader.outline[-1]) == len(pages) - 2

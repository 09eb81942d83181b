"""From a filed study to a station."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from stations import services
from stations.models import Filing, Site, Station, Trashed, Upload
from tests.support.documents import text_of
from tests.support.old_exhibits import C_BAND, KU, as_pdf, several, study
from tests.support.stations import form_data, stored

TYPED = {"diameter_m": "2.35", "frequency_mhz": "13750", "gain_dbi": "48.5"}
FILED = {"filed_surface_mw_cm2": "4.61", "filed_safe_distance_controlled_m": "106.15"}


def upload(client, content, name="2019 study.txt"):
    content = content.encode() if isinstance(content, str) else content
    return client.post("/audit/", {"file": SimpleUploadedFile(name, content)}, follow=True)


def boxes(page):
    return {box.name: box.value() or "" for box in page.context["form"]}


def save(client, page, **typed):
    return client.post(page.context["save_url"], boxes(page) | typed, follow=True)


def test_a_typed_study_is_saved_once_with_its_conventions(engineer):
    for _ in range(2):
        page = engineer.post(
            "/audit/save/", form_data(site="", name="", **TYPED) | FILED, follow=True
        )
    assert "saved already" in page.text
    assert Station.objects.values_list("surface_factor", "distance_rule").get() == (2, "far_field")


def test_a_file_becomes_a_station_with_the_file_in_its_history(engineer, reviewer):
    content = as_pdf(study())
    page = upload(engineer, content, 'Pad "7".pdf')
    assert ">49.0 dBi</mark>" in page.text
    assert (
        "Every printed value agrees" in engineer.post(page.context["audit_url"], boxes(page)).text
    )
    for _ in range(2):
        save(engineer, page)
    station = Station.objects.get()
    assert (station.record().key, station.bands.get().power_w) == (
        ('Pad "7"', "2.4 m at 14.25 GHz"),
        80,
    )
    assert "Pad &quot;7&quot;.pdf</a>" in reviewer.get(f"/stations/{station.pk}/history/").text
    sent = reviewer.get(f"/stations/{station.pk}/old-exhibit/")
    assert (sent.getvalue(), sent["Content-Disposition"][:10]) == (content, "attachment")


def test_filings_share_no_site_unless_one_is_named(engineer):
    stored(site="North Pad")
    page = upload(engineer, "Site: North Pad\n" + several("columns", [KU, C_BAND]))
    second = engineer.get(page.context["audit_url"].removesuffix("1/") + "2/")
    save(engineer, page)
    save(engineer, second)
    save(engineer, second, site="north pad")
    counts = {site.name: site.stations.count() for site in Site.objects.all()}
    assert counts == {"North Pad": 2, "North Pad 2": 1, "North Pad 3": 1}


def test_pasted_text_stays_text(reviewer):
    page = reviewer.post("/audit/", {"pasted": "<script>x</script>\n" + study()}, follow=True)
    assert "&lt;script&gt;x" in page.text


def test_a_refusal_keeps_what_was_pasted(engineer):
    page = engineer.post("/audit/", {"pasted": "Our <b>menu"})
    assert "does not seem to be" in page.text
    assert "Our &lt;b&gt;menu</textarea>" in page.text


def test_an_upload_is_its_owners_and_its_values_outlast_it(engineer, admin):
    page = upload(engineer, study())
    assert admin.get(page.context["audit_url"]).url == "/audit/"
    Upload.objects.all().delete()
    assert "no longer kept" in save(engineer, page).text
    assert Filing.objects.get().content is None


def test_only_an_accounts_last_uploads_are_kept(engineer, monkeypatch):
    monkeypatch.setattr("stations.views.audit.MOST_UPLOADS", 2)
    for name in "abc":
        upload(engineer, study(), name)
    assert sorted(Upload.objects.values_list("name", flat=True)) == ["b", "c"]


def test_the_file_goes_to_the_trash_and_comes_back(engineer, admin):
    save(engineer, upload(engineer, study()))
    pk = Station.objects.get().pk
    services.delete(target=Station.objects.get(), by="admin", source="form")
    assert Trashed.objects.get(kind="station").counts["file"] == 1
    url = f"/trash/stations/{pk}/restore/"
    admin.post(url, boxes(admin.get(url)))
    assert bytes(Filing.objects.get(station=pk).content) == study().encode()


@pytest.mark.parametrize(
    ("name", "typed", "shown"),
    [
        ("far_field_mw_cm2", ".00", "0.00"),
        ("near_field_mw_cm2", "5.700", "5.700"),
        ("near_field_mw_cm2", "<5.70", "<5.70"),
        ("near_field_extent_m", "208 ft", "63.4 (208 ft)"),
    ],
)
def test_a_filed_figure_keeps_its_digits(engineer, name, typed, shown):
    page = engineer.post("/audit/", form_data(**TYPED) | {f"filed_{name}": typed})
    assert f" {shown} " in text_of(page)

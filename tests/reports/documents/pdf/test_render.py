import http.server
import io
import logging
import threading

import pytest
from pypdf import PdfReader

from reports.documents.exhibits import exhibit_pdf, signs_pdf
from reports.documents.pdf.render import render_pdf
from reports.firm.presentation import Head, Presentation
from stations.sheets.examples import example_records
from stations.studied import StudiedStation, sites_of
from tests.support.documents import pdf_pages
from tests.support.stations import ARC, NEVADA, YAGI, studied
from tests.support.uploads import picture

FULL = (
    NEVADA
    | ARC
    | {
        "applicant": "Example Uplink",
        "call_sign": "E000000",
        "exhibit_label": "Exhibit B",
        "study_date": "2026-08-18",
        "feed_diameter_m": 0.1,
        "line_loss_db": 1,
        "contact": "Duty desk, 202-555-0100",
    }
)
HARD = {
    "yagi": NEVADA | YAGI | {"applicant": "Example", "call_sign": "E0", "center_height_m": 4},
    "tiny": {"diameter_m": 0.3, "gain_dbi": 31, "power_w": 0.1, "antenna_type": "panel"},
    "huge": {"diameter_m": 32, "gain_dbi": 71, "power_w": 10_000, "antenna_type": "cassegrain"},
    "long": {
        "name": "Émetteur Łódź <b>" + "W" * 100,
        "site": "Ñandú " * 20,
        "uncontrolled_notes": "The gate is locked, and each entry is logged. " * 200,
    },
    "bands": {
        "gain_dbi": "",
        "efficiency": 0.6,
        "bands": [{"frequency_mhz": mhz, "duty_cycle": 0.5} for mhz in (450, 2050, 29_000)],
    },
}


@pytest.fixture(scope="module")
def pdf():
    return exhibit_pdf(studied(**FULL))


def font_names(reader):
    fonts = [f.get_object() for page in reader.pages for f in page["/Resources"]["/Font"].values()]
    assert all("/FontFile2" in f["/DescendantFonts"][0]["/FontDescriptor"] for f in fonts)
    return {font["/BaseFont"].partition("+")[2] for font in fonts}


def test_the_file(pdf):
    reader = PdfReader(io.BytesIO(pdf))
    assert len(pdf) < 300_000
    assert not reader.is_encrypted
    assert 4 <= len(reader.pages) <= 5
    assert {tuple(page.mediabox) for page in reader.pages} == {(0, 0, 612, 792)}
    assert reader.metadata.title == "Radiation Hazard Study: Dish at Mesa"
    assert reader.root_object["/Lang"] == "en-US"
    assert "/StructTreeRoot" in reader.root_object
    assert any("Certification" in entry.title for entry in reader.outline[1] if "/Title" in entry)
    assert all(name.startswith("RadHaz-Sans") for name in font_names(reader))
    assert not any(page.images for page in reader.pages)


def test_the_first_page_says_it_all(pdf):
    first, *others = pages = pdf_pages(pdf)
    # 100 W less 1 dB is 79.433 W, and 49 dBi makes that 68 dBW.
    for text in (
        "Exhibit B",
        "Example Uplink",
        "E000000",
        "39° 09′ 43.2″ N, 119° 45′ 44.7″ W (NAD83)",
        "August 18, 2026",
        "complies with 47 CFR 1.1310",
        "tabulates as headroom",
        "Public keep-out on the ground 8.78 m",  # 2.4/sin 14.56° − 0.2/tan 14.56°
    ):
        assert text in first
    for text in ("79.433 W", "68 dBW", "Potential hazard, margin −6.02", "16×0.6184×79.433/"):
        assert text in others[0]
    for text in ("Figure 1.", "Signs will be posted", "I certify"):
        assert text in others[1]
    assert "Appendix" in others[2]
    assert all("Dish at Mesa" in page for page in others)
    assert all(f"Page {n} of {len(pages)}" in page for n, page in enumerate(pages, 1))


def test_the_body_has_no_type_under_10_points_but_for_subscripts(pdf):
    sizes = set()

    def note(text, matrix, text_matrix, font, size):
        if len(text.strip()) > 7:
            sizes.add(round(size * abs(matrix[0] * text_matrix[0]), 1))

    for page in PdfReader(io.BytesIO(pdf)).pages[:3]:
        page.extract_text(visitor_text=note)
    assert min(sizes) == 10


def test_one_band_with_every_option_a_neighbor_and_a_letterhead_keeps_to_its_pages():
    antenna = {"diameter_m": "", "shape": "elliptical", "major_m": 1.3, "minor_m": 1.1}
    antenna |= {"subreflector_diameter_m": 0.2, "gain_dbi": 43, "efficiency": 0.55}
    power = {"power_w": 1500, "carriers": 2, "duty_cycle": 0.5, "radome_loss_db": 0.5}
    conventions = {"surface_factor": 2, "distance_rule": "far_field", "wavelength_m": 0.021}
    ground = {"roof_height_m": 3, "off_axis_rule": "envelope", "public_distance_m": 50}
    texts = FULL | antenna | power | conventions | ground | {"units": "us"}
    station = sites_of([studied(**texts), studied(**texts, name="Twin")])[0].stations[0]
    head = Head("Firm", ["Street", "City", "Phone"], picture(), names_product=True)
    pages = pdf_pages(exhibit_pdf(station, Presentation(letterhead=head)))
    assert len(pages) == 5
    assert "duty cycle of no more than 50%" in pages[0]
    assert "Appendix:" in pages[3]


def test_twelve_bands_have_a_body_of_three_pages():
    bands = [{"frequency_mhz": 14_000 + 10 * n, "power_w": 5} for n in range(12)]
    pages = pdf_pages(exhibit_pdf(studied(**FULL, bands=bands)))
    assert "14,110 MHz" in pages[1]
    assert "Appendix:" in pages[3]


def test_a_character_that_the_font_lacks_drops_the_claim_to_a_standard(pdf, caplog):
    assert b"<pdfuaid:part>1<" in PdfReader(io.BytesIO(pdf)).xmp_metadata.stream.get_data()
    assert PdfReader(io.BytesIO(exhibit_pdf(studied(name="東京")))).xmp_metadata is None
    caplog.clear()


def test_the_same_inputs_give_the_same_bytes(pdf):
    assert exhibit_pdf(studied(**FULL)) == pdf


@pytest.mark.parametrize("case", [*range(5), *HARD])
def test_renders_in_the_bundled_font_with_no_page_nearly_empty(case):
    subject = (
        studied(**HARD[case])
        if case in HARD
        else StudiedStation.from_record(example_records()[case])
    )
    made = exhibit_pdf(subject)
    assert all(name.startswith("RadHaz-Sans") for name in font_names(PdfReader(io.BytesIO(made))))
    assert min(map(len, pdf_pages(made))) > 250


def test_a_sites_contents_point_to_the_right_pages():
    unlike = [studied(name=name, **FULL | {"model": name}) for name in "ABCDE"]
    first, *others = pdf_pages(exhibit_pdf(sites_of(unlike)[0]))
    assert "subject to these conditions" in first
    for heading in ("Means of compliance", "Appendix: method and derivations"):
        number = next(n for n, page in enumerate(others, 2) if heading in page)
        assert first.partition(heading)[2].lstrip(". ").startswith(f"{number} ")


def test_signs_have_the_five_parts_one_a_page():
    pages = pdf_pages(signs_pdf(studied(contact="Duty desk, 202-555-0100")))
    assert [page.split()[0] for page in pages] == ["NOTICE", "CAUTION", "WARNING"]
    assert all("earth station antenna Dish" in page and "202-555-0100" in page for page in pages)
    assert "Stay 83 ft (25.3 m) from the front" in pages[0]  # 25.251 m, rounded up
    assert "locked out" in pages[2]


def test_a_station_within_the_limits_gets_the_optional_sign():
    (page,) = pdf_pages(signs_pdf(studied(contact="x" * 200, antenna_type="panel", power_w=1)))
    assert page.startswith("INFORMATION")


def test_signs_ask_for_a_missing_contact(engineer, reviewer, station):
    url = f"/stations/{station.pk}/signs.pdf"
    assert "Ask an engineer" in reviewer.get(url).text
    assert "Enter a name and a phone" in engineer.post(url, {"contact": " "}).text
    engineer.post(url, {"contact": "Duty desk"})
    assert "Duty desk" in pdf_pages(reviewer.get(url).content)[0]


def test_rendering_reaches_neither_files_nor_the_network(tmp_path, caplog):
    asked = []

    class Handler(http.server.BaseHTTPRequestHandler):
        def do_GET(self):
            asked.append(self.path)

    (secret := tmp_path / "secret.css").write_text('p::after { content: "leaked" }')
    with http.server.HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        made = render_pdf(
            f'<html lang="en"><link rel="stylesheet" href="{secret.as_uri()}"><p>Text</p>'
            f'<img alt="" src="http://127.0.0.1:{server.server_port}/">'
        )
        server.shutdown()
    assert not asked
    assert "leaked" not in pdf_pages(made)[0]
    assert sum(record.levelno == logging.ERROR for record in caplog.records) == 2
    caplog.clear()

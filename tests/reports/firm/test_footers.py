import io

import numpy as np
import pytest
from pypdf import PdfReader
from pypdf.generic import ArrayObject, NameObject
from pypdfium2 import PdfDocument

from reports.firm.binding import Attachment, with_attachments
from tests.support.documents import pdf_pages
from tests.support.uploads import annotate, document, put, stream

RED, GREEN, BLUE = (255, 0, 0), (0, 255, 0), (0, 0, 255)
ALL_RED = "1 0 0 rg -9999 -9999 29999 29999 re f "


def sheet(content, change=lambda writer: None, **entries):
    def make(writer):
        writer.pages[0][NameObject("/Contents")] = stream(writer, content)
        put(writer.pages[0], **entries)
        change(writer)

    return document(1, make)


def bound(data, pages=1):
    return with_attachments(document(), [Attachment("A", "Sheet", pages, data)], 12)


def seen(pdf):
    """The last page as a viewer shows it, 1,000 pixels high."""
    viewer = PdfDocument(pdf)
    page = viewer[len(viewer) - 1]
    pixels = np.array(page.render(scale=1000 / page.get_height()).to_pil())
    viewer.close()
    return pixels


def extent(pixels, color):
    """Left, top, right and bottom of all that has this color."""
    red, green, blue = (pixels[..., index] == value for index, value in enumerate(color))
    found = red & green & blue
    rows, columns = np.flatnonzero(found.any(axis=1)), np.flatnonzero(found.any(axis=0))
    return (columns.min(), rows.min(), columns.max() + 1, rows.max() + 1) if rows.size else None


def place(pixels, color):
    """The same, as fractions of the red ground."""
    left, top, right, bottom = extent(pixels, RED)
    return (np.array(extent(pixels, color)) - (left, top) * 2) / ((right - left, bottom - top) * 2)


@pytest.mark.parametrize("turn", ["0", "90", "180", "-90"])
@pytest.mark.parametrize(
    "entries",
    [
        {},
        {"CropBox": "[550 700 50 100]"},
        {"CropBox": "[-99 200 999 999]"},
        {"CropBox": "[280 440 440 560]"},
        {"MediaBox": "[-900 -600 1692 1128]"},
        {"UserUnit": "10"},
        {"CropBox": "[280 440 440 560]", "UserUnit": "5"},
    ],
    ids=str,
)
def test_the_footer_is_below_all_of_the_page_and_annotations_keep_their_place(entries, turn):
    def change(writer):
        annotate(writer, "/Subtype /Stamp", "0 0 1 rg 0 0 100 20 re f")
        ink = "/InkList [[310 470 390 470]] /Rect [300 460 400 480] /BS << /W 12 >> /C [0 1 0]"
        annotate(writer, f"/Subtype /Ink {ink}")

    data = sheet(ALL_RED, change, Rotate=turn, **entries)
    before, after = seen(data), seen(bound(data))
    for color in (BLUE, GREEN):
        assert place(after, color) == pytest.approx(place(before, color), abs=0.005)
    left, top, right, bottom = extent(after, RED)
    assert (right - left) / (bottom - top) == pytest.approx(before.shape[1] / 1000, rel=0.01)
    rows, columns = np.nonzero(after[bottom + 1 :].max(axis=2) < 200)
    assert 0 < rows.min() < rows.max() < 1000 - bottom - 5
    assert 0 < columns.min() < columns.max() < after.shape[1] - 5
    assert np.ptp(columns) > 10 * np.ptp(rows)  # it runs across the page


def test_a_letter_page_stays_one_and_shrinks_by_about_3_percent():
    pdf = bound(sheet(ALL_RED))
    assert list(PdfReader(io.BytesIO(pdf)).pages[1].mediabox) == [0, 0, 612, 792]
    assert extent(seen(pdf), RED)[3] == pytest.approx(970, abs=3)


def test_what_was_cropped_away_stays_out_of_view():
    def change(writer):
        green = "0 1 0 rg 0 0 100 20 re f"
        annotate(writer, "/Subtype /Stamp /Rect [0 0 612 99]", green)
        annotate(writer, "/Subtype /Square /Rect [0 0 99 792] /IC [0 1 0]")
        annotate(writer, "/Subtype /Stamp /Rect [400 0 612 300]", "0 0 1 rg 0 0 100 20 re f")

    content = "0 1 0 rg 0 0 612 792 re f 1 0 0 rg 99 99 402 602 re f"
    data = sheet(content, change, CropBox="[100 100 500 700]")
    pixels = seen(bound(data))
    assert extent(pixels, GREEN) is None
    assert place(pixels, BLUE) == pytest.approx((3 / 4, 2 / 3, 1, 1), abs=0.005)
    assert (pixels[970:].max(axis=2) < 200).any()  # the footer


def test_a_pattern_shrinks_with_the_page():
    def change(writer):
        put(writer.pages[0], Resources="<< /Pattern << >> >>")
        tile = {"PatternType": 1, "PaintType": 1, "TilingType": 1, "XStep": 999, "YStep": 999}
        writer.pages[0]["/Resources"]["/Pattern"][NameObject("/P")] = stream(
            writer, "0 0 1 rg 0 0 99 99 re f", BBox="[0 0 99 99]", Resources="<< >>", **tile
        )

    data = sheet(f"{ALL_RED} /Pattern cs /P scn 0 0 612 792 re f", change)
    assert place(seen(bound(data)), BLUE) == pytest.approx(place(seen(data), BLUE), abs=0.005)


def test_content_in_several_unbalanced_streams_stays_off_the_footer():
    def change(writer):
        parts = ["Q Q q 1 0 0", "rg 0 0 612 792 re", "f 0 0 9 9 re W n q"]
        writer.pages[0][NameObject("/Contents")] = ArrayObject(stream(writer, p) for p in parts)

    pixels = seen(bound(document(1, change)))
    assert extent(pixels, RED)[3] == pytest.approx(970, abs=3)
    assert (pixels[972:].max(axis=2) < 200).any()


def test_pages_may_share_their_content_and_annotations():
    def change(writer):
        first, second = writer.pages
        first[NameObject("/Contents")] = stream(writer, ALL_RED)
        annotate(writer, "/Subtype /Stamp", "0 0 1 rg 0 0 100 20 re f")
        second.update({NameObject(key): first.raw_get(key) for key in ("/Contents", "/Annots")})
        put(first, CropBox="[200 200 600 600]")

    data = document(2, change)
    marks = [page["/Annots"][0] for page in PdfReader(io.BytesIO(bound(data, 2))).pages[1:]]
    assert marks[0].idnum != marks[1].idnum
    assert place(seen(bound(data, 2)), BLUE) == pytest.approx(place(seen(data), BLUE), abs=0.005)


def test_a_stored_attachment_with_odd_entries_still_binds():
    def change(writer):
        annotate(writer, "/Subtype /Ink /InkList 7 /QuadPoints [(a) null] /L /Long")
        annotate(writer, "/Subtype /Stamp /Rect [1 2]")
        del writer.pages[0]["/Contents"]

    data = sheet("", change, CropBox="[900 900 999 999]", Resources="null", UserUnit="(big)")
    assert pdf_pages(bound(data))[1] == "Revision 12, Attachment A, page 1 of 1"

import io

import pytest
from pypdf import PdfReader
from pypdf.generic import NameObject

from reports.firm.attachments import clean_pdf
from reports.firm.uploads import UploadError
from tests.support.uploads import annotate, document, put

TICK = "0 0 9 9 re f"
BOX = {"/Yes": TICK, "/Off": ""}
LEVELS = "/FT /Ch /Ff 131072 /Opt [[(l) (Low)] [(h) (High)]]"
FORMATTED = "/FT /Tx /V (1200) /AA << /F << /S /JavaScript /JS (format) >> >>"


def text(words):
    return f"/Tx BMC BT /F 12 Tf 2 5 Td ({words}) Tj ET EMC"


def kept(change):
    data = clean_pdf(document(1, change)).data
    return [each.get_object() for each in PdfReader(io.BytesIO(data)).pages[0]["/Annots"]]


def field(source, shows, *, redrawn):
    def change(writer):
        annotate(writer, f"/Subtype /Widget {source}", shows)
        put(writer.root_object, AcroForm=f"<< /NeedAppearances {str(redrawn).lower()} >>")

    return change


def drawn(marks):
    return [each["/AP"]["/N"].get_data().decode() for each in marks]


@pytest.mark.parametrize("redrawn", [True, False])
@pytest.mark.parametrize(
    ("source", "shows", "expected"),
    [
        ("/FT /Tx /V (400 W)", text("400 W"), [text("400 W")]),
        ("/Parent << /Parent << /FT /Tx /V (400 W) >> >>", text("400 W"), [text("400 W")]),
        (r"/FT /Tx /V (a\rb)", text("a) Tj 0 -9 Td (b"), [text("a) Tj 0 -9 Td (b")]),
        ("/FT /Tx /V ()", "", [""]),
        ("/FT /Tx /V null", None, []),
        (f"{LEVELS} /V (h)", text("High"), [text("High")]),
        ("/FT /Btn /V /Yes /AS /Yes", BOX, [TICK]),
        ("/FT /Btn /V /Off /AS /Off", BOX, [""]),
        ("/FT /Btn /AS /Off", {"/Yes": TICK}, []),  # as a bare stamp, it would read "Draft"
        ("/FT /Btn /Ff 65536", text("Reset"), [text("Reset")]),
        ("/FT /Tx /V (400 W) /F 2", text("40 W"), []),
        ("/FT /Tx /V (400 W) /Rect [0 0 0 0]", None, []),
    ],
)
def test_a_field_that_shows_its_value_is_kept_as_a_drawing(source, shows, expected, redrawn):
    marks = kept(field(source, shows, redrawn=redrawn))
    assert drawn(marks) == expected
    assert all(each["/Subtype"] == "/Stamp" and "/V" not in each for each in marks)


@pytest.mark.parametrize("redrawn", [True, False])
@pytest.mark.parametrize(
    ("source", "shows"),
    [
        ("/FT /Tx /V (400 W)", text("40 W")),
        ("/FT /Tx /V (40)", text("400")),
        ("/FT /Tx /V ()", text("40 W")),
        ("/FT /Tx /V (400 W)", ""),
        ("/FT /Tx /V (400 W)", None),
        ("/FT /Tx /V (400 W) /AP << >>", None),
        ("/Parent << /Parent << /FT /Tx /V (400 W) >> >>", text("40 W")),
        ("/Parent << /Parent << /FT /Tx /V (400 W) >> >>", None),
        (f"{LEVELS} /V (h)", text("Low")),
        ("/FT /Btn /V /Yes /AS /Off", BOX),
        ("/FT /Btn /V /Off /AS /Yes", BOX),
        ("/FT /Btn /V /On /AS /Off", BOX),
        ("/FT /Btn /V /Yes /AS /Yes", None),
        ("/Parent << /FT /Btn /V /Yes >> /AS /Off", BOX),
    ],
)
def test_a_field_that_shows_another_value_is_refused(source, shows, redrawn):
    with pytest.raises(UploadError, match=r"values that were entered\. Print it"):
        kept(field(source, shows, redrawn=redrawn))


@pytest.mark.parametrize(
    ("source", "shows"),
    [(FORMATTED, text("1,200.00")), ("/FT /Ch /V (b)", text("a b")), ("/FT /Tx", text("Name"))],
)
def test_an_appearance_that_cannot_be_checked_counts_only_if_viewers_use_it(source, shows):
    assert drawn(kept(field(source, shows, redrawn=False))) == [shows]
    with pytest.raises(UploadError, match="values that were entered"):
        kept(field(source, shows, redrawn=True))


def test_radio_buttons_share_their_value():
    def change(writer):
        put(writer.root_object, AcroForm="<< /FT /Btn /Ff 32768 /V /B /Kids [] >>")
        group = writer._add_object(writer.root_object.pop("/AcroForm"))
        for name, state in (("/A", "/Off"), ("/B", "/B")):
            button = annotate(writer, f"/Subtype /Widget /AS {state}", {name: TICK, "/Off": ""})
            button[NameObject("/Parent")] = group
            group["/Kids"].append(button.indirect_reference)

    assert drawn(kept(change)) == ["", TICK]


def test_a_field_keeps_the_font_that_it_takes_from_the_form():
    def change(writer):
        look = annotate(writer, "/Subtype /Widget /FT /Tx /V (4)", text("4"))["/AP"]["/N"]
        put(writer.root_object, AcroForm="<< >>")
        writer.root_object["/AcroForm"][NameObject("/DR")] = look.pop("/Resources")

    assert kept(change)[0]["/AP"]["/N"]["/Resources"]["/Font"]["/F"]["/BaseFont"] == "/Helvetica"


def test_an_empty_field_keeps_its_frame():
    [mark] = kept(field("/FT /Tx /MK << /BC [1 0 0] /BG [0 0 1] >>", None, redrawn=True))
    assert (mark["/Subtype"], mark["/C"], mark["/IC"]) == ("/Square", [1, 0, 0], [0, 0, 1])


@pytest.mark.parametrize("appearance", ["", "/AP << >>", "/AP << /N << >> >> /AS /On"])
@pytest.mark.parametrize(
    "kind", ["Stamp", "FreeText", "Line", "Polygon", "PolyLine", "Caret", "Watermark", "Redact"]
)
def test_an_annotation_that_each_viewer_would_draw_differently_is_refused(kind, appearance):
    with pytest.raises(UploadError, match="each viewer draws differently"):
        kept(lambda writer: annotate(writer, f"/Subtype /{kind} /Name /Approved {appearance}"))


def test_an_annotation_that_viewers_draw_alike_keeps_what_draws_it():
    [note] = kept(lambda writer: annotate(writer, "/Subtype /Text /Name /Help /C [1 0 0] /T (Al)"))
    assert (note["/Name"], note["/C"], "/T" in note) == ("/Help", [1, 0, 0], False)


@pytest.mark.parametrize("kind", ["Stamp", "3D", "Screen", "Link", "FileAttachment"])
def test_any_stored_appearance_is_kept(kind):
    marks = kept(lambda writer: annotate(writer, f"/Subtype /{kind} /FS << /EF << >> >>", TICK))
    assert (drawn(marks), marks[0]["/Subtype"]) == ([TICK], "/Stamp")


@pytest.mark.parametrize(("flags", "expected"), [(0, [4]), (4, [4]), (16, [20]), (6, []), (36, [])])
def test_an_annotation_prints_if_and_only_if_it_shows(flags, expected):
    marks = kept(lambda writer: annotate(writer, f"/Subtype /Stamp /F {flags}", TICK))
    assert [each["/F"] for each in marks] == expected

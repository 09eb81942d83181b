import io
import zlib

import pytest
import weasyprint
from pypdf import PdfReader
from pypdf.annotations import Link, Text
from pypdf.generic import ArrayObject, DictionaryObject, NameObject, TextStringObject

from reports.firm import attachments
from reports.firm.attachments import clean_pdf
from reports.firm.binding import Attachment, with_attachments
from reports.firm.uploads import UploadError
from tests.support.documents import pdf_pages
from tests.support.uploads import annotate, document, put


def entries(**values):
    return DictionaryObject({NameObject(f"/{key}"): value for key, value in values.items()})


def script():
    return entries(S=NameObject("/JavaScript"), JS=TextStringObject("alarm"))


def content(packed):
    def change(writer):
        writer.pages[0]["/Contents"]._data = packed

    return change


def test_scripts_links_files_and_metadata_are_left_behind_and_marks_stay():
    def change(writer):
        writer.root_object[NameObject("/OpenAction")] = script()
        writer.pages[0][NameObject("/AA")] = entries(O=script())
        writer.add_attachment("payload.txt", b"payload")
        writer.add_metadata({"/Author": "Somebody"})
        writer.add_annotation(0, Link(rect=(0, 0, 9, 9), url="https://example.invalid/"))
        note = Text(text="Checked", rect=(0, 0, 99, 99))
        note[NameObject("/A")] = script()
        writer.add_annotation(0, note)

    cleaned = clean_pdf(document(2, change))
    data = cleaned.data
    assert cleaned.pages == 2
    assert not any(word in data for word in (b"alarm", b"payload", b"Somebody", b"example"))
    page = PdfReader(io.BytesIO(data)).pages[0]
    assert [mark.get_object()["/Contents"] for mark in page["/Annots"]] == ["Checked"]
    assert page.get_contents().get_data() == b"72 72 200 200 re f"


@pytest.mark.parametrize("cipher", ["RC4-40", "RC4-128", "AES-128", "AES-256-R5", "AES-256"])
def test_an_encrypted_file_is_accepted_if_it_opens_without_a_password(cipher):
    data = clean_pdf(document(1, lambda writer: writer.encrypt("", "own", algorithm=cipher))).data
    reader = PdfReader(io.BytesIO(data))
    assert not reader.is_encrypted
    assert reader.pages[0].get_contents().get_data() == b"72 72 200 200 re f"
    with pytest.raises(UploadError, match="needs a password"):
        clean_pdf(document(1, lambda writer: writer.encrypt("secret", algorithm=cipher)))


def test_a_file_that_is_encrypted_for_a_certificate_is_refused():
    data = document(1, lambda writer: writer.encrypt("secret", algorithm="AES-128"))
    with pytest.raises(UploadError, match="certificate"):
        clean_pdf(data.replace(b"/Standard", b"/PubSec  "))


SIGNED = "/FT /Sig /V << /Type /Sig /ByteRange [0 1 2 3] /Contents <00> >>"


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda w: annotate(w, f"/Subtype /Widget {SIGNED} /Rect [0 0 0 0]"), "digital signature"),
        (lambda w: annotate(w, f"/Subtype /Widget {SIGNED}", "0 0 9 9 re f"), "digital signature"),
        (lambda w: annotate(w, f"/Subtype /Widget /Parent << {SIGNED} >>"), "digital signature"),
        (
            lambda w: put(w.root_object, AcroForm=f"<< /Fields [<< /Kids [<< {SIGNED} >>] >>] >>"),
            "digital signature",
        ),
        (lambda w: w.add_attachment("pattern.csv", b"0,0"), "embedded"),
        (lambda w: annotate(w, "/Subtype /FileAttachment /FS << /EF << >> >>"), "embedded"),
    ],
)
def test_what_does_not_carry_over_gives_a_warning(change, words):
    cleaned = clean_pdf(document(1, change))
    [warning] = cleaned.warnings
    assert words in warning
    assert b"ByteRange" not in cleaned.data


def test_an_unsigned_field_and_an_empty_list_of_files_give_no_warning():
    def change(writer):
        annotate(writer, "/Subtype /Widget /FT /Sig")
        put(writer.root_object, Names="<< /EmbeddedFiles << /Names [] >> >>")

    assert clean_pdf(document(1, change)).warnings == ()


def hide_a_layer(writer):
    hidden = ArrayObject([entries(Type=NameObject("/OCG"))])
    writer.root_object[NameObject("/OCProperties")] = entries(D=entries(OFF=hidden))


def misturn(writer):
    writer.pages[0][NameObject("/Rotate")] = NameObject("/Sideways")


def hide_a_script(writer):
    writer.pages[0][NameObject("/Resources")] = entries(Properties=entries(X=script()))


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: document(3)[:500], "damaged"),
        (lambda: b"%PDF-1.7\n%%EOF", "damaged"),
        (lambda: document(0), "damaged"),
        (lambda: document(1, content(b"not packed")), "damaged"),
        (lambda: document(1, misturn), "damaged"),
        (lambda: document(101), "101 pages"),
        (lambda: document(1, content(zlib.compress(b" " * 2**21))), "unpacks"),
        (lambda: document(1, hide_a_layer), "hidden layers"),
        (lambda: document(1, hide_a_script), "script"),
        (lambda: document(1, lambda w: put(w.root_object, Collection="<< >>")), "portfolio"),
    ],
)
def test_what_cannot_be_attached_is_named(make, words, monkeypatch):
    monkeypatch.setattr(attachments, "_MAX_UNPACKED_BYTES", 2**20)
    with pytest.raises(UploadError, match=words):
        clean_pdf(make())


def test_attachments_get_bookmarks_and_name_the_revision_on_each_page():
    turned = clean_pdf(document(2, lambda writer: writer.pages[1].rotate(90))).data
    both = [Attachment("A", "Survey (é)", 2, turned), Attachment("B", "Sheet", 1, document())]
    pdf = with_attachments(document(), both, 3)
    assert pdf_pages(pdf)[1:] == [
        "Revision 3, Attachment A, page 1 of 2",
        "Revision 3, Attachment A, page 2 of 2",
        "Revision 3, Attachment B, page 1 of 1",
    ]
    reader = PdfReader(io.BytesIO(pdf))
    assert [(each.title, reader.get_destination_page_number(each)) for each in reader.outline] == [
        ("Attachment A: Survey (é)", 1),
        ("Attachment B: Sheet", 3),
    ]


@pytest.mark.parametrize(("variant", "claim"), [("pdf/a-2u", b"pdfaid"), ("pdf/ua-1", b"pdfuaid")])
def test_an_exhibit_with_attachments_claims_no_standard_and_keeps_its_title(variant, claim):
    html = weasyprint.HTML(string='<html lang="en"><title>Étude</title><p>Text')
    alone = html.write_pdf(pdf_variant=variant, uncompressed_pdf=True)
    assert claim in with_attachments(alone, [], None)
    bound = with_attachments(alone, [Attachment("A", "Sheet", 1, document())], None)
    assert claim not in bound
    reader = PdfReader(io.BytesIO(bound))
    assert (reader.xmp_metadata, reader.metadata.title) == (None, "Étude")

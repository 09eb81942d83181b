"""Pictures and PDFs, as a camera or another program would make them."""

import io

from django.core.files.uploadedfile import SimpleUploadedFile
from PIL import Image
from pypdf import PdfWriter
from pypdf.generic import DecodedStreamObject, NameObject, read_object


def saved(image, file_format="PNG", **options):
    file = io.BytesIO()
    image.save(file, file_format, **options)
    return file.getvalue()


def picture(color="navy", size=(120, 80), file_format="PNG", **options):
    return saved(Image.new("RGB", size, color), file_format, **options)


def document(pages=1, change=lambda writer: None):
    writer = PdfWriter()
    for _ in range(pages):
        content = DecodedStreamObject()
        content.set_data(b"72 72 200 200 re f")
        page = writer.add_blank_page(612, 792)
        page[NameObject("/Contents")] = writer._add_object(content.flate_encode())
    change(writer)
    file = io.BytesIO()
    writer.write(file)
    return file.getvalue()


def parsed(source):
    """An object, from PDF's own syntax."""
    return read_object(io.BytesIO(f"{source} ".encode()), None)


def put(dictionary, **sources):
    dictionary.update({NameObject(f"/{key}"): parsed(text) for key, text in sources.items()})


def stream(writer, content, **sources):
    made = DecodedStreamObject()
    made.set_data(content.encode() if isinstance(content, str) else content)
    put(made, **sources)
    return writer._add_object(made)


def drawing(writer, content, box="[0 0 100 20]"):
    """An annotation's appearance, in which /F is Helvetica."""
    font = "<< /Font << /F << /Type /Font /Subtype /Type1 /BaseFont /Helvetica >> >> >>"
    return stream(writer, content, Type="/XObject", Subtype="/Form", BBox=box, Resources=font)


def annotate(writer, source, shows=None):
    """Marks the first page. `shows` is the content of its appearance, or that of each state."""
    mark = parsed(f"<< /Type /Annot {source} >>")
    mark.setdefault(NameObject("/Rect"), parsed("[300 500 400 520]"))
    if isinstance(shows, dict):
        put(mark, AP="<< /N << >> >>")
        mark["/AP"]["/N"].update({NameObject(k): drawing(writer, v) for k, v in shows.items()})
    elif shows is not None:
        put(mark, AP="<< >>")
        mark["/AP"][NameObject("/N")] = drawing(writer, shows)
    writer.pages[0].setdefault(NameObject("/Annots"), parsed("[]")).append(writer._add_object(mark))
    return mark


def upload(data, name="upload.bin"):
    return SimpleUploadedFile(name, data)

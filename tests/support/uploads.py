"""Pictures and PDFs, as a camera or another program would make them."""

import io

from django.core.files.uploadedfile import SimpleUploadedFile
from PIL import Image
from pypdf import PdfWriter
from pypdf.generic import DecodedStreamObject, NameObject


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


def upload(data, name="upload.bin"):
    return SimpleUploadedFile(name, data)

import io
from concurrent.futures import ThreadPoolExecutor

import pytest
from PIL import Image
from pypdf.generic import NameObject

from reports.firm.binding import Attachment
from reports.firm.page_pictures import page_pictures
from tests.support.uploads import annotate, document, put, stream


def pictures_of(change=lambda writer: None, pages=1):
    return page_pictures(Attachment("A", "Sheet", pages, document(pages, change)))


def color_at(picture, across, down):
    image = Image.open(io.BytesIO(picture.data))
    return image.getpixel((int(across * image.width), int(down * image.height)))


@pytest.mark.parametrize(
    ("entries", "inches"),
    [
        ({}, (8.6 * 8.5 / 11, 8.6)),
        ({"Rotate": "90"}, (7, 7 * 8.5 / 11)),
        ({"CropBox": "[72 72 216 288]"}, (2, 3)),
        ({"CropBox": "[72 72 216 288]", "UserUnit": "2"}, (4, 6)),
        ({"MediaBox": "[0 0 14400 14400]", "UserUnit": "75000"}, (7, 7)),
    ],
)
def test_a_page_has_its_own_size_or_shrinks_to_fit(entries, inches):
    [picture] = pictures_of(lambda writer: put(writer.pages[0], **entries))
    assert (picture.width, picture.height) == pytest.approx([96 * each for each in inches], abs=1)
    assert picture.width <= 7 * 96
    assert picture.height <= 8.6 * 96
    dots = Image.open(io.BytesIO(picture.data)).size
    assert dots == pytest.approx([150 * each for each in inches], abs=1.5)


def test_pages_are_upright_and_have_their_annotations():
    def change(writer):
        annotate(writer, "/Subtype /Stamp", "1 0 0 rg 0 0 100 20 re f")
        writer.pages[1].rotate(90)

    marked, turned = pictures_of(change, 2)
    assert color_at(marked, 350 / 612, 1 - 510 / 792) == (255, 0, 0)
    # A quarter turn takes the square from the bottom left to the top left.
    assert (color_at(turned, 0.2, 0.2), color_at(turned, 0.2, 0.8)) == ((0,) * 3, (255,) * 3)


def test_a_drawing_is_a_png_and_a_photograph_a_jpeg():
    def change(writer):
        noise = Image.effect_noise((900, 900), 60).tobytes().hex()
        content = f"612 0 0 792 0 0 cm BI /W 900 /H 900 /BPC 8 /CS /G /F /AHx ID {noise}> EI"
        writer.pages[1][NameObject("/Contents")] = stream(writer, content)

    formats = [Image.open(io.BytesIO(each.data)).format for each in pictures_of(change, 2)]
    assert formats == ["PNG", "JPEG"]


def test_threads_get_the_same_pictures():
    with ThreadPoolExecutor(6) as pool:
        made = list(pool.map(lambda _: pictures_of(pages=2), range(12)))
    assert made == [pictures_of(pages=2)] * 12

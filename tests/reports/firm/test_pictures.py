import io
import struct
import zlib

import pytest
from PIL import Image

from reports.firm.pictures import FIGURE, LOGO, Picture, clean_picture
from reports.firm.uploads import UploadError
from tests.support.uploads import document, picture, saved


def cleaned(data, box=FIGURE):
    return Image.open(io.BytesIO(clean_picture(data, box).data))


def claiming(width, height):
    """A small PNG whose header states this size."""
    data, header = picture(), b"IHDR" + struct.pack(">IIBBBBB", width, height, 8, 2, 0, 0, 0)
    return data[:12] + header + struct.pack(">I", zlib.crc32(header)) + data[33:]


def test_a_photograph_is_turned_upright_scaled_and_stripped():
    sideways = Image.new("RGB", (2400, 1600), "white")
    sideways.paste("black", (0, 0, 800, 1600))  # its left, which orientation 6 puts on top
    exif = Image.Exif()
    exif[0x0112], exif[0x010F] = 6, "Camera maker"
    data = clean_picture(saved(sideways, "JPEG", exif=exif, comment="At home"), FIGURE).data
    image = Image.open(io.BytesIO(data))
    assert image.size == (800, 1200)  # four inches high at 300 to the inch
    assert (image.getpixel((700, 100)), image.getpixel((100, 1100))) == ((0,) * 3, (255,) * 3)
    assert not any(trace in data for trace in (b"Exif", b"Camera maker", b"At home"))


@pytest.mark.parametrize(
    ("mode", "color", "file_format", "expected"),
    [
        ("CMYK", (0, 255, 255, 0), "JPEG", (255, 0, 0)),
        ("I;16", 128 * 257, "PNG", (128, 128, 128)),
        ("I;16B", 128 * 257, "TIFF", (128, 128, 128)),
        ("RGBA", (0, 0, 0, 0), "PNG", (255, 255, 255)),
        ("LA", (0, 128), "PNG", (127, 127, 127)),
        ("1", 1, "TIFF", (255, 255, 255)),
        ("RGB", (0, 0, 255), "WEBP", (0, 0, 255)),
    ],
)
def test_colors_come_out_as_they_look_on_paper(mode, color, file_format, expected):
    image = cleaned(saved(Image.new(mode, (40, 40), color), file_format))
    assert image.getpixel((20, 20)) == pytest.approx(expected, abs=3)


@pytest.mark.parametrize("file_format", ["PNG", "WEBP", "TIFF"])
@pytest.mark.parametrize(("orientation", "corner"), [(1, (0, 0)), (3, (1, 1)), (8, (0, 1))])
def test_every_format_is_turned_upright(file_format, orientation, corner):
    image, exif = Image.new("RGB", (1800, 1200), "white"), Image.Exif()
    image.paste("black", (0, 0, 600, 600))
    exif[0x0112] = orientation
    upright = cleaned(saved(image, file_format, exif=exif), LOGO)
    assert upright.size == ((200, 300) if orientation == 8 else (450, 300))
    x, y = (end * (side - 1) for end, side in zip(corner, upright.size, strict=True))
    assert upright.getpixel((x, y)) == pytest.approx((0, 0, 0), abs=3)


@pytest.mark.parametrize("mode", ["1", "L", "P", "LA", "RGB", "RGBA"])
def test_a_large_picture_shrinks_without_seams(mode):
    image = cleaned(saved(Image.new("RGB", (3000, 2400), "black").convert(mode)))
    assert (image.size, image.getcolors()) == ((1500, 1200), [(1500 * 1200, (0, 0, 0))])


@pytest.mark.parametrize(
    ("file_format", "size", "words"),
    [
        ("WEBP", (3700, 3600), "WebP has more than 13"),
        ("TIFF", (6001, 6000), "TIFF has more than 36"),
        ("JPEG", (8001, 8000), "JPEG has more than 64"),
    ],
)
def test_each_format_has_its_limit(file_format, size, words):
    with pytest.raises(UploadError, match=words):
        clean_picture(saved(Image.new("1", size), file_format, method=0), FIGURE)


def test_a_phones_photograph_of_50_megapixels_is_accepted():
    photograph, depth_map = Image.new("L", (8160, 6120)), Image.new("L", (80, 60))
    data = saved(photograph, "MPO", save_all=True, append_images=[depth_map])
    assert (cleaned(data).format, cleaned(data).size) == ("JPEG", (1600, 1200))


CLEAR = (0, 0, 0, 0)
LEFT, RIGHT, INSIDE = (20, 20, 120, 80), (160, 20, 280, 80), (30, 30, 110, 70)


@pytest.mark.parametrize(
    ("ground", "shapes", "is_faint"),
    [
        (CLEAR, {LEFT: "white"}, True),
        (CLEAR, {}, True),
        (CLEAR, {LEFT: (0, 0, 0, 20)}, True),
        (CLEAR, {LEFT: "red", RIGHT: "white"}, True),  # a colored mark beside white lettering
        ("white", {LEFT: "#f4f4f4"}, True),
        (CLEAR, {LEFT: "navy"}, False),
        (CLEAR, {LEFT: "navy", INSIDE: "white"}, False),
        (CLEAR, {(1, 1, 299, 99): "white", LEFT: "navy"}, False),
        ("navy", {LEFT: "white"}, False),
        ("white", {(20, 50, 120, 51): "black"}, False),  # one stroke of a pen
    ],
)
def test_a_picture_that_is_lost_on_white_paper_gives_a_warning(ground, shapes, is_faint):
    image = Image.new("RGBA", (300, 100), ground)
    for box, color in shapes.items():
        image.paste(color, box)
    assert len(clean_picture(saved(image), LOGO).warnings) == is_faint


def test_a_transparent_palette_color_is_white():
    assert cleaned(saved(Image.new("P", (40, 40), 0), transparency=0)).getpixel((9, 9))[0] == 255


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (b"\0\0\0\x18ftypheic\0\0\0\0mif1heic", "HEIC"),
        (b'<?xml version="1.0"?><svg xmlns="http://www.w3.org/2000/svg"/>', "SVG"),
        (b"MZ not a picture", "not a JPEG"),
        (document(), "This is a PDF"),
        (saved(Image.effect_noise((99, 99), 50), "JPEG")[:2000], "damaged"),
        (picture()[:20], "damaged"),
        (claiming(6001, 6000), "PNG has more than 36 megapixels"),
        (claiming(60_000, 60_000), "64 megapixels"),
        (picture(size=(1, 1)), "only 1 by 1"),
        (
            picture(file_format="TIFF", save_all=True, append_images=[Image.new("L", (20, 20))]),
            "pages",
        ),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_cannot_be_used_is_named(data, words, monkeypatch):
    monkeypatch.setattr("PIL.ImageFile.LOAD_TRUNCATED_IMAGES", True)  # as WeasyPrint leaves it
    with pytest.raises(UploadError, match=words):
        clean_picture(data, FIGURE)


@pytest.mark.parametrize(("size", "printed"), [((1800, 150), (288, 24)), ((300, 900), (32, 96))])
def test_a_wide_or_a_tall_logo_keeps_its_shape(size, printed):
    logo = Picture.within(LOGO, clean_picture(picture(size=size), LOGO).data)
    assert (logo.width, logo.height) == printed

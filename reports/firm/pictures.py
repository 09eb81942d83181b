"""An uploaded picture, drawn afresh: upright, in sRGB on white, small, and without metadata."""

import base64
import io
from dataclasses import dataclass
from typing import TYPE_CHECKING, Self

from .uploads import Cleaned, UploadError, is_pdf

if TYPE_CHECKING:
    from PIL.Image import Image

Box = tuple[float, float]

# The most room that each takes on the page, in inches. exhibit.css has the same figures.
FIGURE: Box = (6.5, 4.0)
LOGO: Box = (3.0, 1.0)
SIGNATURE: Box = (2.75, 0.6)
SEAL: Box = (1.75, 1.75)

DOTS_PER_INCH = 300
CSS_PIXELS_PER_INCH = 96
# A JPEG is decoded at a fraction of its size. The others are decoded whole, and a WebP's decoder
# holds four copies.
MAX_MEGAPIXELS = {"JPEG": 64, "PNG": 36, "WebP": 13, "TIFF": 36}
_BAND_PIXELS = 10**6
_MIN_SIDE = 16
_MAX_PNG_BYTES = 400_000  # a larger one is a photograph, which JPEG holds in a fraction
_PALE = 220  # of 255. A gray lighter than this hardly shows on paper
_FAINT = (
    "All or part of this picture is white or very pale, and will not show on paper. "
    "The preview below shows how it prints. Choose a version made for a white background."
)
_DAMAGED = "This picture is damaged or cut short. Save it again as a JPEG or PNG."


@dataclass(frozen=True)
class Picture:
    """A PNG or a JPEG, with the size that it is printed, in CSS pixels."""

    data: bytes
    width: int
    height: int

    @classmethod
    def within(cls, box: Box, stored: bytes | memoryview | None) -> Self | None:
        if not stored:
            return None
        from PIL import Image

        width, height = Image.open(io.BytesIO(stored), formats=("JPEG", "PNG")).size
        scale = min(1, *(CSS_PIXELS_PER_INCH * each for each in (box[0] / width, box[1] / height)))
        return cls(bytes(stored), max(1, round(width * scale)), max(1, round(height * scale)))

    @property
    def uri(self) -> str:
        return f"data:{media_type(self.data)};base64,{base64.b64encode(self.data).decode()}"


def media_type(data: bytes) -> str:
    return "image/png" if data.startswith(b"\x89PNG") else "image/jpeg"


def clean_picture(data: bytes, box: Box) -> Cleaned:
    """A PNG or a JPEG that holds the pixels alone."""
    from PIL import Image, ImageFile, UnidentifiedImageError

    # Importing WeasyPrint turns this on for the whole process, and half a photograph would pass.
    ImageFile.LOAD_TRUNCATED_IMAGES = False
    size = round(box[0] * DOTS_PER_INCH), round(box[1] * DOTS_PER_INCH)
    try:
        image = Image.open(io.BytesIO(data), formats=[name.upper() for name in MAX_MEGAPIXELS])
        # Pillow's name for a JPEG that holds a second picture, as a phone's often does, is MPO.
        kind = next((name for name in MAX_MEGAPIXELS if name.upper() == image.format), "JPEG")
        _check(image, kind)
        flat, opacity = _redrawn(image, size)
    except UploadError:
        raise
    except UnidentifiedImageError:
        raise UploadError(_what_it_is(data)) from None
    except Image.DecompressionBombError:
        raise UploadError(_too_large("JPEG", "picture")) from None
    except Exception:  # each decoder has errors of its own
        raise UploadError(_DAMAGED) from None
    stored = _saved(flat, "JPEG") if kind == "JPEG" else png_or_jpeg(flat)
    return Cleaned(stored, warnings=(_FAINT,) if _is_faint(flat, opacity) else ())


def png_or_jpeg(image: "Image") -> bytes:
    png = _saved(image, "PNG")
    return png if len(png) <= _MAX_PNG_BYTES else _saved(image, "JPEG")


def _too_large(kind: str, noun: str) -> str:
    return f"This {noun} has more than {MAX_MEGAPIXELS[kind]} megapixels. Save a smaller copy."


def _check(image: "Image", kind: str) -> None:
    """Reads the header alone."""
    if image.width * image.height > MAX_MEGAPIXELS[kind] * 10**6:
        raise UploadError(_too_large(kind, kind))
    if min(image.size) < _MIN_SIDE:
        raise UploadError(
            f"This picture is only {image.width} by {image.height} pixels. Choose a larger one."
        )
    if image.format == "TIFF" and getattr(image, "is_animated", False):
        raise UploadError("This TIFF has several pages. Save it as a PDF, or each page apart.")
    if image.mode in ("I", "F"):
        raise UploadError("This picture has 32 bits to a pixel of gray. Save it as a JPEG or PNG.")


def _what_it_is(data: bytes) -> str:
    if data[4:8] == b"ftyp" and data[8:11] in (b"hei", b"hev", b"mif", b"msf", b"avi"):
        return "This is a HEIC or AVIF picture, which cannot be read. Export it as a JPEG."
    if b"<svg" in data[:4096]:
        return "This is an SVG drawing, which cannot be read. Export it as a PNG."
    if is_pdf(data):
        return "This is a PDF, and a picture is needed here. Export it as a PNG."
    if data.startswith((b"\x89PNG", b"\xff\xd8")):
        return _DAMAGED
    return "This is not a JPEG, PNG, WebP or TIFF picture. Save it as one of these."


def _redrawn(image: "Image", size: tuple[int, int]) -> "tuple[Image, Image | None]":
    """The picture on white, and its opacity if it had any."""
    from PIL import ExifTags, Image, ImageOps

    # A JPEG is decoded no larger than it can be needed, whichever way it is turned.
    image.draft(None, _fitted(image.size, (max(size), max(size))))
    image.load()  # which turns a TIFF upright
    profile = image.info.get("icc_profile")
    orientation = image.getexif().get(ExifTags.Base.Orientation, 1)
    image = _shrunk(image, _fitted(image.size, size[::-1] if orientation in (5, 6, 7, 8) else size))
    image.getexif()[ExifTags.Base.Orientation] = orientation
    ImageOps.exif_transpose(image, in_place=True)
    mask = image.getchannel("A") if image.mode == "RGBA" else None
    paper = Image.new("RGB", image.size, "white")  # which inherits no metadata
    paper.paste(_in_srgb(image, profile), mask=mask)
    return paper, mask


def _is_faint(flat: "Image", opacity: "Image | None") -> bool:
    """Whether the picture, or a part that was drawn for a dark background, is lost on paper."""
    from PIL import ImageChops, ImageFilter

    def count(mask: "Image") -> int:
        return mask.histogram()[255]

    area = flat.width * flat.height
    pale = flat.convert("L").point(lambda gray: 255 * (gray > _PALE))
    if count(pale) > 0.9995 * area:
        return True
    if opacity is None:
        return False
    # White inside a dark shape shows. White at a shape's outline merges with the paper.
    shapes = opacity.point(lambda alpha: 255 * (alpha > 127))
    outline = ImageChops.subtract(shapes, shapes.filter(ImageFilter.MinFilter(3)))
    is_card = count(shapes) > 0.9 * area  # a white background with rounded corners
    return not is_card and count(ImageChops.darker(outline, pale)) > 0.2 * count(outline)


def _fitted(size: tuple[int, int], room: tuple[int, int]) -> tuple[int, int]:
    scale = min(1, room[0] / size[0], room[1] / size[1])
    return max(1, round(size[0] * scale)), max(1, round(size[1] * scale))


def _shrunk(image: "Image", size: tuple[int, int]) -> "Image":
    """Narrows it a band at a time, since converting or resizing all of it would copy it."""
    from PIL import Image

    narrow = Image.new(_plain(image.crop((0, 0, 1, 1))).mode, (size[0], image.height))
    rows = max(1, _BAND_PIXELS // image.width)
    for top in range(0, image.height, rows):
        band = _plain(image.crop((0, top, image.width, min(top + rows, image.height))))
        narrow.paste(band.resize((size[0], band.height), Image.Resampling.LANCZOS), (0, top))
    image.close()
    return narrow.resize(size, Image.Resampling.LANCZOS)


def _plain(image: "Image") -> "Image":
    """In a mode that can be resized smoothly."""
    if image.mode.startswith("I;16"):  # a plain conversion would turn all but black to white
        image = image.convert("I").point(lambda value: value * (1 / 257)).convert("L")
    if image.has_transparency_data:
        return image.convert("RGBA")
    if image.mode in ("L", "RGB", "CMYK"):
        return image
    return image.convert("L" if image.mode == "1" else "RGB")


def _in_srgb(image: "Image", profile: bytes | None) -> "Image":
    from PIL import ImageCms

    if profile:
        try:
            srgb = ImageCms.createProfile("sRGB")
            return (
                ImageCms.profileToProfile(image, io.BytesIO(profile), srgb, outputMode="RGB")
                or image
            )
        except ImageCms.PyCMSError:
            pass  # a profile that is damaged, or of other colors than the picture's
    return image.convert("RGB")


def _saved(image: "Image", file_format: str) -> bytes:
    file = io.BytesIO()
    image.save(file, file_format, quality=85)
    return file.getvalue()

"""HTML to PDF. Rendering can read the bundled fonts and embedded pictures, nothing else."""

import atexit
import base64
import contextlib
import gc
import io
import threading
from functools import cache
from pathlib import Path
from typing import Any

from django.contrib.staticfiles import finders

from reports.libraries import prepare_to_load
from stations.saving.rows import without_collection

from .fonts import FONT_FOLDER

PANGO_HELP = (
    "PDFs need Pango: `apt install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0`, "
    "`dnf install pango` or `brew install pango`."
)
# Only a name for relative URLs to resolve against. Nothing is fetched from it.
_BASE_URL = "https://radhaz.invalid/static/"
_EMBEDDED = {f"data:{kind};base64": kind for kind in ("image/png", "image/jpeg")}
_one_at_a_time = threading.Lock()  # WeasyPrint promises no thread safety


class PangoMissingError(RuntimeError):
    pass


@cache
def load_weasyprint() -> Any:
    """It is slow to import, and needs system libraries that the rest of the product does not."""
    prepare_to_load()
    try:
        with contextlib.redirect_stdout(io.StringIO()):  # its own advice runs to several lines
            import weasyprint
    except OSError:
        raise PangoMissingError(PANGO_HELP) from None
    return weasyprint


def _fetcher() -> Any:
    urls = load_weasyprint().urls
    bundled = {f"{_BASE_URL}fonts/{path.name}": path for path in FONT_FOLDER.glob("*.ttf")}

    class BundledOnly(urls.URLFetcher):  # type: ignore[name-defined]
        def fetch(self, url: str, headers: Any = None) -> Any:
            head, _, data = url.partition(",")
            if head in _EMBEDDED:
                content_type = {"Content-Type": _EMBEDDED[head]}
                return urls.URLFetcherResponse(url, base64.b64decode(data), content_type)
            if url not in bundled:
                raise ValueError("An exhibit loads only the bundled fonts.")
            return urls.URLFetcherResponse(url, bundled[url].read_bytes())

    return BundledOnly()


def static_text(name: str) -> str:
    return Path(str(finders.find(name))).read_text(encoding="utf-8")


@cache
def _styles(stylesheet: str) -> tuple[list[Any], Any]:
    weasyprint = load_weasyprint()
    fonts = weasyprint.text.fonts.FontConfiguration()
    atexit.register(fonts.__del__)  # removes its temporary folder, which nothing else would
    sheets = [
        weasyprint.CSS(
            string=static_text(name), base_url=_BASE_URL, url_fetcher=_fetcher(), font_config=fonts
        )
        for name in ("fonts.css", stylesheet)
    ]
    return sheets, fonts


def render_pdf(html: str, stylesheet: str = "exhibit.css") -> bytes:
    # Nearly all that a render makes lives until its end, so the collector would scan in vain.
    with _one_at_a_time, without_collection():
        sheets, fonts = _styles(stylesheet)
        document = load_weasyprint().HTML(string=html, base_url=_BASE_URL, url_fetcher=_fetcher())
        pdf: bytes = document.write_pdf(stylesheets=sheets, font_config=fonts, pdf_tags=True)
        return pdf


def warm_up() -> None:
    """Loads the library, the styles and the fonts, so that the first download need not."""
    render_pdf("<html lang=en><title>RadHaz</title><p>RadHaz <b>is</b> <i>ready</i>")
    gc.freeze()  # a render makes so many objects that the collector would scan these many times

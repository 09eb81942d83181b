"""HTML to PDF. Rendering can read the bundled fonts and embedded pictures, nothing else."""

import atexit
import base64
import contextlib
import gc
import io
import threading
from collections.abc import Callable, Iterable
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from django.contrib.staticfiles import finders

from reports.libraries import prepare_to_load
from stations.saving.rows import without_collection

from .fonts import FONT_FOLDER, has_glyphs
from .standards import VARIANT, claim_ua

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


class Layout(NamedTuple):
    css: str = ""  # added to the stylesheet
    zoom: float = 1


def render_pdf(
    html: str,
    stylesheet: str = "exhibit.css",
    *,
    layouts: Iterable[Layout] = (Layout(),),
    fits: Callable[[list[Any]], bool] = bool,
) -> bytes:
    """Renders with the first layout whose pages satisfy `fits`, or else with the last."""
    # Nearly all of a render's objects live until its end, so garbage collection is paused.
    # _render() must return before it resumes, or its objects would move to an old generation.
    with _one_at_a_time, without_collection():
        return _render(html, stylesheet, layouts, fits)


def _render(
    html: str, stylesheet: str, layouts: Iterable[Layout], fits: Callable[[list[Any]], bool]
) -> bytes:
    weasyprint, (sheets, fonts) = load_weasyprint(), _styles(stylesheet)
    source = weasyprint.HTML(string=html, base_url=_BASE_URL, url_fetcher=_fetcher())
    for layout in layouts:
        document = source.render(fonts, stylesheets=[*sheets, weasyprint.CSS(string=layout.css)])
        if fits(document.pages):
            break
    # Claim PDF/A and PDF/UA only if our font has every character, since a fallback may not conform.
    is_standard = has_glyphs("".join(set(html) - {"\n", "\t", "\r"}))
    standards = {"pdf_variant": VARIANT, "finisher": claim_ua} if is_standard else {}
    pdf: bytes = document.write_pdf(zoom=layout.zoom, pdf_tags=True, **standards)
    return pdf


def warm_up() -> None:
    """Loads the library, the styles and the fonts, so that the first download need not."""
    render_pdf("<html lang=en><title>RadHaz</title><p>RadHaz <b>is</b> <i>ready</i>")
    gc.freeze()  # or each collection during a render would scan the library's objects

import inspect
import re

from reports.documents.pdf import shortcuts
from reports.documents.pdf.render import load_weasyprint


def test_a_remembered_line_is_keyed_by_all_that_weasyprint_reads_to_break_it():
    text = load_weasyprint().text
    source = inspect.getsource(text.line_break).split("def _font_style_cache_key")[0]
    source += inspect.getsource(text.fonts.get_font_description)
    assert set(re.findall(r"style\['(\w+)'\]", source)) == {
        "font_family",
        *shortcuts.TEXT_PROPERTIES,
    }

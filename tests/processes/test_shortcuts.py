"""The shortcuts change WeasyPrint for a whole process, so only another can do without them."""

from benchmarks.inventories import sheet
from tests.support.documents import pdf_pages

PLAIN = """
import reports.documents.pdf.render
reports.documents.pdf.render.take_shortcuts = lambda: None
from django.core.management import call_command
call_command("report", "two.csv", "--out=plain")
"""


def test_every_line_breaks_where_weasyprint_alone_would_break_it(deployment):
    (deployment.folder / "two.csv").write_bytes(sheet(2))  # the second finds lines remembered
    deployment.run("report", "two.csv", "--out", "short")
    deployment.run("shell", "-c", PLAIN)

    def lines(folder):
        paths = sorted((deployment.folder / folder).iterdir())
        return [page.replace(" ", "") for path in paths for page in pdf_pages(path.read_bytes())]

    assert len(lines("plain")) >= 8
    assert lines("short") == lines("plain")

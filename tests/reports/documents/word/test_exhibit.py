"""The Word file is the exhibit: the same words and figures, by every way of getting it."""

import html
import io
import re
import sys

import docx
import pytest
from django.core.management import call_command

from reports.documents.exhibits import exhibit_docx, exhibit_html, exhibit_pdf
from stations.studied import sites_of
from tests.support.documents import pdf_pages
from tests.support.firm import content_url, save
from tests.support.places import BALCONY, KANSAS, collection
from tests.support.stations import USUAL, sheet, stored, studied
from tests.support.uploads import document, picture, upload
from tests.support.word import WordFile

pytestmark = pytest.mark.usefixtures("coarse_drawings")

C_BAND = {"frequency_mhz": 6175, "gain_dbi": 41.5, "power_w": 200}


def two_antennas():
    site = KANSAS | {"places": collection(BALCONY)}
    return sites_of([studied(**site), studied(name="Other", roof_height_m=6, **site)])[0]


def letters(text):
    return re.sub(r"[\W_]", "", text)


def test_word_and_pdf_have_the_same_figures_and_conclusion():
    station = studied()
    word, printed = WordFile(exhibit_docx(station)), " ".join(pdf_pages(exhibit_pdf(station)))
    texts = word.find(".//w:t/text() | .//m:t/text()")
    drawn = ["|".join(word.xml(name).itertext()) for name in word.parts if name.endswith(".svg")]

    def decimals(text):
        """pypdf runs a square's 2 into the number under it."""
        return {each.rstrip("2") for each in re.findall(r"[0-9][0-9,]*\.[0-9]+", text)}

    assert len(decimals(printed)) > 50
    assert decimals(printed) == decimals("|".join(texts + drawn))
    conclusion = word.text.partition(" Conclusion ")[2].partition("Table 1")[0]
    assert "the station complies with 47 CFR 1.1310" in conclusion
    assert letters(conclusion) in letters(printed)


@pytest.mark.parametrize(
    "subject", [lambda: studied(bands=({}, C_BAND), surface_factor=2, measures=""), two_antennas]
)
def test_every_letter_and_digit_comes_through_in_order(subject):
    subject = subject()
    page = exhibit_html(subject).partition("<body>")[2]
    word = WordFile(exhibit_docx(subject))
    assert len(word.find(".//wp:docPr[@descr != '']")) == page.count("<figure")
    assert len(word.find(".//m:oMathPara")) == page.count('class="equation"')
    # The stylesheet gives the PDF these labels and numbers.
    added = ".//w:r[w:rPr/w:rStyle or preceding-sibling::*[1]/w:fldChar/@w:fldCharType='separate']"
    for run in word.find(added):
        run.getparent().remove(run)
    words = html.unescape(re.sub(r"(?s)<svg.*?</svg>|<[^>]*>", "", page))
    assert letters(word.text) == letters(words)


def test_a_sites_contents_lead_to_its_headings():
    word = WordFile(exhibit_docx(sites_of(studied(name=n, model=n) for n in "ABCDE")[0]))
    links = word.find(".//w:hyperlink")
    for link, heading in zip(links, word.styled("Heading1")[1:], strict=True):
        (anchor,) = word.find("@w:anchor", link)
        (target,) = word.find(f".//w:p[w:bookmarkStart/@w:name='{anchor}']")
        assert word.text_of(target) == word.text_of(link) == heading
        assert f" PAGEREF {anchor} \\h " in word.find(".//w:instrText/text()", link)
    assert word.find("w:updateFields", word.xml("word/settings.xml"))


def test_users_text_stays_text():
    typed = '</w:t><b>&amp; "[a|b]" $x^2 {{ 7 }} {PAGE} <img src=x>'
    names = ("name", "site", "applicant", "prepared_by", "exhibit_label", "controlled_notes")
    content = exhibit_docx(studied(**dict.fromkeys(names, typed)))
    word, plain = WordFile(content), WordFile(exhibit_docx(studied()))
    assert word.text.count(typed) == 7  # the site is named twice
    for made in (".//w:instrText", ".//m:oMath", ".//w:drawing"):
        assert len(word.find(made)) == len(plain.find(made))
    properties = docx.Document(io.BytesIO(content)).core_properties
    assert (properties.author, properties.content_status) == (typed, "")
    assert properties.title == f"Radiation Hazard Study: {typed} at {typed}"


def test_a_draft_says_so_in_its_name_title_head_and_properties(reviewer):
    response = reviewer.get(f"/stations/{stored(measures='').pk}/exhibit.docx")
    assert response["Content-Disposition"] == 'attachment; filename="radhaz-mesa-dish-draft.docx"'
    assert response["Content-Type"].endswith("wordprocessingml.document")
    opened = docx.Document(io.BytesIO(response.content))
    assert opened.paragraphs[0].text == "DRAFT: Radiation Hazard Study"
    assert "DRAFT" in opened.sections[0].header.paragraphs[0].text
    assert opened.core_properties.content_status == "Draft"
    assert "complies" not in WordFile(response.content).text


def test_the_firms_own_content_comes_through(engineer):
    station, typed = stored(), "<b>Gate</b> & {{ fence }}"
    save(engineer, content_url(station), introduction=typed, file=upload(picture()), caption=typed)
    save(engineer, content_url(station), file=upload(document()), caption="Survey")
    word = WordFile(engineer.get(f"/stations/{station.pk}/exhibit.docx").content)
    assert typed in word.styled("BodyText")
    figures = [caption for caption in word.styled("Caption") if caption.startswith("Figure")]
    assert (figures[0][:9], figures[1]) == ("Figure 1.", f"Figure 2. {typed}")
    assert word.find(".//wp:docPr/@descr")[1:] == [typed, "Survey"]
    assert word.text.endswith("Attachment A. Survey (1 page) Attachment A, page 1 of 1")


def test_each_part_of_the_body_and_the_appendix_starts_a_page():
    word = WordFile(exhibit_docx(studied()))
    starts = [word.text_of(each).split()[0] for each in word.find("w:p[w:pPr/w:pageBreakBefore]")]
    assert starts == ["Inputs", "Hazardous", "Appendix:"]


def test_the_pages_link_to_it(reviewer):
    station = stored()
    for page in (station.get_absolute_url(), station.site.get_absolute_url()):
        assert f'href="{page}exhibit.docx"' in reviewer.get(page).content.decode()


def test_the_command_writes_it_without_pango(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "weasyprint", None)
    monkeypatch.setattr("radhaz.management.commands.report.load_weasyprint", None)
    (tmp_path / "in.csv").write_bytes(sheet(USUAL, USUAL | {"name": "Dish!"}))
    call_command("report", tmp_path / "in.csv", "--out", tmp_path, "--format", "docx")
    names = sorted(path.name for path in tmp_path.glob("*.docx"))
    assert names == ["radhaz-mesa-dish.docx", "radhaz-mesa-dish_2.docx"]
    assert WordFile((tmp_path / names[1]).read_bytes()).styled("Subtitle") == ["Dish! at Mesa"]

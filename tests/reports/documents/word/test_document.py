"""The writer, on small pages whose right result can be read off them."""

import base64
import io
import re

import docx
import pytest
from django.template import Context, Template
from lxml import etree
from PIL import Image

from reports.documents.figures.drawing import Drawing
from reports.documents.word.document import render_docx
from tests.support.word import WordFile


def written(html):
    return WordFile(render_docx(html))


def equation(notation):
    source = "{% load equations %}{% equation %}" + notation + "{% endequation %}"
    return Template(source).render(Context())


def outline(element):
    """Office Math as nested names: f(num(a)den(b))."""
    name = etree.QName(element).localname
    if name == "r":
        return element[-1].text
    return "" if name.endswith("Pr") else f"{name}({''.join(map(outline, element))})"


@pytest.mark.parametrize(
    ("notation", "expected"),
    [
        ("$S_g = [$P|$A]", "sSub(e(S)sub(g))=f(num(P)den(A))"),
        ("4π$R_ff^2", "4πsSubSup(e(R)sub(ff)sup(2))"),
        ("π × 1,164.27^2", "π×sSup(e(1,164.27)sup(2))"),
        ("√[$G|4π]", "rad(deg()e(f(num(G)den(4π))))"),
        ("√(9 − ($z − $H)^2)", "rad(deg()e(9−sSup(e(d(e(z−H)))sup(2))))"),
        ("10^{−$L_rad/10} W", "sSup(e(10)sup(−sSub(e(L)sub(rad))/10)) W"),
        ("$G(α) = 2 m (7 ft)", "G(α)=2 m (7 ft)"),
        ("a) &lt; (b", "a)<(b"),
    ],
)
def test_an_equation_is_native(notation, expected):
    (formula,) = written(equation(notation)).find(".//m:oMathPara/m:oMath")
    assert outline(formula) == f"oMath({expected})"


def test_headings_take_their_styles():
    word = written("<h1>T</h1><h2>A</h2><h3>B</h3><h4>C</h4>")
    styles = ("Title", "Heading1", "Heading2", "Heading3")
    assert [word.styled(style) for style in styles] == [["T"], ["A"], ["B"], ["C"]]


def test_a_row_that_could_outgrow_a_page_may_split():
    word = written(f"<table><tr><td>a<tr><td>{'word ' * 600}</table>")
    assert [bool(word.find(".//w:cantSplit", row)) for row in word.find(".//w:tr")] == [1, 0]


def test_each_series_is_numbered_by_its_own_field():
    table = "<table><caption>t</caption><tr><td>1</table>"
    word = written(f"{table}{equation('$x')}<figure><figcaption>f</figcaption></figure>{table}")
    assert word.styled("Caption") == ["Table 1. t", "Figure 1. f", "Table 2. t"]
    assert word.styled("EquationNumber") == ["(1)"]
    series = [text.split()[:2] for text in word.find(".//w:instrText/text()")]
    assert series == [["SEQ", name] for name in ("Table", "Equation", "Figure", "Table")]


def test_a_table_repeats_its_head_and_merges_its_cells():
    content = render_docx(
        "<table><thead><tr><th rowspan=2>a<th colspan=2>b<th rowspan=2>c<tr><th>d<th>e"
        "<tbody><tr><td>1<td>2<td>3<td class=n>4</table>"
    )
    (table,) = docx.Document(io.BytesIO(content)).tables
    assert ["".join(cell.text for cell in row.cells) for row in table.rows] == [
        "abbc",
        "adec",
        "1234",
    ]
    word = WordFile(content)
    assert [bool(word.find(".//w:tblHeader", row)) for row in word.find(".//w:tr")] == [1, 1, 0]
    assert word.find(".//w:p[w:pPr/w:jc/@w:val='right']//w:t/text()") == ["4"]
    assert sum(map(int, word.find(".//w:gridCol/@w:w"))) == pytest.approx(7 * 1440, abs=4)


def test_tables_do_not_touch_and_cells_end_with_a_paragraph():
    word = written("<table><tr><td><table><tr><td></table></table><table><tr><td>b</table>")
    assert not word.find(".//w:tbl[following-sibling::*[1][self::w:tbl]]")
    assert not word.find(".//w:tc[not(*[last()][self::w:p])]")


def test_each_numbered_list_starts_again():
    word = written("<ol><li>a<li>b</ol><ul><li>c<ul><li>d</ul></ul><ol><li>e</ol>")
    a, b, c, d, e = word.find(".//w:numId/@w:val")
    assert (a == b, c == d, len({a, c, e})) == (True, True, 3)
    assert word.find(".//w:ilvl/@w:val") == ["0", "0", "0", "1", "0"]


def test_what_is_not_known_keeps_its_text():
    word = written("<aside>a <new-thing>b</new-thing><!-- no --> c<dl><dt>d<dd>e</dl>f</aside>")
    assert word.styled("BodyText") == ["a b c", "d", "e", "f"]


def test_words_that_look_alike_share_a_run():
    word = written("<p>\n The <span class=tight>keep-out</span>\n is <b> 5&nbsp;m</b> <br> x </p>")
    assert word.find(".//w:t/text()") == ["The keep-out is ", "5\u00a0m", "x"]


def test_characters_that_xml_forbids_are_left_out():
    word = written(f"<title>{'t' * 300}\x0b</title><h1 data-head='h\x01'>a\x00\x08\x0c\uffffb</h1>")
    assert word.text == "ab"


def test_a_drawing_is_a_sharp_picture_with_its_svg_and_its_description():
    drawing = Drawing("A <side> view", 110)
    drawing.text("Beam & axis", 10, 50)
    word = written(f"<figure>{drawing.svg()}</figure>" * 2)
    assert word.find(".//wp:docPr/@descr") == ["A <side> view"] * 2
    assert word.find(".//wp:docPr/@id") == ["1", "2"]
    png, svg = (word.parts[name] for name in sorted(word.parts) if "media" in name)
    picture = Image.open(io.BytesIO(png))
    assert picture.width == pytest.approx(7 * 300, abs=1)
    assert picture.convert("L").getextrema() == (0, 255)  # the text was drawn
    assert "Beam & axis" in "".join(etree.fromstring(svg).itertext())


def test_a_photograph_keeps_its_size_and_nothing_is_fetched():
    file = io.BytesIO()
    Image.new("RGB", (40, 20)).save(file, "JPEG")
    source = f"data:image/jpeg;base64,{base64.b64encode(file.getvalue()).decode()}"
    word = written(f'<img src="{source}" width=192 height=96><img src="logo.png" alt="A logo">')
    assert word.find(".//wp:extent/@*") == [str(2 * 914_400), "914400"]
    assert [part for name, part in word.parts.items() if "media" in name] == [file.getvalue()]
    assert word.text == "A logo"


def test_the_running_head_and_the_page_numbers():
    word = written("<h1 data-head=Dish data-kind=Study data-day=Today>T</h1>")
    running = {
        (re.sub(r"\d", "", name), word.text_of(word.xml(name)))
        for name in word.parts
        if re.fullmatch(r"word/(header|footer)\d.xml", name)
    }
    assert running == {
        ("word/header.xml", "DishStudy"),
        ("word/header.xml", ""),
        ("word/footer.xml", "TodayPage 1 of 1"),
    }
    assert word.find(".//w:instrText/text()", word.xml("word/footer1.xml")) == [
        " PAGE ",
        " NUMPAGES ",
    ]

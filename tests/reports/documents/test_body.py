"""Every figure in the body is the study's, and one band keeps to its length."""

import math
import re

import msgspec
import pytest

from reports.documents.exhibits import exhibit_html
from stations.sheets.reader import read_sheet
from stations.studied import StudiedStation
from tests.support import cases
from tests.support.documents import text_of

FILES = ("worked.csv", "wires.csv", "reference_studies.csv", "filings.csv")
STATIONS = [
    StudiedStation.from_record(entry.record)
    for name in FILES
    for entry in read_sheet((cases.FOLDER / name).read_bytes()).entries
]
NUMBER = r"−?\d[\d,]*(?:\.\d+)?"
# Citations, the date, and the constants of the rules.
NOT_OF_THE_STUDY = re.compile(
    r"47 CFR [\d.]+(\(\w\))*( and \(4\)| to \(6\)|, 25.115\(p\) and 25.271\(g\))?|Form 312"
    r"|[A-Z][a-z]+ \d+, \d{4}|6.minutes?|(Category|Band) \d+|Of the \d regions[^.]*"
    r"|1 mW/cm² is 10 W/m²"
)
# test_exhibit_arithmetic.py works the formulas out.
FORMULA = r"(?<=</th>)<td>(?:(?!</td>).)*[=/:(](?:(?!</td>).)*</td>"


def body_of(station):
    page = exhibit_html(station).partition('id="appendix"')[0].rpartition("<h2")[0]
    return re.sub(r"<svg.*?</svg>", "", page.partition('<div class="finding">')[2])


def rows_of(body, caption):
    table = re.search(f"<caption>{caption}.*?<tbody>(.*?)</tbody>", body)
    rows = re.findall(r"<tr>(.*?)</tr>", table[1]) if table else []
    return [[text_of(cell) for cell in re.findall(r"<t[dh]\b.*?</t[dh]>", row)] for row in rows]


def value_of(printed):
    return float(printed.replace(",", "").replace("−", "-"))


def shows(printed, value):
    """To the last digit that is printed, or the fifth."""
    digit = 10 ** -len(printed.partition(".")[2])
    return math.isclose(value_of(printed), value, rel_tol=5e-5, abs_tol=digit * 1.0001)


def numbers_in(value):
    if isinstance(value, dict | list | tuple):
        for each in value.values() if isinstance(value, dict) else value:
            yield from numbers_in(each)
    elif isinstance(value, int | float) and not isinstance(value, bool):
        yield value


@pytest.fixture(scope="module", params=STATIONS, ids=lambda each: each.values["site"])
def station(request):
    return request.param


def test_the_distances_are_the_studys_and_never_shorter(station):
    result, roof = station.result, station.result.roof_keep_out_m or {}
    expected = [*(roof[tier] for tier in ("uncontrolled", "controlled") if roof)]
    expected += [result.keep_out_m["uncontrolled"], result.keep_out_m["controlled"]]
    expected += [result.warning_distance_m] if result.warning_distance_m else []
    expected += [result.safe_distance_m["uncontrolled"], result.safe_distance_m["controlled"]]
    rows = rows_of(body_of(station), "Distances to keep")
    assert bool(rows) == result.exceeds["uncontrolled"]
    for (label, printed, _), meters in zip(rows, expected, strict=bool(rows)):
        zero = "any" if label.endswith("safe distance") else "none"
        shown = 0 if printed == zero else value_of(printed.split()[0])
        assert meters - 1e-9 <= shown < meters + 0.01


def test_each_region_has_the_studys_density_and_both_its_verdicts(station):
    result = station.result
    rows = rows_of(body_of(station), "Maximum power density")
    if result.feed_presumed:
        assert rows.pop(0)[2:] == ["presumed", "Potential hazard", "Potential hazard"]
    for (_, _, density, *verdicts), region in zip(rows, result.regions.values(), strict=True):
        assert shows(re.search(NUMBER, density)[0], region.entered.density_mw_cm2)
        over = [verdict.startswith("Potential hazard") for verdict in verdicts]
        assert over == [region.exceeds["uncontrolled"], region.exceeds["controlled"]]
        assert over == ["margin −" in verdict for verdict in verdicts]


def test_no_other_figure_is_in_the_body(station):
    result, text = station.result, text_of(re.sub(FORMULA, "", body_of(station)))
    stored = numbers_in([msgspec.to_builtins(result), station.values, station.record.bands])
    derived = [result.mounting.rim_above_base_m, result.mounting.center_above_base_m]
    for band in result.bands:
        derived += [band.gain_dbi, band.eirp_dbw, band.off_axis_gain, band.transition_end_mw_cm2]
        derived += [10 * math.log10(band.off_axis_gain or 1), *band.beam.limit_mw_cm2.values()]
    shares = numbers_in([region.entered.share_of_limit for region in result.regions.values()])
    # In feet and inches, in W/m², as a percentage, and as the percentage that remains.
    units = (1, 1 / 0.3048, 1 / 0.0254, 10, 100)
    known = {each * unit for each in filter(None, (*stored, *derived)) for unit in units}
    known |= {0, *(100 - 100 * share for share in shares)}
    for name in ("survey", "uncontrolled_notes", "controlled_notes"):
        text = text.replace(station.values[name] or "\0", "")
    printed = re.findall(NUMBER, NOT_OF_THE_STUDY.sub(" ", text))
    assert len(printed) > 10
    assert [each for each in printed if not any(shows(each.rstrip(","), k) for k in known)] == []


def test_one_band_has_at_most_1800_words(station):
    running_heads_and_labels = 80
    words = len(text_of(exhibit_html(station).partition("<body>")[2]).split())
    assert words + running_heads_and_labels <= 1800 * len(station.result.bands)

"""The calculation against filed studies, and against stations worked apart from this code."""

import json

import pytest

from tests.support import cases

WORKED = json.loads((cases.FOLDER / "worked.json").read_text())
WIRES = json.loads((cases.FOLDER / "wires.json").read_text())
SITES = json.loads((cases.FOLDER / "sites.json").read_text())


@pytest.fixture(scope="module")
def reference():
    stations = cases.as_json("calc", cases.FOLDER / "reference_studies.csv")["stations"]
    return {station["site"]: station for station in stations}


@pytest.fixture(scope="module")
def worked():
    stations = cases.as_json("calc", cases.FOLDER / "worked.csv")["stations"]
    return {station["site"]: station for station in stations}


@pytest.mark.parametrize(
    ("study", "quantity", "printed"),
    [
        (row["site"], column.removeprefix("filed_"), text)
        for row in cases.rows("reference_studies.csv")
        for column, text in row.items()
        if column.startswith("filed_") and text
    ],
)
def test_filed_value_is_reproduced_or_corrected(reference, study, quantity, printed):
    band = reference[study]["bands"][0]
    figures = band | {f"{name}_mw_cm2": value for name, value in band["density_mw_cm2"].items()}
    figures |= {f"safe_distance_{tier}_m": m for tier, m in band["safe_distance_m"].items()}
    if study == "Study D":  # it reports the transition at its far end
        figures["transition_mw_cm2"] = band["transition_end_mw_cm2"]
    right, _ = cases.WRONG.get((study, quantity), (printed, None))
    assert cases.matches(right, figures[quantity])


def test_clearances_of_studies_c_and_d(reference):
    c = {row["elevation_deg"]: row["distance_m"] for row in reference["Study C"]["clearance"]}
    assert [round(c[angle], 1) for angle in (5, 10, 20, 30, 40)] == [36.4, 18.2, 9.1, 6.1, 4.6]
    assert cases.matches("100.3", reference["Study D"]["clearance"][0]["distance_m"] / 0.3048)


def assert_close(found, expected, path, rel=1e-5):
    if isinstance(expected, dict):
        assert found.keys() == expected.keys(), path
        for key in expected:
            by_search = "keep_out" in key or key in (
                "public_share_of_limit",
                "warning_distance_m",
                "diffraction_distance_m",
            )
            assert_close(found[key], expected[key], f"{path}.{key}", 5e-3 if by_search else rel)
    elif isinstance(expected, list):
        for index, pair in enumerate(zip(found, expected, strict=True)):
            assert_close(*pair, f"{path}[{index}]", rel)
    elif expected is None or isinstance(expected, str | bool):
        assert found == expected, path
    else:
        assert found == pytest.approx(expected, rel=rel), path


@pytest.mark.parametrize("site", WORKED)
def test_worked_station(worked, site):
    expected = dict(WORKED[site])
    codes = [finding["code"] for finding in expected.pop("findings")]
    assert sorted(finding["code"] for finding in worked[site]["findings"]) == sorted(codes)
    assert_close({key: worked[site][key] for key in expected}, expected, site)


def test_worked_antennas_without_an_aperture():
    stations = cases.as_json("calc", cases.FOLDER / "wires.csv")["stations"]
    assert [station["site"] for station in stations] == list(WIRES)
    for found, expected in zip(stations, WIRES.values(), strict=True):
        found["bands"] = [{key: b[key] for key in expected["bands"][0]} for b in found["bands"]]
        codes = sorted(finding["code"] for finding in found["findings"])
        found["findings"] = [{"code": code} for code in codes]
        assert_close({key: found[key] for key in expected}, expected, found["site"])


@pytest.fixture(scope="module")
def sites():
    return cases.sites_with_standings("sites.csv")


@pytest.mark.parametrize("site", SITES)
def test_worked_site(sites, site):
    assert_close({key: sites[site][key] for key in SITES[site]}, SITES[site], site)

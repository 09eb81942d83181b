"""The calculation against filed studies, and against stations worked apart from this code."""

import json

import pytest

from tests.support import cases

WORKED = json.loads((cases.FOLDER / "worked.json").read_text())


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


def assert_close(found, expected, path):
    if isinstance(expected, dict):
        assert found.keys() == expected.keys(), path
        for key in expected:
            assert_close(found[key], expected[key], f"{path}.{key}")
    elif isinstance(expected, list):
        for index, pair in enumerate(zip(found, expected, strict=True)):
            assert_close(*pair, f"{path}[{index}]")
    else:
        assert found == pytest.approx(expected, rel=1e-5), path


@pytest.mark.parametrize("site", WORKED)
def test_worked_station(worked, site):
    expected = dict(WORKED[site])
    codes = [finding["code"] for finding in expected.pop("findings")]
    assert sorted(finding["code"] for finding in worked[site]["findings"]) == sorted(codes)
    assert_close({key: worked[site][key] for key in expected}, expected, site)

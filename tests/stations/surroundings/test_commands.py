import json

import numpy as np
import pytest
from django.core.management import CommandError

from tests.support import cases, ground
from tests.support.ground import CORNERS, block, buildings_file, terrain_file

BOX = (100, -5, 110, 5)


@pytest.fixture
def arguments(tmp_path):
    row = (
        {"site": "S", "name": "A", "measures": " ".join(ground.MEASURES)}
        | ground.DISH
        | ground.BAND
    )
    (sheet := tmp_path / "a.csv").write_text(f"{','.join(row)}\n{','.join(map(str, row.values()))}")
    (town := tmp_path / "town.json").write_bytes(buildings_file(block(BOX, height=4), *CORNERS))
    tiles = (
        terrain_file(
            tmp_path / f"{n}.tif", lambda east, north: 1400 + 0.03 * np.minimum(east, 50), box=box
        )
        for n, box in enumerate([(-300, -300, 20, 300), (20, -300, 300, 300)])
    )
    return [sheet, "--buildings", town, *(each for path in tiles for each in ("--terrain", path))]


def test_the_command_gives_the_sites_surroundings(arguments):
    found = json.loads(cases.command("calc", *arguments, "--json")[0])
    (site,), (station,) = found["sites"], found["stations"]
    assert site["surroundings"] == {
        "covers": True,
        "terrain_keep_out_m": pytest.approx(ground.ramp_keep_out_m(0.03), rel=0.004),
        "buildings_over": 0,
        "highest_building_share_of_limit": pytest.approx(0.02004, rel=1e-3),
    }
    assert (
        site["conditions"]
        == station["conditions"]
        == ["keep_out", "surroundings", "worker_keep_out"]
    )
    assert station["keep_out_m"]["uncontrolled"] == pytest.approx(ground.ramp_keep_out_m(0))
    assert cases.as_json("calc", arguments[0])["sites"][0]["surroundings"] is None
    # The condition's keep-out reaches as far as the ramp is over the limit, 38.43 m.
    assert "outside the keep-out of 38." in cases.command("calc", *arguments)[0]


def test_the_command_on_nad27_and_without_coordinates(arguments):
    header, row = arguments[0].read_text().split("\n")
    arguments[0].write_text(f"{header},datum\n{row},NAD27")
    (station,) = json.loads(cases.command("calc", *arguments, "--json")[0])["stations"]
    assert (station["standing"], station["findings"][0]["code"]) == ("incomplete", "datum_mismatch")
    arguments[0].write_text(f"{header}\n{row.replace('39.5,-119.8', ',')}")
    with pytest.raises(CommandError, match="S: Terrain and buildings need the site’s coordinates"):
        cases.command("calc", *arguments)

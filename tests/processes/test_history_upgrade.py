"""Histories in the form of release 1.1.0, where a site is known only by its name."""

import json

import pytest

# Each save gives stations a site's name and its city. The last state is what the tables hold.
FILL = """
from django.db import connection
from django.db.migrations.executor import MigrationExecutor
from stations.inputs.records import Record
released = [("stations", "0011_column_choice"), ("reports", "0005_selection")]
old = MigrationExecutor(connection).migrate(released).apps.get_model
sites, stations, saves = %r
for name, city in sites:
    old("stations.Site").objects.create(name=name, city=city)
for pk, site in stations.items():
    old("stations.Station").objects.create(pk=pk, site_id=site, name=pk)
for by, changes in saves:
    for pk, (site, city) in changes.items():
        inputs = Record.of({"site": site, "city": city, "name": str(pk)}).as_json()
        old("stations.Change").objects.create(station_id=pk, by=by, source="form", inputs=inputs)
print()
"""
EDITORS = """
import json
events = Event.objects.filter(station_id=None).order_by("pk").values_list("site_id", "by")
print(json.dumps(list(events)))
"""
RENO, OLD, ELKO = ("Reno", "b"), ("Old", "b"), ("Elko", "c")
CASES = {
    "a name is used again": (
        [OLD, ("Reno", "")],
        {1: 1, 2: 2},
        [
            *(("ed", {1: ("Reno", "a")}), ("ann", {1: RENO}), ("bob", {1: OLD})),
            ("cy", {2: ("Reno", "")}),
        ],
        [[1, "ed"], [1, "ann"], [1, "bob"], [2, "cy"]],
    ),
    "the only station moves": (
        [RENO, ELKO],
        {1: 2},
        [("ed", {1: RENO}), ("bob", {1: ELKO})],
        [[1, "ed"], [2, "bob"]],
    ),
    "a station comes back": (
        [RENO],
        {1: 1},
        [("ed", {1: ("Reno", "a")}), ("ann", {1: RENO}), ("bob", {1: OLD}), ("cy", {1: RENO})],
        [[1, "ed"], [1, "ann"], [-2, "bob"]],
    ),
    "two sites exchange names": (
        [("Elko", "b"), ("Reno", "c")],
        {1: 1, 2: 1, 3: 2},
        [
            *(("ed", {1: RENO, 2: RENO}), ("cy", {3: ELKO})),
            ("ann", {1: ("Elko", "b"), 2: ("Elko", "b"), 3: ("Reno", "c")}),
        ],
        [[1, "ed"], [2, "cy"], [1, "ann"], [2, "ann"]],
    ),
}


@pytest.mark.parametrize("case", CASES)
def test_each_change_of_a_site_goes_to_that_site(deployment, case):
    *history, expected = CASES[case]
    deployment.python(FILL % (history,))
    deployment.run("migrate")
    assert json.loads(deployment.python(EDITORS)) == expected

"""Release 1.1.0 judged each station alone, and let a survey settle the beam itself."""

import csv
import json

import pytest

from tests.processes.test_upgrade import PAGES, PANELS
from tests.support.released import FOLDER, install_database

NAME = "1.1.0-verdicts"
FOUND = """
import json
from reports.review.cautions import cautions_of
revisions = Revision.objects.for_cautions()
found = cautions_of(revisions)
print(json.dumps({
    "standings": dict(Station.objects.values_list("name", "study__standing")),
    "noted": sorted(MethodChange.objects.values_list("station__name", flat=True)),
    "cautions": {each.title: found[each.pk].codes for each in revisions},
    "authors": sorted(set(Event.objects.values_list("by", flat=True))),
    "surveys": list(Site.objects.exclude(survey="").values_list("survey", "survey_lapsed")),
    "dates": [str(each.study_date) for each in Station.objects.exclude(study_date=None)],
}))
"""


@pytest.mark.parametrize("way", ["database", "backup"])
def test_the_new_method_says_what_it_did_and_edits_nothing(deployment, way):
    if way == "database":
        install_database(deployment, NAME)
        deployment.run("migrate")
    else:
        deployment.run("restore", FOLDER / f"{NAME}.radhaz")
    assert json.loads(deployment.python(FOUND)) == {
        "standings": dict.fromkeys(["Surveyed", *PANELS], "over_limit")
        | dict.fromkeys(["Truck", "North", "South", "East", "West"], "complies")
        | {"Mapped": "incomplete"},
        "noted": ["Mapped", *PANELS, "Surveyed"],
        "cautions": {
            "Surveyed at Beam": ["draft", "method_changed"],
            "Truck at Words": [],
            "Panel 1 at Panels": ["draft"],
            "North at Quiet": [],
            "Quiet": [],
            "East at Busy": ["site_changed"],
        },
        "authors": ["engineer", "reviewer", "setup"],
        "surveys": [["Report 09-12", False], ["see attached", False]],
        "dates": ["2019-05-01"],
    }
    surveyed, panel = json.loads(
        deployment.python(PAGES % ["/stations/1/", "/stations/3/"])
    ).values()
    assert "The method made these changes, not an edit" in surveyed
    assert "Its survey, “Report 09-12”, is kept" in surveyed
    assert "The public at 8.05 m (26.4 ft) or more" in surveyed  # 1.2/sin 10° + 0.2/tan 10°
    assert "that now makes this station a draft too" in panel


def test_an_export_of_that_release_imports_unchanged_and_no_column_moves(deployment):
    deployment.run("restore", FOLDER / f"{NAME}.radhaz")
    export = FOLDER / f"{NAME}.csv"
    assert "0 added, 0 changed, 11 unchanged" in deployment.run("import_stations", export).stdout
    deployment.run("export_stations", "new.csv")
    old, new = (
        next(csv.reader(path.read_text("utf-8-sig").splitlines()))
        for path in (export, deployment.folder / "new.csv")
    )
    assert new[: len(old)] == old

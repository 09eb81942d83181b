"""veraPDF's verdict on a sample of each kind of document. `.ci/run` installs it."""

import shutil
import subprocess
from datetime import date
from pathlib import Path

import pytest

from reports.documents.exhibits import exhibit_pdf, signs_pdf
from reports.documents.statement import statement_pdf
from reports.firm.pictures import FIGURE, SEAL, SIGNATURE, Picture, clean_picture
from reports.firm.presentation import Block, Figure, Head, Presentation, Signature
from stations.studied import sites_of
from tests.support.sites import truck_site
from tests.support.stations import ARC, NEVADA, YAGI, studied
from tests.support.uploads import picture

pytestmark = pytest.mark.skipif(not shutil.which("verapdf"), reason="veraPDF is not on the path")
SAMPLE = Path(__file__).parents[2] / "docs" / "sample-exhibit.pdf"


def a_firms_own():
    data = clean_picture(picture(), FIGURE).data
    signed = Picture.within(SIGNATURE, data), Picture.within(SEAL, data)
    return Presentation(
        content={"introduction": "One.\n\nTwo.", "site_description": "Flat.", "closing": "End."},
        letterhead=Head("Firm", ["Street"], data, names_product=True),
        preparer=Block(1, "The Preparer", ["Engineer"], "123", "NV"),
        figures=(Figure("The gate", Picture.within(FIGURE, data)),),
        revision=1,
        signature=Signature(date(2026, 8, 18), False, *signed),
    )


@pytest.fixture(scope="module")
def samples(tmp_path_factory):
    dish = studied(**NEVADA, **ARC, contact="Desk")
    bands = [{}, {"frequency_mhz": 6175, "gain_dbi": 42}]
    unlike = [studied(name=name, model=name, bands=bands) for name in "ABCD"]
    site = sites_of([*unlike, studied(**YAGI, roof_height_m=5)])[0]
    made = {
        "sample": SAMPLE.read_bytes(),
        "signed": exhibit_pdf(dish, a_firms_own()),
        "draft": exhibit_pdf(studied(installation="vessel", measures="", bands=bands)),
        "yagi": exhibit_pdf(studied(**YAGI)),
        "site": exhibit_pdf(site),
        "places": exhibit_pdf(truck_site()),
        "statement": statement_pdf(dish),
        "statement of a site": statement_pdf(site),
        "signs": signs_pdf(dish),
    }
    folder = tmp_path_factory.mktemp("samples")
    for name, pdf in made.items():
        (folder / f"{name}.pdf").write_bytes(pdf)
    return sorted(folder.iterdir())


@pytest.mark.parametrize("flavor", ["2a", "ua1"])
def test_each_sample_conforms(samples, flavor):
    command = ["verapdf", "--flavour", flavor, "--format", "text", "--verbose", *samples]
    report = subprocess.run(command, capture_output=True, text=True, check=False).stdout
    assert sorted(report.splitlines()) == [f"PASS {each} {flavor}" for each in samples]

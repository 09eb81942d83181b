import io
import json
import re

import pytest
from django.core.management import CommandError, call_command

from tests.support import cases
from tests.support.old_exhibits import (
    KU,
    as_pdf,
    study,
)


def test_the_command_gives_the_inputs_and_the_audit(tmp_path):
    # The gain's 49 dB, taken as the ratio 49, gives 0.0012 mW/cm² for 1.873.
    (path := tmp_path / "old.pdf").write_bytes(
        as_pdf(study("table", KU | {"far_field_mw_cm2": "0.0012"}))
    )
    (found,) = json.loads(cases.command("audit", path, "--json")[0])["stations"]
    assert found["inputs"] == pytest.approx(dict(list(KU.items())[:6]))
    far = found["values"]["far_field_mw_cm2"]
    assert (far["causes"], far["changes_verdict"]) == (["gain_db_as_ratio"], True)
    assert re.search(r"read +Gain: 49.0 dBi, in line \d+", cases.command("audit", path)[0])


def test_the_command_says_what_keeps_it_from_auditing(tmp_path):
    (path := tmp_path / "old.txt").write_text(re.sub(r"Tx frequency.*", "", study()))
    out, said = cases.command("audit", path)
    assert "Not audited" in out
    assert "is not audited. Frequency: Enter the frequency" in said


def test_a_text_file_that_is_a_sheet_is_read_as_one(tmp_path):
    (path := tmp_path / "old.txt").write_bytes((cases.FOLDER / "filings.csv").read_bytes())
    found = cases.as_json("audit", path)["stations"]
    assert (len(found), "inputs" in found[0]) == (7, False)
    path.write_text("Dear Commission, we enclose our fee of $100.")
    with pytest.raises(CommandError, match="not seem to be a radiation hazard study"):
        cases.command("audit", path)


@pytest.mark.parametrize("name", ["old.csv", "old.txt"])
def test_a_faulty_sheet_keeps_its_own_error(tmp_path, name):
    (path := tmp_path / name).write_text('site,name,filed_far_field_mw_cm2\n"Reno,A,1\n')
    with pytest.raises(CommandError):
        call_command("audit", path, stderr=(said := io.StringIO()))
    assert "quoted cell is not closed" in said.getvalue()

"""Survey texts as engineers write them."""

import pytest

from stations.exposure.antenna.surveys import has_survey

PLACEHOLDERS = (
    "Survey: none|Survey N/A|T.B.D.|xxx|Placeholder|Waived|Exempt|Unavailable|Missing|Incomplete"
    "|Site not surveyed|Has not been surveyed|Haven't measured|Hasn’t been done|Calculated only"
    "|By calculation"
)
PROMISES = (
    "Survey needed|Survey required|Needs a survey|Recommended|Survey ordered|Requested from vendor"
    "|We plan on measuring|Planning a survey|Applicant commits to a survey|Survey outstanding"
    "|Licensee undertakes to make measurements|Survey booked for 3 March|Deferred|In process"
    "|Postponed to spring|Within 30 days of grant|Post-construction|Pre-operation survey 2027"
    "|After installation, report in 30 days|Report after commissioning in 2027|On delivery"
    "|We are measuring next Tuesday|Survey is to occur in May|Levels will be shown to be low"
)
REFERENCES = (
    "Levels found to be below the limit, report 26-114",
    "Survey of 4 May 2026, levels lower than expected",
    "Survey of 4 March 2026, due south of the antenna",
    "Narda NBM-550, cal due 2027-01, survey of 2026-03-04",
    "Readings taken during commissioning, 4 March 2026",
    "Post-installation RF survey report 26-114",
    "Report RF-12, after installation",
    "Report No. 12, required by the license",
    "Measured within 30 days of installation, on 2026-03-04",
    "Survey 2026-03-04, no readings over 5% of the limit",
    "Survey of 2026-03-04: limit not exceeded",
    "Report LL-2026-4",
)


@pytest.mark.parametrize("text", f"{PLACEHOLDERS}|{PROMISES}".split("|"))
def test_text_that_tells_of_no_measurement_is_no_survey(text):
    assert not has_survey(text)


@pytest.mark.parametrize("text", REFERENCES)
def test_a_reference_is_a_survey_whatever_else_it_says(text):
    assert has_survey(text)

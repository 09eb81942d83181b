"""Links from the screens into the manual. test_routes.py follows those of every screen."""

import re
from pathlib import Path

from django.urls import get_resolver

from radhaz.manual.topics import TOPICS, topic_url
from reports.documents.derivations.conditions import _ORDER as CONDITIONS
from reports.review import revisions
from stations.exposure.station import findings
from tests.support.manual import broken, help_links
from tests.support.stations import form_data, stored

# A usual dish with nothing but its size, band and measures.
OF_THE_DISH = {
    "/help/findings/#diffraction_farther",
    *(f"/help/verdict/#{code}" for code in ("keep_out", "worker_keep_out", "clear_beam")),
}


def test_every_topic_is_of_a_route_and_in_the_manual():
    assert set(TOPICS) <= set(get_resolver().reverse_dict)
    assert broken(map(topic_url, TOPICS.values())) == []


def test_every_finding_and_condition_has_its_paragraph():
    source = Path(findings.__file__).read_text("utf-8")
    codes = set(re.findall(r'(?:Finding|yield )\(\s*"(\w+)"', source))
    assert len(codes) == 24
    assert broken(f"/help/findings/#{code}" for code in codes) == []
    assert broken(f"/help/verdict/#{code}" for code in CONDITIONS) == []


def test_every_section_of_the_form_links_to_its_paragraph(engineer):
    html = engineer.get("/stations/new/").text
    legends = re.findall("<legend>.*?</legend>", html, re.DOTALL)
    folded = re.findall("</summary>.*?</details>", html, re.DOTALL)
    sections = [*legends, *(each for each in folded if "data-box" in each)]
    assert [len(help_links(each)) for each in sections] == [1] * 15
    assert broken(help_links(html)) == []


def test_findings_and_conditions_link_wherever_they_are_shown(engineer, renders):
    station = stored()
    issued = revisions.issue(owner=station, fingerprint=station.record().fingerprint, by="x")
    live = engineer.post("/stations/new/live/", form_data(site="Other"))
    for page in (live, *(engineer.get(each.get_absolute_url()) for each in (station, issued))):
        assert set(help_links(page.text)) >= OF_THE_DISH
    for path in ("/stations/", "/sites/", station.site.get_absolute_url()):
        assert "/help/verdict/#clear_beam" in help_links(engineer.get(path).text), path


def test_the_exhibit_itself_has_no_link_to_the_manual(engineer, renders):
    station = stored()
    for path in (station.get_absolute_url(), station.site.get_absolute_url()):
        engineer.get(f"{path}exhibit.pdf")
    assert [help_links(html) for html in renders] == [[], []]

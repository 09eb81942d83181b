import re

import pytest
from django.conf import settings

from tests.support.documents import text_of
from tests.support.manual import broken, help_links

FOR_DEVELOPERS = {"architecture", "performance"}
NAMES = {path.stem for path in settings.MANUAL_FOLDER.glob("*.md")} - FOR_DEVELOPERS - {"index"}


def test_the_contents_list_every_page_but_the_developers(client):
    contents = re.search('aria-label="Contents">.*?</nav>', client.get("/help/").text, re.DOTALL)[0]
    assert sorted(help_links(contents)) == sorted(f"/help/{name}/" for name in NAMES)
    for name in (*FOR_DEVELOPERS, "nowhere", "make_pictures"):
        assert client.get(f"/help/{name}/").status_code == 404


@pytest.mark.parametrize("name", sorted(NAMES))
def test_a_page_is_its_markdown_and_all_that_it_links_to_is_served(client, name):
    html = client.get(f"/help/{name}/").text
    source = (settings.MANUAL_FOLDER / f"{name}.md").read_text("utf-8")
    assert f">{source.splitlines()[0].removeprefix('# ')}</h1>" in html
    ids = re.findall(r' id="([^"]+)"', html)
    assert len(ids) == len(set(ids))

    article = re.search("<article>.*</article>", html, re.DOTALL)[0]
    targets = re.findall(r'(?:href|src)="([^"]+)"', article)
    assert len(targets) == source.count("](")
    files = [each for each in targets if each.startswith("/static/")]
    assert [client.get(each).status_code for each in files] == [200] * len(files)
    links = [f"/help/{name}/" * each.startswith("#") + each for each in {*targets} - {*files}]
    assert broken(links) == []


def test_a_sample_is_offered_as_a_download(client):
    assert 'samples/old-exhibit.txt" download' in client.get("/help/renewal/").text


def test_angle_brackets_in_a_page_stay_text(client):
    assert "/stations/<id>/" in text_of(client.get("/help/commands/").text)


def hits(client, query):
    return re.findall(r'class="hit"><a href="([^"]+)"', client.get("/help/", {"q": query}).text)


@pytest.mark.parametrize(
    ("query", "first"),
    [
        ("feed_unknown", "/help/findings/#feed_unknown"),
        ("RADHAZ_TILE_URL", "/help/deployment/#RADHAZ_TILE_URL"),
        ("withdrawing approvals", "/help/review/#withdraw-an-approval"),
        ("How do I sign the exhibit?", "/help/exhibits/#sign-an-exhibit"),
        ("roof keep-out", "/help/verdict/#roof_keep_out"),
        ("forgot passw", "/help/accounts/#passwords"),
        ("healthz zeppelin", "/help/deployment/#health"),
    ],
)
def test_a_search_leads_to_the_passage(client, query, first):
    found = hits(client, query)
    assert found[0] == first
    assert broken(found) == []


def test_a_search_marks_its_words(client):
    assert "<mark>PgBouncer</mark> works" in client.get("/help/", {"q": "pgbouncer"}).text


@pytest.mark.parametrize("query", ["zeppelin", '"', "*", "_", "\x00", "NEAR(zz", "<zz>" * 2000])
def test_any_query_is_only_text(client, query):
    response = client.get("/help/", {"q": query})
    assert response.status_code == 200
    assert "<zz>" not in response.text
    assert ("Nothing was found" in response.text) == (query != "NEAR(zz")

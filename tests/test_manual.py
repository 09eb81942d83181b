import re
from pathlib import Path

ROOT = Path(__file__).parent.parent
README = ROOT / "README.md"
PAGES = sorted((ROOT / "docs").glob("*.md"))


def anchors(page):
    """As GitHub makes them from the headings."""
    headings = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings}


def links(page):
    text = page.read_text(encoding="utf-8")
    for path, anchor in re.findall(r'(?:\]\(|src="|href=")(?!http)([^)"#]*)#?([^)"]*)', text):
        yield page.parent / path if path else page, anchor


def test_every_link_leads_somewhere():
    broken = [
        (page.name, target.name, anchor)
        for page in (README, *PAGES)
        for target, anchor in links(page)
        if not target.exists() or (anchor and anchor not in anchors(target))
    ]
    assert broken == []


def test_the_readme_lists_every_page():
    assert {target for target, _ in links(README)} >= set(PAGES)


def test_the_manual_keeps_to_its_length():
    assert sum(len(page.read_text("utf-8").split()) for page in (README, *PAGES)) <= 21_000


def test_compose_passes_on_every_setting_of_the_manual():
    settings = set(re.findall(r"RADHAZ_[A-Z_]+", (ROOT / "docs/deployment.md").read_text("utf-8")))
    passed = re.findall(r"(\w+):(?: \$\{\1:-|  #)", (ROOT / "docker-compose.yml").read_text())
    assert settings - set(passed) == {"RADHAZ_DATA_DIR"}  # the image sets it

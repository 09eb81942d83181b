import hashlib

from tests.support.deployment import Deployment, Visitor
from tests.support.documents import pdf_pages
from tests.support.stations import USUAL, sheet
from tests.support.uploads import document, picture

SET_UP = f"""
engineer = User.objects.get(username="engineer")
block = Preparer.objects.create(
    user=engineer, name="The Signer", signing="conformed", seal={picture("red")!r}
)
Letterhead.objects.create(name="Acme Engineering", is_default=True, logo={picture()!r})
content = Content.objects.create(site=Site.objects.get(), preparer=block)
for pages, data in enumerate([{picture("green")!r}, {document()!r}]):
    content.enclosures.create(
        position=pages, caption="Ours", pages=pages, size=len(data), sha256=str(pages), data=data
    )
from stations.studied import subject_of
print(subject_of(Site.objects.get()).fingerprint)
"""
FILES = """
import hashlib
files = Letterhead.objects.get().logo, Preparer.objects.get().seal
files += tuple(Enclosure.objects.values_list("data", flat=True))
print(hashlib.sha256(b"".join(files)).hexdigest())
"""


def test_a_backup_holds_the_files_and_a_large_site_is_signed_with_them(deployment, tmp_path):
    deployment.add_accounts()
    quiet = USUAL | {"power_w": "0.1"}
    deployment.load(sheet(*(quiet | {"name": f"Dish {number}"} for number in range(5))))
    fingerprint = deployment.python(SET_UP)
    deployment.run("backup", backup := tmp_path / "firm.radhaz")

    with Deployment(tmp_path / "restored") as restored:
        restored.run("restore", backup)
        files = picture() + picture("red") + picture("green") + document()
        assert restored.python(FILES) == hashlib.sha256(files).hexdigest()
        engineer = Visitor(restored.serve().url)
        engineer.post("/sites/1/issue/", {"fingerprint": fingerprint})
        pages = pdf_pages(engineer.get("/revisions/1.pdf"))
    assert all("Revision 1" in page for page in pages)
    for words in ("Acme Engineering", "Figure 3. Ours", "/s/ The Signer", "Attachment A, page 1"):
        assert words in " ".join(pages)

"""What the three forms with files have in common."""

import io
import re

import pytest
from django.contrib.auth.models import User
from PIL import Image

from reports.firm.editing import revoke_signature
from reports.firm.models import Enclosure, Letterhead, Preparer
from stations.models import Upload
from tests.support.firm import content_url, opened, save, submit
from tests.support.uploads import document, picture, upload

NEW_LETTERHEAD, BLOCK = "/letterheads/new/", "/accounts/preparer/"


@pytest.fixture(params=["file", "logo", "signature", "seal"])
def box(request):
    return request.param


@pytest.fixture
def url(box, station):
    return {"file": content_url(station), "logo": NEW_LETTERHEAD}.get(box, BLOCK)


def test_a_white_picture_is_saved_with_a_warning_and_a_preview(admin, url, box):
    files = {box: upload(picture("white"))}
    page = admin.get(submit(admin, url, name="Acme", caption="Gate", **files).url).text
    assert "will not show on paper" in page
    assert '<img class="stored"' in page


def offered(response):
    """The check boxes for kept files, as a browser would post them."""
    return dict(re.findall(r'name="(kept_\w+)" value="(\w+)"[^>]* checked', response.text))


def fail(client, url, **changes):
    """Posts the form without its name or caption."""
    response = submit(client, url, name="", **changes)
    assert response.context["form"].errors
    return response


def stored_color(box):
    model = {"file": Enclosure, "logo": Letterhead}.get(box, Preparer)
    data = getattr(model.objects.get(), "data" if box == "file" else box)
    return Image.open(io.BytesIO(data)).getpixel((0, 0))


def test_a_file_outlasts_failed_saves(admin, url, box):
    first = fail(admin, url, **{box: upload(picture("red"), "<red>.png")})
    second = fail(admin, url, **offered(first))
    assert "Use “&lt;red&gt;.png”" in second.text
    assert Upload.objects.count() == 1
    save(admin, url, name="Acme", caption="Gate", **offered(second))
    assert (stored_color(box), Upload.objects.count()) == ((255, 0, 0), 0)


def test_a_new_file_replaces_the_kept_one(admin, url, box):
    kept = offered(fail(admin, url, **{box: upload(picture("red"))}))
    save(admin, url, name="Acme", caption="Gate", **kept, **{box: upload(picture("blue"))})
    assert (stored_color(box), Upload.objects.count()) == ((0, 0, 255), 0)


def test_a_kept_file_can_be_declined(admin):
    fail(admin, NEW_LETTERHEAD, logo=upload(picture()))
    save(admin, NEW_LETTERHEAD, name="Acme")
    assert (bytes(Letterhead.objects.get().logo), Upload.objects.count()) == (b"", 0)


def test_a_good_file_is_kept_beside_a_bad_one(engineer):
    files = {"signature": upload(picture()), "seal": upload(b"MZ")}
    assert list(offered(submit(engineer, BLOCK, name="Al", **files))) == ["kept_signature"]


def test_an_attachment_and_its_warning_outlast_a_conflict_and_a_fill(engineer, admin, station):
    url = content_url(station)
    mine = opened(engineer, url)
    save(admin, url, introduction="Theirs.")
    data = document(2, lambda writer: writer.add_attachment("pattern.csv", b"0,0"))
    crossed = submit(engineer, url, mine, file=upload(data), caption="Sheet")
    assert crossed.status_code == 409
    filled = submit(engineer, url, caption="Sheet", fill="", **offered(crossed))
    save(engineer, url, caption="Sheet", **offered(filled))
    assert Enclosure.objects.get().pages == 2
    assert "are left out" in engineer.get(url).text


def test_a_kept_file_serves_only_its_own_account_and_box(engineer, admin):
    kept = offered(fail(engineer, BLOCK, signature=upload(picture())))
    assert "no longer kept" in submit(admin, BLOCK, name="Al", **kept).text
    as_seal = submit(engineer, BLOCK, name="Al", kept_seal=kept["kept_signature"])
    assert "no longer kept" in as_seal.text
    assert not Preparer.objects.exists()


def test_a_kept_signature_is_revoked_with_the_stored_one(engineer):
    kept = offered(fail(engineer, BLOCK, signature=upload(picture())))
    revoke_signature(User.objects.get(username="engineer"))
    assert "no longer kept" in submit(engineer, BLOCK, name="Al", **kept).text


def test_an_account_keeps_its_four_latest_files_and_its_sheets(admin):
    Upload.objects.create(user=User.objects.get(username="admin"), name="sheet.csv", content=b"")
    for number in range(6):
        url = Letterhead.objects.create(name="Acme").get_absolute_url()
        fail(admin, url, logo=upload(picture(), f"{number}.png"))
    names = sorted(Upload.objects.values_list("name", flat=True))
    assert names == ["2.png", "3.png", "4.png", "5.png", "sheet.csv"]

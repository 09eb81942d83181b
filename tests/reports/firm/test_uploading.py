"""What the three forms with files have in common."""

import pytest

from tests.support.firm import content_url, submit
from tests.support.uploads import picture, upload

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

import base64

import pytest
from django.contrib.auth.models import User

from reports.firm.models import Preparer
from reports.review import revisions
from reports.review.models import Revision
from tests.support.documents import text_of
from tests.support.firm import content_url, exhibit_of, issue, save, submit
from tests.support.stations import stored
from tests.support.uploads import picture, upload

pytestmark = pytest.mark.usefixtures("renders")

BLOCK = "/accounts/preparer/"


@pytest.fixture
def block(engineer, station):
    pictures = {"signature": upload(picture("blue")), "seal": upload(picture("red"))}
    licensed = {"license_number": "012345", "license_state": "NV"}
    save(engineer, BLOCK, name="The Signer", signing="image", **pictures, **licensed)
    block = Preparer.objects.get()
    for owner in (station, station.site):
        save(engineer, content_url(owner), preparer=block.pk)
    return block


def marks(block, document):
    text = document if isinstance(document, str) else bytes(document).decode()
    return [base64.b64encode(each).decode() in text for each in (block.signature, block.seal)]


@pytest.mark.parametrize("kind", ["station", "site"])
def test_only_a_revision_that_its_owner_issued_is_signed(engineer, admin, station, block, kind):
    owner = station if kind == "station" else station.site
    issue(admin, owner)
    by_another = Revision.objects.first().pdf
    assert "Professional Engineer, NV license 012345" in bytes(by_another).decode()
    assert marks(block, by_another) == [False, False]
    assert "Revision 2 is issued" in issue(engineer, owner)
    assert marks(block, Revision.objects.first().pdf) == [True, True]
    for client in (engineer, admin):
        assert "Nothing has changed" in issue(client, owner)
    assert marks(block, exhibit_of(engineer, owner)) == [False, False]
    assert marks(block, engineer.get(f"{owner.get_absolute_url()}exhibit/").text) == [False, False]


def test_a_conformed_signature_needs_the_account_and_not_its_name(engineer, station, block):
    save(engineer, BLOCK, signing="conformed")
    revisions.issue(owner=station, fingerprint=station.record().fingerprint, by="engineer")
    issue(engineer, station)
    signed = ["/s/ The Signer" in bytes(each.pdf).decode() for each in Revision.objects.all()]
    assert signed == [True, False]
    assert "/s/ " not in exhibit_of(engineer, station)


def test_an_admin_can_neither_see_nor_plant_a_signature(engineer, admin, block):
    assert marks(block, engineer.get(BLOCK).text) == [True, True]
    assert marks(block, admin.get(BLOCK).text) == [False, False]
    forged = {"user": block.user_id, "id": block.pk, "signature": upload(picture("green"))}
    save(admin, BLOCK, name="The Signer", signing="image", **forged)
    assert bytes(Preparer.objects.get(pk=block.pk).signature) == bytes(block.signature)
    assert admin.get("/admin/reports/preparer/").status_code == 404


def test_a_password_that_another_sets_ends_the_signature(admin, station, block):
    password = dict.fromkeys(("password1", "password2"), "another horse 10")
    admin.post(
        f"/admin/auth/user/{block.user_id}/password/", password | {"usable_password": "true"}
    )
    assert User.objects.get(pk=block.user_id).check_password("another horse 10")
    block.refresh_from_db()
    assert (bytes(block.signature), bytes(block.seal), block.signing) == (b"", b"", "by_hand")
    admin.force_login(
        User.objects.get(pk=block.user_id), "django.contrib.auth.backends.ModelBackend"
    )
    assert "has no signature or seal" in admin.get(station.get_absolute_url()).text


def test_the_certification_is_the_signers_the_firms_or_ours(engineer, admin, station, block):
    assert "I certify that I am the technically qualified" in exhibit_of(engineer, station)
    save(admin, "/letterheads/new/", name="Acme", certification="The firm’s words.")
    assert "The firm’s words." in exhibit_of(engineer, station)
    save(engineer, BLOCK, certification="My words.")
    assert "conditions. My words. " in text_of(exhibit_of(engineer, station))
    draft = stored(name="Draft", measures="")
    save(engineer, content_url(draft), preparer=block.pk)
    assert "conditions. This draft is not certified." in text_of(exhibit_of(engineer, draft))


def test_a_block_must_be_whole(engineer):
    page = submit(engineer, BLOCK, signing="image", license_number="1").text
    assert all(
        words in page for words in ("Enter your name", "Choose the state", "Choose a picture")
    )


@pytest.mark.parametrize(("signing", "warns"), [("by_hand", True), ("image", False)])
def test_a_picture_that_is_not_used_is_pointed_out(engineer, signing, warns):
    save(engineer, BLOCK, name="The Preparer", signing=signing, signature=upload(picture()))
    assert ("will not be printed" in engineer.get(BLOCK).text) == warns

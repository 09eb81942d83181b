from typing import Any

from django import forms

from reports.firm.models import Preparer, Signing
from reports.firm.pictures import SEAL, SIGNATURE
from stations.forms.shared import texts_of
from stations.inputs.parsers.states import STATES
from stations.inputs.vocabulary import CODE_LENGTH, NAME_LENGTH

from .boxes import Address, FirmForm, PictureBox, Words
from .letterhead import CERTIFICATION_LENGTH

_NAMES = (
    *("name", "title", "firm", "address", "phone"),
    *("license_number", "license_state", "certification", "signing"),
)


class PreparerForm(FirmForm):
    name = Words("Name", NAME_LENGTH, ask="Enter your name, as you sign it.")
    title = Words("Title", NAME_LENGTH)
    firm = Words("Firm", NAME_LENGTH)
    address = Address()
    phone = Words("Phone", CODE_LENGTH)
    license_number = Words("PE license number", CODE_LENGTH)
    license_state = forms.ChoiceField(
        label="State of the license", choices=[("", "None"), *STATES.items()], required=False
    )
    seal = PictureBox("Seal", SEAL, "Printed up to 1¾ inches across.")
    remove_seal = forms.BooleanField(label="Remove the seal", required=False)
    certification = Words(
        "Certification",
        CERTIFICATION_LENGTH,
        "Leave blank to use the letterhead’s wording, or else the standard wording below.",
        rows=4,
    )
    signing = forms.ChoiceField(label="Sign with", choices=Signing.choices)
    signature = PictureBox("Picture of your signature", SIGNATURE, "Dark ink, cropped close.")
    remove_signature = forms.BooleanField(label="Remove the signature", required=False)

    def __init__(self, data: Any, files: Any, preparer: Preparer) -> None:
        super().__init__(data, files, texts_of(preparer, (*_NAMES, "signature", "seal")))
        self.preparer = preparer

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        if data.get("license_number") and data.get("license_state") == "":
            self.add_error("license_state", "Choose the state that issued the license.")
        elif data.get("license_state") and data.get("license_number") == "":
            self.add_error("license_number", "Enter the number, or choose no state.")
        lacks_picture = "signature" not in self.errors and not self._picture("signature")
        if data.get("signing") == Signing.IMAGE and lacks_picture:
            self.add_error("signature", "Choose a picture of your signature, or sign another way.")
        return data

    def _picture(self, name: str) -> bytes:
        kept = b"" if self.cleaned_data[f"remove_{name}"] else getattr(self.preparer, name)
        return bytes(new.data if (new := self.cleaned_data[name]) else kept)

    def edited(self) -> Preparer:
        for name in _NAMES:
            setattr(self.preparer, name, self.cleaned_data[name])
        self.preparer.signature = self._picture("signature")
        self.preparer.seal = self._picture("seal")
        return self.preparer

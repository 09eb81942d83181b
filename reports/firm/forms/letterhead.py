from typing import Any

from django import forms

from reports.firm.models import Letterhead
from reports.firm.pictures import LOGO
from stations.forms.shared import texts_of
from stations.inputs.choices import UNITS
from stations.inputs.vocabulary import FIELDS, LINE_LENGTH, NAME_LENGTH, NOTES_LENGTH

from .boxes import Address, FirmForm, PictureBox, Words, preparer_box

CERTIFICATION_LENGTH = 2000
_NAMES = (
    *("name", "address", "is_default", "names_product", "certification"),
    *("introduction", "closing", "units", "contact"),
)


class LetterheadForm(FirmForm):
    name = Words("Firm", NAME_LENGTH, ask="Enter the firm’s name.")
    address = Address("With a phone number or a web address, if you wish.")
    logo = PictureBox("Logo", LOGO, "Printed up to 3 inches wide and 1 inch high.")
    remove_logo = forms.BooleanField(label="Remove the logo", required=False)
    is_default = forms.BooleanField(
        label="Use it on every exhibit that names no other", required=False
    )
    names_product = forms.BooleanField(
        label="Say “Calculated with RadHaz” at the foot of the exhibit", required=False
    )
    certification = Words(
        "Certification", CERTIFICATION_LENGTH, "Leave blank to use the wording below.", rows=4
    )
    introduction = Words("Introduction", NOTES_LENGTH, rows=3)
    closing = Words("Closing remarks", NOTES_LENGTH, rows=3)
    contact = Words("Contact", LINE_LENGTH, FIELDS["contact"].hint)

    def __init__(self, data: Any, files: Any, letterhead: Letterhead) -> None:
        super().__init__(data, files, texts_of(letterhead, (*_NAMES, "preparer_id", "logo")))
        self.letterhead = letterhead
        self.fields["preparer"] = preparer_box(letterhead.preparer_id, "")
        self.fields["units"] = forms.ChoiceField(choices=UNITS.items(), required=False)

    def edited(self) -> Letterhead:
        data, letterhead = self.cleaned_data, self.letterhead
        for name in (*_NAMES, "preparer"):
            setattr(letterhead, name, data[name])
        if data["logo"] or data["remove_logo"]:
            letterhead.logo = data["logo"].data if data["logo"] else b""
        return letterhead

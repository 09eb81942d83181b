from django import forms

from stations.inputs.parsers.base import Context, ParseError
from stations.inputs.vocabulary import FIELDS

from .widgets import TextField


class ContactForm(forms.Form):
    """A sign must say whom to call."""

    contact = TextField(FIELDS["contact"])

    def clean_contact(self) -> str:
        try:
            contact: str = FIELDS["contact"].read(self.cleaned_data["contact"], Context())[0]
        except ParseError as error:
            raise forms.ValidationError(str(error)) from None
        if not contact:
            raise forms.ValidationError("Enter a name and a phone number that is answered.")
        return contact

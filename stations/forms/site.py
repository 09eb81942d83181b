from typing import Any

from django import forms

from stations import services
from stations.exposure.refusals import Refusal
from stations.models import Site
from stations.records import Values
from stations.validation import Reading, Texts, read_site
from stations.vocabulary import SITE_FIELDS

from .widgets import TextField, add_refusals, form_texts


def check_site(texts: Texts, site: Site) -> tuple[Reading, list[str]]:
    """The reading, and what the values would make wrong with the site's stations."""
    reading = read_site(texts)
    if Site.objects.filter(name=reading.values["site"]).exclude(pk=site.pk).exists():
        reading.refuse([Refusal("site", "Another site has this name. Choose a different one.")])
    if reading.errors or not site.pk:
        return reading, []
    return reading, services.misfits(reading.values, site.stations.all())


class SiteForm(forms.Form):
    values: Values

    def __init__(self, data: Any, site: Site) -> None:
        super().__init__(data, initial=form_texts(site.values))
        self.site = site
        self.fields |= {field.name: TextField(field) for field in SITE_FIELDS}
        self.fields["site"].help_text = ""

    def clean(self) -> dict[str, Any]:
        reading, misfits = check_site(self.cleaned_data, self.site)
        self.values, self.notes = reading.values, reading.notes
        add_refusals(self, reading.errors)
        for message in misfits:
            self.add_error(None, message)
        return self.cleaned_data

"""A remedy as the values that a form can fill in."""

from collections.abc import Iterator
from dataclasses import dataclass

from stations.exposure.antenna.inputs import StationInput
from stations.exposure.station.findings import rounded_up

# Facts that only the engineer can state. A remedy points to such a field, but never fills it in.
_STATED = ("survey_lapsed", "survey_mw_cm2", "survey", "datum")


@dataclass(frozen=True)
class Setting:
    field: str
    band: int | None
    value: object


@dataclass(frozen=True)
class Fill:
    text: str
    field: str  # the field that the form points to, in `band`
    band: int | None
    settings: tuple[Setting, ...]


def fill_of(text: str, before: StationInput, after: StationInput) -> Fill:
    changes = list(_changes(before, after))
    stated = [each for name in _STATED for each in changes if each.field == name]
    if after.survey_mw_cm2 != before.survey_mw_cm2:  # a new survey, not the lapsed one vouched for
        stated = [each for each in stated if each.field != "survey_lapsed"]
    first = (stated or changes)[0]
    settings = tuple(each for each in changes if each.field not in _STATED)
    return Fill(text, first.field, first.band, settings)


def _changes(before: StationInput, after: StationInput) -> Iterator[Setting]:
    for name, value in vars(after).items():
        if name != "bands" and value != getattr(before, name):
            if name == "public_distance_m":  # as the way prints it
                yield Setting(name, None, float(rounded_up(value).replace(",", "")))
            elif name == "measures":  # those to add
                yield Setting(name, None, tuple(c for c in value if c not in before.measures))
            else:
                yield Setting(name, None, value)
    for index, (was, band) in enumerate(zip(before.bands, after.bands, strict=True)):
        yield from (Setting(n, index, v) for n, v in vars(band).items() if v != getattr(was, n))

"""What the engineer says of a site's terrain, buildings and picture."""

from typing import TYPE_CHECKING, Any

from stations.exposure.antenna.ranges import between
from stations.exposure.antenna.surroundings import ASSUMED_HEIGHT_M
from stations.inputs.bearings import bearing
from stations.inputs.fields import Field, choice, latitude, length, longitude, text, yes_no
from stations.inputs.parsers.quantities import COUNT
from stations.inputs.records import Json
from stations.inputs.surroundings import BuildingLayer, TerrainLayer
from stations.inputs.vocabulary import LINE_LENGTH

from .declared import DeclaredForm
from .shared import SharedForm

if TYPE_CHECKING:
    from stations.surroundings.building_files import BuildingFile

_HEIGHT = between(0.1, 1000, " m", "Check the unit: a bare number is in meters.")
_UNITS = {"m": "Meters", "ft": "Feet"}
_CREDIT = text("Credit", LINE_LENGTH, hint="Whose data it is. The exhibit prints it.", width=8)
_OF_BUILDINGS = {
    "assumed_height_m": length(
        "Assumed height",
        ASSUMED_HEIGHT_M,
        hint="Used where the file gives neither a building’s height nor its floors.",
        range=_HEIGHT,
    ),
    "are_all": yes_no(
        "There is no other building within the reach",
        default=False,
        hint="Needed only if the file ends within the reach, as in open country.",
        width=8,
    ),
    "credit": _CREDIT,
}


class _Form(DeclaredForm):
    """Once it is valid, `values` holds what each of its boxes says."""

    values: Json

    def __init__(self, data: Any, declared: dict[str, Field], values: Json) -> None:
        texts = {name: declared[name].write(values[name]) for name in declared if name in values}
        super().__init__(data, declared, texts)

    def clean(self) -> dict[str, Any]:
        self.values = self.read(self.declared)
        return self.cleaned_data


class TerrainForm(_Form):
    def __init__(self, data: Any, stored: TerrainLayer | None) -> None:
        chosen = stored.unit if stored and stored.is_unit_chosen else "auto"
        values = {"unit": chosen, "credit": stored.credit if stored else ""}
        unit = choice("Elevations are in", {"auto": "What the file says", **_UNITS})
        super().__init__(data, {"unit": unit, "credit": _CREDIT}, values)


class BuildingsForm(_Form, SharedForm):
    def __init__(self, data: Any, values: Json) -> None:
        super().__init__(data, _OF_BUILDINGS, values)
        self.open_on(dict(self.initial))


class BuildingFileForm(_Form):
    """An attribute is chosen by its place in the list, since its name can be any text."""

    def __init__(
        self, data: Any, file: "BuildingFile", old: BuildingLayer | None, stated: Json
    ) -> None:
        self._names = {"none": "", **{f"a{n}": name for n, name in enumerate(file.attributes)}}
        keys = {name: key for key, name in self._names.items()}
        labels = {key: name or "None" for key, name in self._names.items()}
        height, unit, floors = file.guess(old)
        declared = {
            "height": choice("The height is in", labels, hint="Above the ground, not the sea."),
            "unit": choice("Its unit", _UNITS),
            "floors": choice("The floors are in", labels, hint="For those without a height."),
        }
        guessed = {"height": keys[height], "unit": unit, "floors": keys[floors]}
        super().__init__(data, declared | _OF_BUILDINGS, stated | guessed)
        self._guess = height, unit, floors

    @property
    def chosen(self) -> tuple[str, str, str]:
        if not self.is_valid():
            return self._guess
        values = self.values
        return self._names[values["height"]], values["unit"], self._names[values["floors"]]


class BuildingForm(_Form, SharedForm):
    def __init__(self, data: Any, height_m: float | None, why_empty: str) -> None:
        declared = {
            "height_m": length(
                "Corrected height",
                hint="Of its roof, above the highest ground under it. Leave blank to keep "
                "the file’s.",
                range=_HEIGHT,
            ),
            "why_empty": text(
                "Why nobody can be there",
                60,
                hint="Such as “A sealed water tank”. It is then not assessed, and the exhibit "
                "prints this.",
                width=8,
            ),
        }
        super().__init__(data, declared, {"height_m": height_m, "why_empty": why_empty})
        self.open_on(dict(self.initial))


class ScaleForm(_Form):
    """Two points of a picture, in its pixels, and where they are."""

    def __init__(self, data: Any, size: tuple[int, int], values: Json) -> None:
        pixels = {
            f"{axis}{point}": Field(
                f"Point {point}, from the {side}",
                COUNT,
                range=between(0, most, ""),
                hint="In pixels.",
                width=6,
            )
            for point in (1, 2)
            for axis, side, most in zip("xy", ("left", "top"), size, strict=True)
        }
        where = {
            "latitude": latitude("Latitude of point 1", width=6),
            "longitude": longitude("Longitude of point 1", width=6),
            "distance": length("Distance to point 2", range=between(0.5, 50_000, " m"), width=6),
            "bearing": bearing(
                "Bearing of point 2", "From true north. Leave blank if north is up."
            ),
        }
        super().__init__(data, pixels | where, values)

    def clean(self) -> dict[str, Any]:
        self.values = found = self.read(self.declared, needed=[*self.declared][:-1])
        if not self.errors and abs(found["x1"] - found["x2"]) + abs(found["y1"] - found["y2"]) < 10:
            self.add_error(
                "x2", "The two points are too close to give a scale. Choose them far apart."
            )
        return self.cleaned_data

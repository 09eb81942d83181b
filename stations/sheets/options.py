"""What the user says of a sheet, where the sheet alone does not say enough."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, fields
from typing import Any

IGNORE = "ignore"  # in place of a field's name
LABELS_ON_TOP, LABELS_ON_SIDE = "top", "side"


@dataclass(frozen=True)
class ReadOptions:
    tab: str = ""
    encoding: str = ""
    layout: str = ""  # where the labels are
    columns: dict[str, str] = field(default_factory=dict)  # a field's name, by heading
    units: dict[str, str] = field(default_factory=dict)  # by heading
    site: str = ""  # for a sheet with no such column
    name: str = ""

    def as_json(self) -> dict[str, Any]:
        return {name: value for name, value in asdict(self).items() if value}

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> "ReadOptions":
        return cls(**{each.name: data[each.name] for each in fields(cls) if each.name in data})

"""Tables with a column for each band: of one station, or of each kind of antenna at a site."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

from reports.documents.wording import Wording, wording_of
from stations.display.formatting import percent
from stations.display.region_rows import RegionRow, density_text, region_rows
from stations.exposure.rules.limits import UNCONTROLLED
from stations.studied import StudiedSite, StudiedStation, Subject

from .kinds import kinds_of
from .parameters import parameters_of
from .regions import formulas_of

MOST_COLUMNS = 4
Cell = TypeVar("Cell")


@dataclass(frozen=True)
class Density:
    """A table's cell. One band among several has a `share`, and a whole station is `judged`."""

    density: str
    share: str = ""
    judged: RegionRow | None = None


@dataclass(frozen=True)
class Column:
    station: StudiedStation
    antennas: list[int]  # their numbers at a site
    band: int  # from 1, or 0 for its bands together

    @property
    def is_one_of_several(self) -> bool:
        return len(self.station.result.bands) > 1

    def inputs(self, words: Wording) -> Iterable[tuple[str, str, str]]:
        return parameters_of(self.station, self.band - 1, words) if self.band else ()

    def densities(self, words: Wording) -> Iterator[tuple[str, str, Density]]:
        result = self.station.result
        formulas, band = formulas_of(result), result.bands[self.band - 1]
        for row in region_rows(result):
            cell = Density(row.entered.density if row.entered else "", judged=row)
            if self.band and self.is_one_of_several:
                if not row.entered:
                    continue
                density = density_text(band.density_mw_cm2[row.name], band.beam.limit_mw_cm2)
                cell = Density(density, percent(band.share(row.name, UNCONTROLLED)))
            yield words.regions[row.name], formulas[row.name], cell


@dataclass(frozen=True)
class Row(Generic[Cell]):
    label: str
    formula: str
    cells: list[Cell | None]


@dataclass(frozen=True)
class Table:
    columns: list[Column]
    words: Wording

    @property
    def inputs(self) -> list[Row[str]]:
        return _rows([column.inputs(self.words) for column in self.columns])

    @property
    def densities(self) -> list[Row[Density]]:
        return _rows([column.densities(self.words) for column in self.columns])

    @property
    def antennas(self) -> list[int]:
        return sorted({number for column in self.columns for number in column.antennas})


def _rows(columns: Sequence[Iterable[tuple[str, str, Cell]]]) -> list[Row[Cell]]:
    """Columns share a row if they have the same formula. Each keeps its own order."""
    cells = [{(label, formula): cell for label, formula, cell in each} for each in columns]
    order: list[tuple[str, str]] = []
    for column in cells:
        following = len(order)
        for key in reversed(column):
            if key not in order:
                order.insert(following, key)
            following = order.index(key)
    labels = [label for label, _ in order]
    order.sort(key=lambda key: labels.index(key[0]))
    return [Row(*key, [column.get(key) for column in cells]) for key in order]


def _columns(station: StudiedStation, antennas: list[int]) -> list[Column]:
    bands = range(1, len(station.result.bands) + 1)
    together = [Column(station, antennas, 0)] if antennas and len(bands) > 1 else []
    return [*(Column(station, antennas, band) for band in bands), *together]


def tables_of(subject: Subject) -> list[Table]:
    """An antenna's columns stay in one table, if one can hold them."""
    groups = (
        [_columns(kind.station, kind.numbers) for kind in kinds_of(subject)]
        if isinstance(subject, StudiedSite)
        else [_columns(subject, [])]
    )
    tables: list[list[Column]] = []
    for group in groups:
        if tables and len(tables[-1]) + len(group) <= MOST_COLUMNS:
            tables[-1] += group
        else:
            tables += [group[n : n + MOST_COLUMNS] for n in range(0, len(group), MOST_COLUMNS)]
    words = wording_of(subject)
    return [Table(columns, words) for columns in tables]

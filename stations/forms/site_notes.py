"""What the station form says of its site, whose fields other stations share."""

from stations.display.formatting import listed
from stations.inputs.vocabulary import FIELDS, SiteValues
from stations.models import Site, Station
from stations.saving.effects import named
from stations.saving.sites import neighbors


def neighbor_names(site: Site, station: Station | None) -> str:
    names = list(neighbors(site, station).values_list("name", flat=True))
    return named(names) if names else ""


def site_change(site: Site, station: Station | None, values: SiteValues) -> str:
    """A sentence on the other stations that these site values affect. Empty if there are none."""
    changed = [name for name, value in values.items() if value != getattr(site, name)]
    if not (changed and (others := neighbor_names(site, station))):
        return ""
    labels = ["name" if name == "site" else FIELDS[name].label.lower() for name in changed]
    said = f"The site’s {listed(labels)} also {'change' if labels[1:] else 'changes'} for {others}."
    if site.position and {"latitude", "longitude"}.intersection(changed):
        following = neighbors(site, station).filter(station_latitude=None)
        if moved := list(following.values_list("name", flat=True)):
            return f"{said} That moves {named(moved)}."
        return f"{said} A station with its own coordinates stays where it is."
    return said


def what_it_names(site: Site | None, station: Station | None, name: str) -> str:
    """A sentence on what the typed site name will do. Empty if the site stays the same."""
    if site is None:
        return "The station moves to a new site." if station else "This makes a new site."
    if station and station.site_id == site.pk:
        return f"This renames the site “{site.name}”." if name != site.name else ""
    said = f"It {'moves to' if station else 'joins'} the site “{site.name}”"
    place = ", ".join(FIELDS[n].show(getattr(site, n)) for n in ("latitude", "longitude"))
    taken = [f"its coordinates ({place})"] * bool(site.position)
    taken += [f"its survey “{site.survey}”"] * bool(site.survey)
    taken += ["its places"] * bool(site.places)
    said += f", with {listed(taken)}." if taken else "."
    others = neighbor_names(site, station)
    return f"{said} It shares the site with {others}." if others else said

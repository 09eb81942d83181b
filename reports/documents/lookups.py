"""The current study behind a station or a site of the inventory."""

from stations.models import Site, Station
from stations.studied import StudiedSite, StudiedStation
from stations.studies import current_study

from .exhibits import Subject


def studied_station(station_id: int) -> StudiedStation | None:
    study = current_study(station_id)
    return StudiedStation.from_study(study) if study else None


def subject_of(owner: Station | Site) -> Subject | None:
    """None if there is nothing to make an exhibit of."""
    if isinstance(owner, Station):
        return studied_station(owner.pk)
    site = StudiedSite.from_site(Site.objects.get(pk=owner.pk))
    return site if site.stations else None

"""The name of each standing, wherever one is shown."""

from stations.exposure.station.standing import CHECKING, COMPLIES, INCOMPLETE, OVER_LIMIT

STANDING_NAMES = {
    COMPLIES: "Compliant",
    INCOMPLETE: "Incomplete",
    OVER_LIMIT: "Over the limit",
    CHECKING: "Being checked",
}

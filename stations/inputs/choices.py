"""The values that a choice can have, with their labels. The first is the default."""

DATUMS = {"NAD83": "NAD83", "WGS84": "WGS84", "NAD27": "NAD27"}
STATUSES = {"planned": "Planned", "operating": "Operating", "retired": "Retired"}
ANTENNA_TYPES = {
    "reflector": "Reflector",
    "cassegrain": "Cassegrain",
    "prime_focus": "Prime focus",
    "offset": "Offset",
    "panel": "Flat panel",
    "yagi": "Yagi",
    "helix": "Helix",
    "patch": "Patch",
    "omni": "Omnidirectional",
}
INSTALLATIONS = {
    "fixed": "Fixed",
    "vehicle": "Vehicle",
    "vessel": "Vessel",
    "aircraft": "Aircraft",
    "blanket": "Blanket",
}
SHAPES = {"circular": "Circular", "elliptical": "Elliptical", "rectangular": "Rectangular"}
SURFACE_FACTORS = {4: "4P/A (standard)", 2: "2P/A"}
FAR_FIELD_RULES = {"standard": "0.6 D²/λ (standard)", "efficiency": "η D²/λ"}
DISTANCE_RULES = {"by_region": "By region (standard)", "far_field": "Far-field formula"}
OFF_AXIS_RULES = {"20_db": "20 dB below the beam (standard)", "envelope": "Sidelobe envelope"}
UNITS = {"metric": "Meters first", "us": "Feet first"}

MEASURE_HINTS = {
    "signs": "At the edge of each keep-out.",
    "access_control": "By a locked fence, door or hatch.",
    "training": "In RF safety. Visitors are supervised.",
    "out_of_reach": "Nobody can enter a region over the limit. Needs the center height.",
    "shutdown": "During any work on the antenna.",
    "interlock": "Holds the transmitter off during work.",
    "barriers": "Around the area over the occupational limit.",
    "warning_light": "Lit while the station transmits.",
    "mute_zones": "Sectors toward people are blanked.",
    "label": "A warning on the antenna itself. On a small terminal it serves for signs.",
    "professional_install": "A trained installer puts it where the public cannot readily reach it.",
    "enclosed": "A radome or cover keeps people off it.",
    "blockage_shutoff": "Transmission stops when something enters the path.",
}
MEASURE_HINTS_WITHOUT_APERTURE = {
    "enclosed": "Stated, but it does not count for this type of antenna.",
    "blockage_shutoff": "Stated, but it does not count for this type of antenna.",
}

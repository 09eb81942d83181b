"""The safety measures that a station can state."""

MEASURES = {
    "signs": "Signs are posted",
    "access_control": "Access is controlled",
    "training": "Workers are trained",
    "out_of_reach": "Mounted out of reach",
    "shutdown": "Shut down for servicing",
    "interlock": "Interlock",
    "barriers": "Barriers",
    "warning_light": "Warning light",
    "mute_zones": "Mute zones",
    "label": "Warning label",
    "professional_install": "Professional installation",
    "enclosed": "Enclosed",
    "blockage_shutoff": "Blockage shutoff",
}
GUARDS = frozenset({"enclosed", "blockage_shutoff"})

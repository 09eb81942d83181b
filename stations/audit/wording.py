"""The audit's own fields, and its results in plain words and as data."""

from dataclasses import dataclass

from stations.display import formatting
from stations.display.region_rows import REGION_LABELS, density_text
from stations.exposure.antenna.bands import REGIONS
from stations.exposure.rules.limits import TIER_NAMES, TIERS, is_over
from stations.inputs.fields import Field
from stations.inputs.parsers.quantities import DENSITY, LENGTH, Printed
from stations.inputs.records import Json
from stations.inputs.validation import Reading, Texts
from stations.inputs.vocabulary import FIELDS

from .checks import Audit, Check, Filed
from .replay import DENSITIES

PREFIX = "filed_"
_LABELS = {
    "wavelength_m": "Wavelength",
    "near_field_extent_m": "Near-field extent",
    "far_field_start_m": "Far-field start",
    **{f"{region}_mw_cm2": REGION_LABELS[region] for region in REGIONS},
    **{f"safe_distance_{tier}_m": f"Safe distance, {TIER_NAMES[tier]}" for tier in TIERS},
}
FILED_FIELDS = tuple(
    Field(f"Filed {label[0].lower()}{label[1:]}", Printed(quantity), unit, name=PREFIX + name)
    for name, label in _LABELS.items()
    for quantity, unit in [(DENSITY, "mW/cm²") if name in DENSITIES else (LENGTH, "m")]
)
LABELS = {field.name: field.label for field in (*FIELDS.values(), *FILED_FIELDS)}

# Each is worded to follow "The filing".
CAUSES = {
    "surface_factor_2": "uses 2P/A where the bulletin has 4P/A",
    "surface_factor_1": "uses P/A where the bulletin has 4P/A",
    "far_field_efficiency": "starts the far field at ηD²/λ, not 0.6 D²/λ",
    "far_field_2d2": "starts the far field at 2D²/λ, not 0.6 D²/λ",
    "ground_20_db": "takes the level between the antenna and the ground as a hundredth of P/A",
    "longer_side": "takes D as the longer side, not as the diameter of a circle of equal area",
    "near_field_p_over_a": "takes the near field as P/A, not 4ηP/A",
    "far_field_distance": "uses the far-field formula outside the far field",
    "wavelength_rounded": "rounds the wavelength",
    "transition_end": "reports the far end of the transition, not its maximum",
    "off_axis_20_db": "takes the level off axis as a hundredth of that on axis",
    "efficiency_from_gain": "uses the efficiency that the gain implies, not the stated one",
    "gain_rounded": "computes with a gain within 0.05 dB of the stated one",
    "wavelength_times_10": "uses a wavelength ten times too long",
    "gain_db_as_ratio": "uses the gain in decibels as if it were a ratio",
    "other_efficiency": "computes with an efficiency of {value:.2f}",
    "factor_10": "is off as when W/m² and mW/cm², a factor of 10, are mixed up",
    "factor_pi": "is off by a factor of π",
    "unknown": "gives a value that no known practice or mistake reproduces",
}


def read_filed(texts: Texts, reading: Reading) -> Filed:
    """Adds what it cannot read to the reading's errors."""
    values = reading.read(FILED_FIELDS, texts, {})
    return {name.removeprefix(PREFIX): value for name, value in values.items() if value}


@dataclass(frozen=True)
class Line:
    check: Check
    label: str
    filed: str
    standard: str
    unit: str
    words: str


def lines(audit: Audit) -> list[Line]:
    found = []
    for check in audit.checks:
        if check.quantity in DENSITIES:
            standard, unit = density_text(check.standard, audit.limit_mw_cm2), "mW/cm²"
        else:
            standard, unit = formatting.number(check.standard), "m"
        filed = formatting.number(check.filed, 4 if " " in check.printed else 10)
        filed = f"{filed} ({check.printed})" if " " in check.printed else check.printed or filed
        words = " ".join(_sentences(check, audit))
        found.append(Line(check, _LABELS[check.quantity], filed, standard, unit, words))
    return found


def _sentences(check: Check, audit: Audit) -> list[str]:
    sentences = []
    if check.changes_verdict:
        crossed = [
            TIER_NAMES[tier]
            for tier, limit in audit.limit_mw_cm2.items()
            if is_over(check.filed, limit) != is_over(check.standard, limit)
        ]
        limits = "both limits" if len(crossed) == 2 else f"the {crossed[0]} limit"
        printed, right = ("within", "over") if check.filed < check.standard else ("over", "within")
        sentences.append(f"The standard value is {right} {limits}, and the filed one {printed}.")
    elif check.understates:
        sentences.append("Understates the hazard.")
    if check.causes:
        value = check.mistake.value if check.mistake else 0
        causes = "; it also ".join(CAUSES[code].format(value=value) for code in check.causes)
        sentences.append(f"The filing {causes}.")
    if not check.fits_the_rest:
        sentences.append("Its other values contradict that, so the match may be chance: check it.")
    return sentences


def headline(audit: Audit) -> str:
    total = len(audit.checks)
    wrong = sum(check.status == "differs" for check in audit.checks)
    verdicts = sum(check.changes_verdict for check in audit.checks)
    if wrong:
        text = f"{wrong} of {total} printed values {'differs' if wrong == 1 else 'differ'}."
    elif any(check.status == "convention" for check in audit.checks):
        text = "Every printed value is reproduced, some only under a convention."
    else:
        text = "Every printed value agrees." if total else "No printed value was given."
    if doubtful := sum(not check.fits_the_rest for check in audit.checks):
        text += f" {doubtful} {'is' if doubtful == 1 else 'are'} at odds with the rest."
    if verdicts:
        text += f" {verdicts} {'changes' if verdicts == 1 else 'change'} a verdict."
    return text


def audit_summary(site: str, name: str, audit: Audit | None) -> Json:
    keys = ("filed", "standard", "status", "causes", "understates", "changes_verdict")
    return {
        "site": site,
        "name": name,
        "values": {
            check.quantity: {key: getattr(check, key) for key in keys}
            | {"possibly_chance": not check.fits_the_rest, "upper_bound": check.upper_bound}
            for check in (audit.checks if audit else ())
        },
    }


def supported_conventions(audit: Audit) -> Json:
    """The conventions that were found, as far as a station has fields for them."""
    codes = {code for check in audit.checks if check.fits_the_rest for code in check.practice.codes}
    codes &= set(audit.practice.codes)
    return {
        "surface_factor": 2 if "surface_factor_2" in codes else 4,
        "far_field_rule": "efficiency" if "far_field_efficiency" in codes else "standard",
        "distance_rule": "far_field" if "far_field_distance" in codes else "by_region",
        "wavelength_m": audit.practice.wavelength_m if "wavelength_rounded" in codes else None,
    }

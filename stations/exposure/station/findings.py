"""Advice to the engineer. A finding never blocks a save and is not printed in the exhibit."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from stations.exposure.antenna.bands import EFFICIENCY_TOLERANCE
from stations.exposure.antenna.inputs import StationInput
from stations.exposure.antenna.regions import excess_of
from stations.exposure.field.keep_outs import keep_out
from stations.exposure.rules import formulas
from stations.exposure.rules.citations import CITATIONS
from stations.exposure.rules.limits import (
    TABLE_ENDS_MHZ,
    TIER_NAMES,
    TIERS,
    UNCONTROLLED,
    W_M2_PER_MW_CM2,
    PerTier,
    is_over,
)

from .compliance import MEASURE_REQUIREMENTS, roof_is_in_doubt
from .results import Finding, StationResult
from .standing import SharedExcess

SCHEDULE_B_TOLERANCE_DB = 0.1
DIFFRACTION_NOTED_ABOVE = 1.05
UNUSUAL_POWER_W, UNUSUAL_SURFACE_MW_CM2 = 10_000, 500
UNUSUAL_GAIN_DBI = 25  # without an aperture
_WITHIN_REACH = {
    "rim": "the {part} is {rim:.3g} m above the {base}, under 2 m. Raise the antenna, or "
    "control access.",
    "roof": "the public limit is exceeded at head height out to {roof} m on the roof. Raise the "
    "antenna{or_elevation}, or control access.",
    "ground": "the public limit is exceeded at head height out to {ground} m. Enter the distance "
    "to the public, raise the antenna{or_elevation}, or control access.",
}


def findings(station: StationInput, result: StationResult) -> tuple[Finding, ...]:
    """The station's findings. Those that keep its exhibit a draft come first."""
    found = [*_compliance(station, result), *_survey(result), *_siting(station, result)]
    if station.has_aperture:
        found += [
            *_off_axis(result),
            *_levels(result),
            *_diffraction(result),
            *_geometry(station, result),
        ]
    for index in range(len(station.bands)):
        prefix = f"Band {index + 1}: " if len(station.bands) > 1 else ""
        of_aperture = _band(station, result, index) if station.has_aperture else ()
        of_any = *_any_band(result, index), *_schedule_b(station, result, index)
        for code, field, message in (*of_aperture, *of_any):
            found.append(Finding(code, prefix + message, field, index))
    return tuple(found)


def at_site(
    result: StationResult,
    excesses: Sequence[SharedExcess] | None,
    added: Sequence[str] = (),
    on_terrain_m: PerTier | None = None,
) -> StationResult:
    """The result with its site's verdict on it, in place of any that it had.

    `added` are the conditions that come of the site's surroundings.
    """
    found = [each for each in result.findings if each.code != "site_over"]
    if excesses:
        listed = "; ".join(map(_excess_in_words, excesses))
        is_alone = all(each.around and each.part == each.total for each in excesses)
        who = "This antenna is" if is_alone else "Together the site’s antennas are"
        message = f"{who} over the limit where people are: {listed}."
        found.insert(0, Finding("site_over", f"{message} See the site’s page for remedies."))
    codes = {*result.conditions} - {*result.added_conditions} | {*added}
    if "surroundings" in added:
        codes.discard("clear_beam")
    elif result.safe_distance_m[UNCONTROLLED] > 0 and result.exceeds[UNCONTROLLED]:
        codes.add("clear_beam")
    return replace(
        result,
        site_excesses=None if excesses is None else tuple(excesses),
        findings=tuple(found),
        conditions=tuple(sorted(codes)),
        added_conditions=tuple(added),
        on_terrain_m=on_terrain_m or {},
    )


def _excess_in_words(excess: SharedExcess) -> str:
    where = f"at “{excess.place}”" if excess.place else "on the ground"
    where = {"terrain": "on the terrain", "buildings": "in buildings"}.get(excess.around, where)
    if excess.around and excess.part == excess.total:
        return f"{where}, up to {_percent(excess.total)}"
    return (
        f"{where}, {_percent(excess.total)}, of which this one gives up to {_percent(excess.part)}"
    )


def _percent(share: float) -> str:
    return f"{math.ceil(share * 100):,}%"


def _compliance(station: StationInput, result: StationResult) -> Iterator[Finding]:
    lacking = {requirement.code: requirement.text for requirement in result.lacking}
    if measures := [lacking[code] for code in MEASURE_REQUIREMENTS if code in lacking]:
        yield Finding(
            "measures_missing",
            f"Select the measures that are in place. Still needed: {'; '.join(measures)}."
            + (" “Out of reach” needs the center height." * (result.within_reach == "height")),
            "measures",
        )
    if result.within_reach in _WITHIN_REACH:
        yield Finding("within_reach", _within_reach(result), "measures")
    or_elevation = " or its minimum elevation" * result.has_aperture
    distance, ground = rounded_up(result.keep_out_m[UNCONTROLLED]), result.ground
    if "public_distance" in lacking and ground.is_measured:
        yield Finding(
            "public_too_close",
            f"The public can come within {station.public_distance_m:g} m, and the beam itself "
            f"passes at head height out to {rounded_up(ground.beam_reach_m)} m. No survey settles "
            f"that. Move the boundary out, or raise the antenna{or_elevation}.",
            "public_distance_m",
        )
    elif "public_distance" in lacking:
        yield Finding(
            "public_too_close",
            f"The public can come within {station.public_distance_m:g} m, inside the keep-out of "
            f"{distance} m. Move the boundary out, raise the antenna{or_elevation}, or reduce "
            "power.",
            "public_distance_m",
        )
    if "datum" in lacking:
        yield Finding(
            "datum_mismatch",
            "The site’s coordinates are on NAD27, which can be 100 m from those of a map. "
            "Convert them and the antennas’ to NAD83, as with the National Geodetic Survey’s NCAT, "
            "and then change the datum.",
            "datum",
        )
    if "survey_level" in lacking:
        yield Finding(
            "survey_over",
            f"The survey found {ground.survey_mw_cm2:g} mW/cm², over the public limit of "
            f"{ground.limit_mw_cm2:.4g} mW/cm². Move the boundary out or reduce power, and "
            "measure again.",
            "survey_mw_cm2",
        )
    if over := [place for place in result.places if not place.complies]:
        listed = "; ".join(f"“{p.name}”, {_percent(p.share_of_limit)}" for p in over)
        yield Finding(
            "place_over",
            f"This antenna alone is over the limit where people are: {listed}. Raise it"
            f"{or_elevation}, or reduce power. See the site’s page for remedies.",
            "places",
        )


def _survey(result: StationResult) -> Iterator[Finding]:
    if result.ground.survey_lapsed and result.ground.survey_mw_cm2 is not None:
        yield Finding(
            "survey_lapsed",
            "The survey has lapsed, and counts for nothing: the site has changed since it was "
            "made. Enter a new measured level, or vouch on the site’s page that it still holds.",
            "survey_lapsed",
        )


def _off_axis(result: StationResult) -> Iterator[Finding]:
    ground = result.ground
    if not result.off_axis_over or result.off_axis_rule == "envelope" or ground.is_measured:
        return
    excess = excess_of(result.regions, result.feed_presumed, UNCONTROLLED)
    source, surface = replace(result.source, by_envelope=True), result.mounting.ground
    by_envelope = keep_out(source, UNCONTROLLED, surface, excess, tracking=result.tracking)
    now, then = rounded_up(result.keep_out_m[UNCONTROLLED]), rounded_up(by_envelope.distance_m)
    rule = f"would make it {then} m" if then != now else "would not shorten it"
    survey = "would replace the keep-out"
    if ground.beam_reach_m:
        survey += f" beyond {rounded_up(ground.beam_reach_m)} m, where the beam itself has passed"
    yield Finding(
        "off_axis_unsettled",
        f"The public limit is exceeded outside the beam too, so the keep-out of {now} m on the "
        f"ground applies in every direction. The envelope rule, for an antenna that meets the "
        f"envelope, {rule}. A survey with its measured level {survey}.",
        "off_axis_rule",
    )


def rounded_up(meters: float) -> str:
    return f"{math.ceil(round(meters * 100, 9)) / 100:,.2f}"


def _within_reach(result: StationResult) -> str:
    mounting, roof = result.mounting, result.roof_keep_out_m
    cause = _WITHIN_REACH[result.within_reach].format(
        part=_lowest_part(result),
        or_elevation=" or its minimum elevation" * result.has_aperture,
        rim=mounting.rim_above_base_m,
        base="roof" if roof else "ground",
        roof=rounded_up(roof[UNCONTROLLED] if roof else 0),
        ground=rounded_up(result.keep_out_m[UNCONTROLLED]),
    )
    return f"“Out of reach” does not count, and the exhibit leaves it out: {cause}"


def _levels(result: StationResult) -> Iterator[Finding]:
    hidden = [
        name.replace("_", " ")
        for name, region in result.regions.items()
        if any(region.exceeds[t] and not is_over(region.entered.share_of_limit[t]) for t in TIERS)
    ]
    if hidden:
        yield Finding(
            "convention_understates",
            f"The strict calculation exceeds a limit that the entered values meet "
            f"({', '.join(hidden)}), and the verdict follows it. Check gain and efficiency, and "
            "use the standard conventions unless you must reproduce a filing.",
        )
    thin = [
        f"{label} is at {share:.1%} of the {TIER_NAMES[tier]} limit"
        for name, label in (("near_field", "near field"), ("off_axis_near", "level off axis"))
        for tier in TIERS
        if (share := result.regions[name].share(tier)) > 0.8 and not is_over(share)
    ]
    if thin:
        yield Finding(
            "thin_margin",
            f"The {' and the '.join(thin)}. A usual dish can run 20% above these formulas, "
            "and a steeply tapered one more: treat the region as over the limit, or measure it.",
        )


def _diffraction(result: StationResult) -> Iterator[Finding]:
    farther = []
    for tier, distance in reversed((result.diffraction_distance_m or {}).items()):
        safe, limit = result.safe_distance_m[tier], f"the {TIER_NAMES[tier]} limit"
        if distance > DIFFRACTION_NOTED_ABOVE * safe:
            beyond = (
                f"{rounded_up(distance - safe)} m beyond the safe distance"
                if safe
                else "where the bulletin’s formulas never exceed it"
            )
            farther.append(f"{limit} out to {rounded_up(distance)} m, {beyond}")
    if farther:
        yield Finding(
            "diffraction_farther",
            f"By diffraction, the beam of such an antenna exceeds {'; and '.join(farther)}. The "
            "exhibit follows the bulletin. If people can be in the beam there, keep them out of "
            "it, or measure.",
        )


def _lowest_part(result: StationResult) -> str:
    return "lower rim" if result.has_aperture else "antenna"


def _siting(station: StationInput, result: StationResult) -> Iterator[Finding]:
    if result.exceeds[UNCONTROLLED] and roof_is_in_doubt(station, result.mounting):
        yield Finding(
            "roof_unstated",
            f"The {_lowest_part(result)} is {result.mounting.rim_above_base_m:.3g} m above the "
            "ground. If the antenna stands on a roof, deck or platform where people can be, enter "
            "its height. If not, enter 0.",
            "roof_height_m",
        )
    latitude, longitude = result.position or (0, 0)
    if 24 <= latitude <= 50 and 66 <= longitude <= 125:
        yield Finding(
            "longitude_doubtful",
            f"A longitude of {longitude:g}° E is in Asia. If the antenna is in the United States, "
            f"enter {longitude:g} W.",
            "longitude" if station.station_longitude is None else "station_longitude",
        )


def _geometry(station: StationInput, result: StationResult) -> Iterator[Finding]:
    if result.feed_presumed:
        yield Finding(
            "feed_unknown",
            "With no feed size, the feed region is presumed to exceed both limits. Enter the "
            "size of the feed aperture to have it calculated.",
            "feed_diameter_m",
        )
    for field in ("feed_diameter_m", "feed_side_m", "subreflector_diameter_m"):
        if (size := getattr(station, field)) and size > result.aperture.diameter_m / 4:
            yield Finding(
                "feed_large",
                f"A {field.partition('_')[0]} of {size:g} m is over a quarter of the antenna’s "
                f"diameter. If you meant centimeters, enter {size:g} cm.",
                field,
            )
    if result.min_elevation_deg < 5:
        yield Finding(
            "low_elevation",
            f"The minimum elevation is {result.min_elevation_deg:.4g}°. Check it against "
            f"{CITATIONS['elevation']}: 5° in bands shared with terrestrial services, else 3°.",
            "min_elevation_deg",
        )


def _band(
    station: StationInput, result: StationResult, index: int
) -> Iterator[tuple[str, str, str]]:
    band, calculated = station.bands[index], result.bands[index]
    given, implied = band.efficiency, calculated.implied_efficiency
    if given and abs(given - implied) > EFFICIENCY_TOLERANCE * implied:
        yield (
            "efficiency_mismatch",
            "efficiency",
            f"The gain implies an efficiency of {implied:.3f}, not {given:g}. Check both against "
            "the data sheet at this frequency, or enter only one.",
        )
    for field, value in (("efficiency", given), ("gain_dbi", implied)):
        if value and not 0.4 <= round(value, 12) <= 0.8:
            yield (
                "efficiency_unusual",
                field,
                f"An efficiency of {value:.3f} is outside the usual 0.4 to 0.8. Check the size, "
                "the frequency and the gain.",
            )
            break
    wavelengths = result.aperture.diameter_m / calculated.basis.wavelength_m
    if wavelengths < 5:
        yield (
            "small_aperture",
            "diameter_m" if station.shape == "circular" else "major_m",
            f"The antenna is only {wavelengths:.2f} wavelengths across, where aperture formulas "
            "are rough. Confirm the result by measurement.",
        )
    watts = calculated.flange_power_w * band.duty_cycle
    surface = formulas.surface_density_w_m2(watts, result.aperture.area_m2, 4) / W_M2_PER_MW_CM2
    if watts > UNUSUAL_POWER_W or surface > UNUSUAL_SURFACE_MW_CM2:
        yield (
            "power_unusual",
            calculated.power_from,
            f"{calculated.flange_power_w:,.0f} W at the flange is far more than is usual for this "
            "antenna. If that is an EIRP, leave the power empty and enter it as the Schedule B "
            "EIRP.",
        )


def _any_band(result: StationResult, index: int) -> Iterator[tuple[str, str, str]]:
    band = result.bands[index]
    if band.frequency_mhz > TABLE_ENDS_MHZ:
        yield (
            "above_table",
            "frequency_mhz",
            f"{CITATIONS['limits']} states no limit above 100 GHz. The study uses the limit at "
            "100 GHz, and the exhibit says so. Check that the frequency is right.",
        )
    if not result.has_aperture and band.gain_dbi > UNUSUAL_GAIN_DBI:
        yield (
            "gain_unusual",
            "gain_dbi",
            f"{band.gain_dbi:.4g} dBi is more than this type of antenna has. If that is a ratio, "
            f"enter {formulas.to_db(band.gain_dbi):.1f} dBi. If not, check the antenna type.",
        )


def _schedule_b(
    station: StationInput, result: StationResult, index: int
) -> Iterator[tuple[str, str, str]]:
    band, calculated = station.bands[index], result.bands[index]
    advice = "Make them agree: the FCC dismisses inconsistent applications."
    power, eirp = band.schedule_b_power_w, band.schedule_b_eirp_dbw
    if power and _apart(formulas.to_db(power), formulas.to_db(calculated.flange_power_w)):
        yield (
            "schedule_b_mismatch",
            "schedule_b_power_w",
            f"Schedule B states {power:g} W at the {result.power_taken_at}, and this study "
            f"{calculated.flange_power_w:.5g} W. {advice}",
        )
    if eirp is not None and _apart(eirp, calculated.eirp_dbw):
        yield (
            "schedule_b_mismatch",
            "schedule_b_eirp_dbw",
            f"Schedule B states an EIRP of {eirp:g} dBW, and this study "
            f"{calculated.eirp_dbw:.2f} dBW. {advice}",
        )


def _apart(one_db: float, other_db: float) -> bool:
    return is_over(abs(one_db - other_db), SCHEDULE_B_TOLERANCE_DB)

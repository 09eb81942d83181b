"""The density at a point, written out again from docs/method.md with nothing of the product's.

It takes circular antennas whose bands give an efficiency and a power, as the strategies do.
"""

from math import atan2, cos, degrees, hypot, log10, pi, radians, sin


def envelope_dbi(mhz, angle):
    if 14_000 <= mhz <= 14_500:
        return 32 - 25 * log10(angle) if angle <= 19.1 else 0
    if 24_750 <= mhz <= 25_250 or 27_500 <= mhz <= 30_000:
        if angle <= 9.2:
            return 32 - 25 * log10(angle) if angle <= 7 else 10.9
        return 35 - 25 * log10(angle) if angle <= 19.1 else 3
    return 32 - 25 * log10(angle) if angle <= 48 else -10


def band_share(station, band, tier, distance, angle):
    size, mhz, power = station.diameter_m, band.frequency_mhz, band.power_w
    wavelength, area = 299.792458 / mhz, pi * size**2 / 4
    gain, near = band.efficiency * (pi * size / wavelength) ** 2, 4 * band.efficiency * power / area
    extent, start = size**2 / (4 * wavelength), 0.6 * size**2 / wavelength
    workers = min(mhz, 1500) / 30
    limit = workers if tier == "controlled" else workers / 5

    def toward(off):
        if off < max(1, 100 * wavelength / size):
            return gain
        return min(gain, 10 ** (envelope_dbi(mhz, off) / 10))

    def on_axis(at):
        if at >= start:
            return gain * power / (4 * pi * at**2)
        return near if at <= extent else near * extent / at

    across, along = distance * sin(radians(angle)), distance * cos(radians(angle))
    offset = across if angle < 90 else distance
    guarded = {"enclosed", "blockage_shutoff"} & set(station.measures)
    if distance < size and offset < size / 2 and not guarded:
        openings = filter(None, (size, station.feed_diameter_m, station.subreflector_diameter_m))
        presumed = station.antenna_type != "panel" and not station.feed_diameter_m
        return max(16 * power / (pi * min(openings) ** 2), 10 * workers * presumed) / limit
    if distance < size:
        return max(on_axis(distance), power / area) / limit
    if offset < size:
        return on_axis(distance) / limit
    if distance >= start:
        return toward(angle) * power / (4 * pi * distance**2) / limit
    from_rim = max(toward(degrees(atan2(abs(across - size / 2), along))), 1)
    wide = 4 * from_rim * power / (4 * pi * (distance - size / 2) ** 2)
    return (min(near / 100, wide) if station.off_axis_rule == "envelope" else near / 100) / limit


def share_toward(station, tier, distance, angle):
    shares = [band_share(station, band, tier, distance, angle) for band in station.bands]
    return sum(shares) if station.simultaneous else max(shares)


def center_height(station):
    if station.center_height_m is not None:
        return station.center_height_m
    return (station.roof_height_m or 0) + 1 + station.diameter_m / 2


def share(station, tier, out, height):
    """At a level distance and a height above the ground, with the worst pointing."""
    up = height - center_height(station)
    angle = max(0, station.min_elevation_deg - degrees(atan2(up, out)))
    return share_toward(station, tier, hypot(out, up), angle)

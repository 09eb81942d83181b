"""Exposure limits (47 CFR 1.1310, Table 1) and categories (47 CFR 1.1307(b)(4))."""

from typing import Final

CONTROLLED: Final = "controlled"
UNCONTROLLED: Final = "uncontrolled"
TIERS: Final = (CONTROLLED, UNCONTROLLED)
TIER_NAMES: Final = {CONTROLLED: "occupational", UNCONTROLLED: "public"}

# The level at which Category 4 starts. It is not a tier, but the searches treat it as one.
WARNING: Final = "warning"
WARNING_TIMES_OCCUPATIONAL: Final = 10
TABLE_ENDS_MHZ: Final = 100_000  # its last row is applied above that, too
W_M2_PER_MW_CM2: Final = 10.0
OCCUPATIONAL_TIMES_PUBLIC: Final = 5  # at every frequency

PerTier = dict[str, float]


def limits_mw_cm2(frequency_mhz: float) -> PerTier:
    if frequency_mhz < 300:
        return {CONTROLLED: 1.0, UNCONTROLLED: 0.2}
    if frequency_mhz < 1500:
        return {CONTROLLED: frequency_mhz / 300, UNCONTROLLED: frequency_mhz / 1500}
    return {CONTROLLED: 5.0, UNCONTROLLED: 1.0}


def is_over(value: float, limit: float = 1.0) -> bool:
    """A value equal to the limit complies, and floating-point noise must not change that."""
    return value > limit * (1 + 1e-12)


def category(share_of_limit: PerTier) -> int:
    if is_over(share_of_limit[CONTROLLED], WARNING_TIMES_OCCUPATIONAL):
        return 4
    if is_over(share_of_limit[CONTROLLED]):
        return 3
    return 2 if is_over(share_of_limit[UNCONTROLLED]) else 1

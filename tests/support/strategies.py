from hypothesis import strategies as st

from stations.exposure import BandInput, StationInput

# Hypothesis validates each new strategy, which takes longer than a draw, so these are made once.
_SIZES = st.floats(0.3, 3) | st.floats(0.3, 32)
_CENTERS = st.none() | st.floats(0, 5, allow_subnormal=False) | st.floats(0.1, 60)
_ROOF_SHARES = st.none() | st.floats(0, 0.98)
_GUARDS = st.sampled_from([(), (), ("enclosed",)])
_TYPES = st.sampled_from(["reflector", "cassegrain", "offset", "panel"])
_ELEVATIONS = st.floats(1, 30) | st.floats(1, 90)
_OBJECT_HEIGHTS = st.just(2.0) | st.floats(0, 30)
_RULES = st.sampled_from(["20_db", "envelope"])
_DISTANCES = st.none() | st.floats(0, 300)
_USUAL_MHZ = st.sampled_from([1650.0, 6175.0, 14250.0, 29500.0])
_POWER_EXPONENTS, _EFFICIENCIES = st.floats(-2, 4.5), st.floats(0.3, 0.9)


@st.composite
def _bands(draw, frequencies):
    return BandInput(
        frequency_mhz=draw(frequencies),
        power_w=10 ** draw(_POWER_EXPONENTS),
        efficiency=draw(_EFFICIENCIES),
    )


@st.composite
def stations(draw):
    size, center, roof, guard = map(draw, (_SIZES, _CENTERS, _ROOF_SHARES, _GUARDS))
    frequencies = st.floats(max(300, 320 / size), 100_000) | _USUAL_MHZ
    return StationInput(
        bands=tuple(draw(st.lists(_bands(frequencies), min_size=1, max_size=3))),
        diameter_m=size,
        antenna_type=draw(_TYPES),
        feed_diameter_m=size / 20 if draw(st.booleans()) else None,
        subreflector_diameter_m=size / 8 if draw(st.booleans()) else None,
        min_elevation_deg=draw(_ELEVATIONS),
        center_height_m=center,
        roof_height_m=roof and roof * (30 if center is None else center),
        object_height_m=draw(_OBJECT_HEIGHTS),
        off_axis_rule=draw(_RULES),
        public_distance_m=draw(_DISTANCES),
        measures=("signs", "access_control", "training", "shutdown", *guard),
        simultaneous=draw(st.booleans()),
    )

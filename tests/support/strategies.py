from hypothesis import strategies as st

from stations.exposure import BandInput, StationInput


@st.composite
def _bands(draw, size):
    usual = st.sampled_from([1650.0, 6175.0, 14250.0, 29500.0])
    return BandInput(
        frequency_mhz=draw(st.floats(max(300, 320 / size), 100_000) | usual),
        power_w=10 ** draw(st.floats(-2, 4.5)),
        efficiency=draw(st.floats(0.3, 0.9)),
    )


@st.composite
def stations(draw):
    size = draw(st.floats(0.3, 3) | st.floats(0.3, 32))
    center = draw(st.none() | st.floats(0, 5, allow_subnormal=False) | st.floats(0.1, 60))
    roof = draw(st.none() | st.floats(0, 0.98))
    guard = draw(st.sampled_from([(), (), ("enclosed",)]))
    return StationInput(
        bands=tuple(draw(st.lists(_bands(size), min_size=1, max_size=3))),
        diameter_m=size,
        antenna_type=draw(st.sampled_from(["reflector", "cassegrain", "offset", "panel"])),
        feed_diameter_m=draw(st.none() | st.just(size / 20)),
        subreflector_diameter_m=draw(st.none() | st.just(size / 8)),
        min_elevation_deg=draw(st.floats(1, 30) | st.floats(1, 90)),
        center_height_m=center,
        roof_height_m=roof and roof * (30 if center is None else center),
        object_height_m=draw(st.just(2.0) | st.floats(0, 30)),
        off_axis_rule=draw(st.sampled_from(["20_db", "envelope"])),
        public_distance_m=draw(st.none() | st.floats(0, 300)),
        measures=("signs", "access_control", "training", "shutdown", *guard),
        simultaneous=draw(st.booleans()),
    )

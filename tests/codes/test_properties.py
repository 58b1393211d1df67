import numpy as np
from hypothesis import given
from hypothesis import strategies as st

import hazardmap
from tests.support import COCHABAMBA, MENDOZA, SAN_JOSE, SAN_SALVADOR, plain_values

ordinates = st.lists(st.floats(0.05, 3), min_size=14, max_size=14)


def site(where, **options):
    return st.fixed_dictionaries({**{key: st.just(value) for key, value in where.items()}, **options})


def soil(*names):
    return st.sampled_from([None, *names])


requests = st.one_of(
    site(
        MENDOZA,
        zone=st.sampled_from("1234"),
        soil=soil("SA", "SD", "SE"),
        damping=st.floats(0.5, 10),
        nv=st.floats(1.2, 2),
    ),
    site({"lat": -34.6, "lon": -68.33}, soil=soil("SC", "SE"), r=st.floats(1, 8)),
    site(COCHABAMBA, s0=st.floats(0.01, 0.6), soil=soil("S0", "S1", "S2", "S3", "S4")),
    site(SAN_JOSE, soil=soil("S1", "S4"), mu=st.floats(1, 6)),
    site({"lat": 14.1, "lon": -89.2}, soil=soil("S1", "S2", "S3", "S4")),
    site(SAN_SALVADOR, code=st.just("sv-marn"), sn=ordinates, fn=st.just([1.1] * 14), vs30=st.floats(100, 900)),
)


@given(requests)
def test_spectra_are_continuous_at_their_corners(request):
    periods = hazardmap.spectrum(**request).periods[1:-1]
    # Corners are listed to 0.0001 s, so this window holds each true corner.
    before, after = (hazardmap.spectrum(**request, periods=periods + step) for step in (-6e-5, 6e-5))
    for early, late in zip(before.curves, after.curves, strict=True):
        for key in early.ordinates:
            assert np.abs(early.ordinates[key] - late.ordinates[key]).max() <= 0.02 * early.ordinates[key].max()


@given(requests)
def test_an_envelope_is_the_greatest_of_its_members(request):
    spectrum = hazardmap.spectrum(**request)
    for curve in spectrum.curves:
        alone = hazardmap.spectrum(
            **{**request, "zone": curve.zone, "soil": curve.soil_class}, periods=spectrum.periods
        )
        assert (spectrum.design >= alone.design).all()
        assert np.array_equal(curve.ordinates["design"], alone.design)
        assert plain_values(spectrum)["seismic_coefficient"] >= plain_values(alone)["seismic_coefficient"]
    assert np.array_equal(spectrum.elastic, np.max([curve.ordinates["elastic"] for curve in spectrum.curves], axis=0))


@given(requests)
def test_corner_periods_are_among_the_defaults(request):
    spectrum = hazardmap.spectrum(**request)
    corners = [value for value in spectrum.answer.codes[0].values.values() if value.unit == "s" and value.value]
    assert {
        period
        for value in corners
        for period in value.candidates or [value.value]
        if period <= 4 or "sn" not in request
    } <= set(spectrum.periods)


def test_the_softest_soil_does_not_always_govern():
    # Zone 4: SD has the highest plateau, 1.0 g against SE's 0.9; SE has the longest.
    spectrum = hazardmap.spectrum(**MENDOZA, periods=[0.3, 0.5, 2, 3])
    assert spectrum.elastic.tolist() == [1.0, 1.0, 0.54, 0.36]
    assert [(span["from_s"], span["to_s"], span["curves"][0]["soil_class"]) for span in spectrum.governing] == [
        (0.3, 0.5, "SD"),
        (2, 3, "SE"),
    ]
    assert spectrum.ordinates["design"].basis == "screening"

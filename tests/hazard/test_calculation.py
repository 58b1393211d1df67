"""OpenQuake on a few sites. These need the model's environment: `python -m scripts.hazard test`."""

import json

import numpy as np
import pytest

pytest.importorskip("openquake.hazardlib", reason="run `python -m scripts.hazard test`")

from openquake.hazardlib.contexts import simple_cmaker
from openquake.hazardlib.gsim.abrahamson_gulerce_2020 import AbrahamsonGulerce2020SSlab
from openquake.hazardlib.gsim.parker_2020 import ParkerEtAl2020SSlab

from scripts.hazard import checks, curves, model_checks, site_factors, sources
from scripts.hazard.model import BUNDLED, PERIODS, RETURN_PERIODS, SETTINGS

# Cell centres at San Salvador, on the San Vicente fault, and at Limón.
SITES = {"SV": ([-89.175, -88.875], [13.675, 13.675]), "CR": ([-83.025], [9.975])}


@pytest.fixture(scope="module", params=SITES)
def computed(request):
    lon, lat = map(np.array, SITES[request.param])
    rates = sum(curves.hazard_curves(setting, lon, lat) for setting in SETTINGS)
    bundled = checks.bundled(request.param, lon, lat).to_numpy()
    return rates, bundled.reshape(len(lon), len(RETURN_PERIODS), len(PERIODS))


def test_the_model_gives_the_bundled_values(computed):
    rates, bundled = computed
    np.testing.assert_allclose(curves.accelerations(rates, RETURN_PERIODS), bundled, rtol=0.005)


def test_nine_return_periods_are_enough(computed):
    """A lookup joins them by straight lines in log-log, whose error is largest halfway."""
    rates, bundled = computed
    halfway = np.sqrt(np.multiply(RETURN_PERIODS[1:], RETURN_PERIODS[:-1]))
    np.testing.assert_allclose(
        np.sqrt(bundled[:, 1:] * bundled[:, :-1]), curves.accelerations(rates, halfway), rtol=0.02
    )


def test_accelerations_of_a_power_law():
    rates = (curves.LEVELS / curves.LEVELS[:, 10:11]) ** -2.5 / 475
    expected = np.outer([1, (2475 / 475) ** 0.4], curves.LEVELS[:, 10])
    np.testing.assert_allclose(curves.accelerations(rates[None], [475, 2475])[0], expected)
    with pytest.raises(ValueError, match="does not span"):
        curves.accelerations(rates[None], [1e9])


def near_san_salvador(setting):
    def is_near(source):
        return (
            source.get("name") == "Guaycume" or np.hypot(source.get("lon", 0) + 89.2, source.get("lat", 0) - 13.3) < 0.3
        )

    return list(filter(is_near, sources.read_sources(setting)))


@pytest.mark.parametrize("setting", ["crust", "slab"])
def test_collapsing_agrees_with_plain_openquake(setting):
    lon, lat, nearby = np.array([-89.21, -89.2, -88.9]), np.array([13.32, 13.83, 13.6]), near_san_salvador(setting)
    maker = curves.context_maker(setting)
    contexts = maker.from_srcs(list(map(sources.to_openquake, nearby)), curves.rock_sites(lon, lat, maker))
    plain = np.zeros((len(lon), curves.LEVELS.size))
    for poes, *_, pairs in maker.gen_poes(contexts):
        np.add.at(plain, pairs.sids, pairs.occurrence_rate[:, None] * (poes @ curves.model_weights(setting)))
    matters = plain > 1e-5
    assert matters.any(axis=1).all()
    # 3 % of a rate is about 1 % of an acceleration.
    np.testing.assert_allclose(curves.rates_from(nearby, lon, lat).reshape(3, -1)[matters], plain[matters], rtol=0.03)


def test_a_run_resumes_and_a_changed_source_is_computed_again(tmp_path, monkeypatch, capsys):
    lon, lat, nearby = np.array([-89.2]), np.array([13.7]), near_san_salvador("slab")[:3]
    monkeypatch.setattr(sources, "read_sources", lambda setting: nearby)
    monkeypatch.setattr(curves, "POINTS_IN_A_PART", 1)
    whole = curves.hazard_curves("slab", lon, lat, tmp_path, jobs=2)
    assert "part 3 of 3" in capsys.readouterr().out

    calls, rates_from = [], curves.rates_from
    monkeypatch.setattr(curves, "rates_from", lambda *arguments: calls.append(1) or rates_from(*arguments))
    next(tmp_path.iterdir()).unlink()
    np.testing.assert_array_equal(curves.hazard_curves("slab", lon, lat, tmp_path), whole)
    assert len(calls) == 1

    nearby[0]["rates"] = [2 * rate for rate in nearby[0]["rates"]]
    assert curves.hazard_curves("slab", lon, lat, tmp_path).sum() > whole.sum()
    assert len(calls) == 2


def test_the_slab_models_against_the_records_of_2001(reference):
    ratios = model_checks.records_ratios(reference)[["SA(1.0)", "SA(3.0)"]]
    assert ratios.stack().between(1 / 1.35, 1.35).all()


@pytest.mark.parametrize(("row", "model"), enumerate([AbrahamsonGulerce2020SSlab, ParkerEtAl2020SSlab]))
def test_site_terms_are_the_ratio_of_the_whole_models(row, model):
    maker = simple_cmaker([model()], curves.IMTS)
    scenario = maker.new_ctx(2)
    for name, value in {"mag": 7.7, "rrup": 60, "ztor": 50, "hypo_depth": 65, "vs30": [760, 210]}.items():
        if name in scenario.dtype.names:
            scenario[name] = value
    rock, soil = np.exp(maker.get_mean_stds([scenario])[0, 0]).T
    assert rock[0] > 0.3
    ours = [site_factors.amplification(period, 210, rock[:1])[row, 0] for period in PERIODS]
    np.testing.assert_allclose(ours, soil / rock, rtol=0.01)


def test_the_bundled_fn_follows_from_the_models():
    bundled = json.loads((BUNDLED / "sv-fn.json").read_text(encoding="utf-8"))
    for stored, made in zip(bundled, site_factors.fn_table(), strict=True):
        np.testing.assert_allclose([stored["rock"], stored["fn"]], [made["rock"], made["fn"]], atol=1e-3)

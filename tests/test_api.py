"""The Python interface: typed options, results that show themselves, and layers through an Atlas."""

import pickle
import subprocess
import sys
import threading
from pathlib import Path

import pytest
from matplotlib.figure import Figure

import hazardmap
from hazardmap.api import snapshot_of
from hazardmap.assess.site.component import component_options
from hazardmap.assess.site.forces import force_options
from hazardmap.maps.options import map_options
from tests.support import AWKWARD, MENDOZA, ROOT, write_raster

pytestmark = pytest.mark.usefixtures("home")


def keys(options):
    return set(options.__annotations__)


def test_the_typed_options_are_the_declared_ones():
    snapshot = snapshot_of(None)
    codes = list(snapshot.codes.values())
    assert keys(hazardmap.SiteOptions) == set(snapshot.site_options)
    assert keys(hazardmap.DesignOptions) == set(snapshot.options)
    assert keys(hazardmap.ListOptions) | {"vs30", "soil"} == set(snapshot.list_options)
    assert keys(hazardmap.ForceOptions) | {"storeys"} == set(force_options(codes))
    assert keys(hazardmap.ComponentOptions) | {"elevation", "height"} >= set(component_options(codes))
    assert keys(hazardmap.MapOptions) - {"level", "layer", "crs", "lang", "sites"} == set(map_options(snapshot.options))


def test_mypy_catches_a_misspelt_option(monkeypatch):
    pytest.importorskip("mypy")
    Path("user.py").write_text(
        "import hazardmap\n"
        "hazardmap.spectrum('Mendoza', soil='SD', r=4).to_frame()\n"
        "hazardmap.lookup('Mendoza', vs03=300)\n"
        "hazardmap.Atlas().spectrum('Mendoza', height='tall')\n"
    )
    monkeypatch.setenv("MYPYPATH", str(ROOT))
    command = ["mypy", "user.py", "--no-site-packages", "--ignore-missing-imports", "--follow-imports=silent"]
    said = subprocess.run([sys.executable, "-m", *command], capture_output=True, text=True).stdout
    assert [line.split(":")[1] for line in said.splitlines() if ": error:" in line] == ["3", "4"], said


def results():
    Path("storeys.csv").write_text("weight,elevation\n100,3\n100,6\n")
    return [
        hazardmap.lookup("San Salvador"),
        hazardmap.spectrum("Cipolletti"),
        hazardmap.hazard("Nicoya"),
        hazardmap.forces("Mendoza", storeys="storeys.csv"),
        hazardmap.component("Sucre", ap=1, rp=2, elevation=3, height=9),
    ]


def test_results_have_a_short_repr_and_a_table_with_their_warnings():
    for result in results():
        answer, page = getattr(result, "answer", result), result._repr_html_()
        assert len(repr(result)) < 200
        assert repr(result).startswith(f"<{type(result).__name__} {answer.site.place}")
        assert type(result) is getattr(hazardmap, type(result).__name__)
        assert (page.count("<li>"), "screening" in page) == (len(answer.warnings), True)


def test_the_types_that_answers_hold_are_exported():
    spectrum = hazardmap.spectrum("Mendoza")
    answer = spectrum.answer
    parts = [answer.site, answer.codes[0], answer.faults[0], answer.warnings[0], answer.warnings[0].message]
    parts += [answer.layers[0], answer.vs30, answer.vs30.basis, spectrum.curves[0]]
    assert [type(part).__name__ for part in parts if type(part).__name__ not in hazardmap.__all__] == []


def test_a_users_text_stays_text_in_a_notebook():
    hazardmap.Atlas().add_layer("pga", write_raster("p.tif", [[0.3]], -69.5, -32.5), name=AWKWARD)
    page = hazardmap.lookup(**MENDOZA)._repr_html_()
    assert ("&lt;b&gt;P&lt;/b&gt;" in page, "<b>P</b>" in page) == (True, False)


def test_a_spectrum_as_a_frame_and_on_the_users_axes():
    spectrum = hazardmap.spectrum("Mendoza", soil="SD", r=4, periods=[0, 0.5, 1])
    frame = spectrum.to_frame()
    assert (frame.design.to_dict(), frame.attrs["units"]["displacement"]) == ({0: 0.1, 0.5: 0.25, 1: 0.177}, "m")
    axes = Figure().subplots()
    assert spectrum.plot(axes) is axes
    assert [0.1, 0.25, 0.177] in [line.get_ydata().tolist() for line in axes.lines]


def test_layers_through_an_atlas_and_its_pickle():
    atlas = hazardmap.Atlas("own")
    added = atlas.add_layer("vs30", write_raster("v.tif", [[300]], -69.5, -32.5), name="estudio")
    assert [layer for layer in atlas.layers() if layer.installed] == [added.layer]
    assert pickle.loads(pickle.dumps(atlas)).lookup(**MENDOZA).vs30.value == 300
    assert hazardmap.lookup(**MENDOZA).vs30.value != 300
    assert atlas.remove_layer("estudio").name == "estudio"
    assert not any(layer.installed for layer in atlas.layers())
    with pytest.raises(hazardmap.InputError, match="estudio"):
        atlas.remove_layer("estudio")


def test_two_threads_that_open_the_layers_together_do_not_wait_for_each_other():
    snapshot = snapshot_of(hazardmap.Atlas())
    other = threading.Thread(target=lambda: snapshot.covered, daemon=True)

    def load():
        other.start()
        other.join(0.3)  # it now waits for the catalogue, which this thread holds
        return snapshot.covered

    loader = threading.Thread(target=snapshot.catalogue.once, args=["slow layer", load], daemon=True)
    loader.start()
    loader.join(30)
    assert not loader.is_alive()

import subprocess
import sys

import pytest

from tests.support import write_raster


@pytest.mark.parametrize("lang", ["en", "es"])
@pytest.mark.parametrize("place", ["San Rafael, Mendoza", "-20.5 -68.4", "Nicoya", "San Vicente, SV"])
def test_an_answer_fits_a_screen(cli, place, lang):
    lines = cli("lookup", place, "--lang", lang).out.splitlines()
    assert len(lines) <= 24
    assert max(map(len, lines)) <= 100


def test_uncertain_values_are_marked_without_colour(cli):
    def marks(place):
        return [
            line[0] for line in cli("lookup", place).out.splitlines() if "Seismic zone" in line or "S0  " in line[:6]
        ]

    assert [marks(place) for place in ("Mendoza", "Cipolletti", "Sucre", "-19 -65")] == [
        [" "],
        ["?"],
        [" "],
        ["?"],
    ]


def test_language_follows_the_locale_and_keys_do_not(cli, monkeypatch):
    monkeypatch.setenv("LC_ALL", "es_BO.UTF-8")
    assert "Zona sísmica" in cli("lookup", "Salta").out
    assert "Seismic zone" in cli("--lang", "en", "lookup", "Salta").out
    assert "latitud 95" in cli("lookup", "95", "10").err
    assert "Opciones:" in cli("spectrum", "--help").out
    assert cli("lookup", "Salta", "--json").json["codes"][0]["values"]["zone"]["basis"] == "code"


def test_structural_systems_are_listed(cli):
    assert "Concrete: fully ductile frames (R 7" in cli("codes", "ar-cirsoc103").out


@pytest.mark.parametrize(
    "arguments",
    [
        ["lookup"],
        ["report", "Salta"],
        ["frobnicate"],
        ["lookup", "Salta", "--lang", "fr"],
        ["report", "Salta", "-o", "r.docx"],
        ["spectrum", "Salta", "-o", "no/such/folder/s.csv"],
    ],
)
def test_misuse_exits_with_2_and_one_message(cli, home, arguments):
    result = cli(*arguments)
    assert (result.status, result.out, result.err.count("Error:")) == (2, "", 1)


def test_a_lookup_loads_nothing_heavy(install):
    install("vs30", write_raster("v.tif", [[300]], -67, -17))
    script = (
        "import sys; from hazardmap.cli import run; run(['lookup', 'Cochabamba']); "
        "print({'geopandas', 'pandas', 'matplotlib', 'folium', 'flask', 'scipy'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).splitlines()[-1] == "set()"

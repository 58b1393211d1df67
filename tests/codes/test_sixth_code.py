"""A code for a fifth country: one module, one registry line, and its layers. Nothing else is touched."""

import numpy as np
import pytest
import shapely

import hazardmap
from hazardmap.codes import registry, structure
from hazardmap.codes.base import Code, Country, Quantity
from hazardmap.codes.option import Option
from hazardmap.codes.soil import SoilTable
from hazardmap.text import Text, verbatim
from hazardmap.web import create_app
from tests.support import write_geojson


class Imaginary(Code):
    id = "py-test"
    title = "A code made up for this test"
    country = Country("PY", "Paraguay", (Text("department", "departamento"),), ((32721, 180),), "EPSG:32721")
    source = verbatim(title)
    zones = ("A", "B")
    soils = SoilTable(("rock", "soil"), "1", {"vs": (500,)})
    categories = {"usual": 1.0}  # noqa: RUF012
    ordinary_category = "usual"
    options = (Option("boost", verbatim("A factor of its own"), low=1, high=2),)
    site_quantities = (Quantity("z", "Z", verbatim("Z"), "2", unit="g", needs=("zone", "soil_class"), column=True),)
    design_quantities = (Quantity("r", "R", structure.REDUCTION, "3"),)
    ordinates = (
        Quantity("elastic", "Sa", structure.ELASTIC, "4", unit="g", needs=("z",)),
        Quantity("design", "Sd", structure.DESIGN, "5", unit="g", needs=("elastic", "r")),
    )

    def site_values(self, case):
        if not (case.zone and case.soil):
            return {}
        return {"z": {"A": 0.1, "B": 0.2}[case.zone] * {"rock": 1, "soil": 1.5}[case.soil] * case.given.get("boost", 1)}

    def design_values(self, case, site):
        return {"r": structure.reduction(self, case)}

    def spectra(self, case, values, periods):
        elastic = values["z"] / np.maximum(periods, 1)
        return {"elastic": elastic, "design": elastic / values["r"]}

    def corner_periods(self, case, values):
        return [1.0]


@pytest.fixture
def paraguay(monkeypatch, install):
    monkeypatch.setattr(registry, "CODES", [*registry.CODES, Imaginary()])
    west, east = shapely.box(-57, -25, -56, -24), shapely.box(-56, -25, -55.5, -24)
    install(
        "boundaries",
        write_geojson("units.geojson", (west, {"name": "Oeste"}), (east, {"name": "Este"})),
        "--country",
        "PY",
    )
    install("zones", write_geojson("zones.geojson", (west, {"zone": "A"}), (east, {"zone": "B"})))


def test_it_is_served_by_every_front_end(paraguay, cli, tmp_path):
    document = cli("lookup", "-24.5", "-55.7", "--vs30", "300", "--boost", "2", "--json").json
    assert (document["site"]["admin"], document["codes"][0]["values"]["z"]["value"]) == (["Este"], 0.6)
    assert "0.15" in cli("lookup", "Oeste").out
    assert hazardmap.spectrum(lat=-24.5, lon=-56.5, r=3, periods=[2]).design == pytest.approx([0.025])
    assert hazardmap.lookup_many(lat=[-24.5, -32.89], lon=[-56.5, -68.84], vs30=600).z.tolist() == pytest.approx(
        [0.1, np.nan], nan_ok=True
    )

    client = create_app().test_client()
    assert client.get("/api/v1/lookup?lat=-24.5&lon=-55.7&vs30=300&boost=2").json == document
    assert "PY" in [legend["country"] for legend in client.get("/api/v1/layers").json["tiles"][0]["legends"]]
    assert cli("report", "-24.5", "-55.7", "-o", "report.pdf").status == 0
    assert cli("map", "Paraguay", "-o", "map.svg").status == 0
    assert "Zone B" in (tmp_path / "map.svg").read_text(encoding="utf-8")

"""Calls that programs may already make. Add to these; never edit one to fit a change."""

import pytest

import hazardmap
from tests.support import write_raster

pytestmark = pytest.mark.usefixtures("home")
NAMES = (
    "hazard screen zoning folium_map Hazard Site CodeAnswer Curve NearbyFault HazardWarning LayerInfo Text "
    "SiteOptions DesignOptions ListOptions ForceOptions ComponentOptions ReportOptions ScreenOptions ZoningOptions "
    "FoliumOptions MapOptions"
)


def test_names():
    assert set(NAMES.split()) <= set(hazardmap.__all__)


def test_hazard(cli):
    assert {"--return-period", "--json", "--output", "--csv-style"} <= set(cli("hazard", "--help").out.split())
    document = cli("hazard", "Nicoya", "--return-period", "2475", "--json").json
    result = hazardmap.Atlas().hazard(location="Nicoya", return_period=2475)
    assert document == result.to_dict(lang="en")
    assert {"return_period", "periods", "ordinates", "basis", "curve", "error_factor", "code_spectrum"} <= set(
        document["hazard"]
    )
    assert document["hazard"]["curve"] == {
        "pga": result.curve_pga.tolist(),
        "annual_rate": result.curve_annual_rate.tolist(),
    }
    assert result.to_frame().hazard.tolist() == result.ordinates.tolist()


def test_columns():
    frame = hazardmap.lookup_many(lat=[13.69], lon=[-89.19])
    assert {"pga_basis", "alt_soil_candidates", "alt_soil_basis", "municipality_2024"} <= set(frame)


def test_layers():
    atlas = hazardmap.Atlas()
    added = atlas.add_layer(kind="vs30", path=write_raster("v.tif", [[300]]), name="own", uncertainty=1.5)
    assert atlas.layers()[0] == added.layer == atlas.remove_layer(name="own")

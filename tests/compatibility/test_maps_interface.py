"""Calls that programs may already make. Add to these; never edit one to fit a change."""

import folium
import pytest
import shapely

import hazardmap
from tests.support import read_rows

pytestmark = pytest.mark.usefixtures("home")


def test_objects():
    polygons = hazardmap.zoning(area=shapely.box(-68.9, -32.95, -68.8, -32.85), atlas=hazardmap.Atlas(), theme="zone")
    assert (polygons.crs.to_epsg(), set(polygons.zone)) == (4326, {"4"})
    assert isinstance(hazardmap.Atlas().folium_map(area="Godoy Cruz", tiles=None), folium.Map)


def test_the_summary_and_the_municipalities_of_2024(cli):
    assert cli("map", "El Salvador", "--theme", "summary", "--by", "municipio-2024", "-o", "m.csv").status == 0
    rows = read_rows("m.csv")
    assert len(rows) == 44
    assert {"municipality_2024", "faults_poorly_mapped_pct", "soil_candidates"} <= set(rows[0])

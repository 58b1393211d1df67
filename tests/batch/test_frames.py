from pathlib import Path

import geopandas
import pandas as pd
import pytest
import shapely

import hazardmap
from hazardmap.cli.batch import _ROLES
from hazardmap.reading.site_roles import COLUMN_ROLES

pytestmark = pytest.mark.usefixtures("home")


def sites():
    columns = {"id": ["007", "008", "009"], "Latitud": [-32.89, 9.93, None], "Longitud": [-68.84, -84.08, None]}
    return pd.DataFrame(columns | {"vs30": pd.array([170, None, None], "Int64")}, index=pd.Index([5, 5, 2], name="k"))


def test_a_frame_keeps_its_columns_and_its_index():
    frame = sites()
    result = hazardmap.screen(frame)
    pd.testing.assert_frame_equal(result[list(frame.columns)], sites())
    pd.testing.assert_frame_equal(frame, sites())
    assert (result["zone"].tolist(), result["soil_class"].iloc[0]) == (["4", "III", None], "SE")
    assert (result["hazardmap_vs30"].iloc[0], "missing" in result["error"].iloc[2]) == (170, True)
    assert [column["role"] for column in result.attrs["columns"]] == ["lat", "lon", "vs30"]


def test_a_geodataframe_stays_one_in_its_own_system():
    shapes = [shapely.Point(-68.84, -32.89), shapely.box(-68.85, -32.9, -68.83, -32.88), None]
    frame = geopandas.GeoDataFrame({"suelo": ["SE", "SB", None]}, geometry=shapes, crs=4326).to_crs(5344)
    frame = frame.rename_geometry("forma")
    result = hazardmap.screen(frame)
    assert (result.crs, result.geometry.name, result.geometry.equals(frame.geometry)) == (frame.crs, "forma", True)
    assert (result["zone"].tolist(), result["soil_class"].tolist()) == (["4", "4", None], ["SE", "SB", None])
    assert result["site_lat"].iloc[0] == pytest.approx(-32.89)
    assert "parcel-worst-case" in result["warnings"].iloc[1]
    assert hazardmap.screen(frame.iloc[:0]).dtypes.equals(result.dtypes)
    with pytest.raises(hazardmap.InputError, match="no coordinate system"):
        hazardmap.screen(frame.set_crs(None, allow_override=True))


def test_names_and_projected_columns():
    assert hazardmap.screen(pd.DataFrame({"provincia": ["Mendoza"], "localidad": ["San Rafael"]}))["zone"][0] == "3"
    frame = pd.DataFrame({"a": [2514971], "b": [6361406]})
    assert hazardmap.screen(frame, lon_column="a", lat_column="b", crs=5344)["zone"][0] == "4"
    with pytest.raises(hazardmap.InputError, match="no columns with the sites' location"):
        hazardmap.screen(frame)


def test_an_unused_column_is_a_python_warning():
    with pytest.warns(UserWarning, match="“Vs”"):
        hazardmap.screen(sites().assign(Vs=200))


def test_a_file_gives_a_frame():
    Path("a.csv").write_text("id;lat;lon\n007;-32,89;-68,84\n")
    assert hazardmap.screen("a.csv").loc[0, ["id", "lat", "zone"]].tolist() == ["007", -32.89, "4"]
    geopandas.GeoDataFrame(geometry=[shapely.Point(-68.84, -32.89)], crs=4326).to_file("a.gpkg")
    result = hazardmap.screen("a.gpkg")
    assert (result.crs, result["zone"][0]) == ("EPSG:4326", "4")


def test_screen_runs_under_dask():
    import dask.dataframe

    frame = pd.concat([sites()] * 4, ignore_index=True)
    whole, empty = hazardmap.screen(frame), hazardmap.screen(frame.iloc[:0])
    assert empty.dtypes.equals(whole.dtypes)
    with dask.config.set({"dataframe.convert-string": False}):
        parts = dask.dataframe.from_pandas(frame, npartitions=3)
        for meta in ({}, {"meta": empty}):
            result = parts.map_partitions(hazardmap.screen, atlas=hazardmap.Atlas(), **meta).compute()
            pd.testing.assert_frame_equal(result, whole)


def test_each_role_has_its_flag():
    assert tuple(_ROLES) == COLUMN_ROLES

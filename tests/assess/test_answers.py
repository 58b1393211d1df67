import numpy as np
import pandas as pd
import pytest
import shapely

import hazardmap
from hazardmap.values import BASES
from tests.support import (
    BOXES,
    MENDOZA,
    SAN_SALVADOR,
    random_points,
    warning_ids,
    write_fn_table,
    write_geojson,
    write_raster,
    write_sn_grid,
    write_wavy_vs30,
)


def test_the_document_has_the_agreed_shape(cli):
    document = cli("lookup", "-34.6", "-68.3", "--json").json
    assert (document["schema"], document["site"]) == (
        1,
        {"lat": -34.6, "lon": -68.3, "country": "AR", "admin": ["Mendoza", "San Rafael"]},
    )
    assert {"unit": "m/s", "basis": "screening", "uncertainty_factor": 1.8}.items() <= document["vs30"].items()
    assert (document["near_fault"]["value"], document["near_fault"]["basis"]) == ("no", "screening")
    assert {"name", "distance_km"} <= set(document["faults"][0])
    (code,) = document["codes"]
    assert (code["id"], code["status"]) == ("ar-cirsoc103", "in force")
    zone, soil = code["values"]["zone"], code["values"]["soil_class"]
    assert {"value": "3", "candidates": ["3"], "basis": "secondary", "clause": "Anexo A"}.items() <= zone.items()
    assert "model-read" in zone["note"]
    assert (soil["basis"], soil["value"] in soil["candidates"]) == ("screening", True)
    assert code["values"]["ca"]["by_soil"] == {"SA": 0.29, "SB": 0.29, "SC": 0.29, "SD": 0.32, "SE": 0.35}
    assert [warning["id"] for warning in document["warnings"]] == ["soil-from-coarse-map"]


@pytest.mark.parametrize(
    ("place", "poorly_mapped"),
    [("Cochabamba", True), ("Mendoza", False), ("Buenos Aires", False), ("Cobija", False), ("San Salvador", False)],
)
def test_a_far_fault_in_a_high_zone_is_said_to_be_poor_mapping(place, poorly_mapped):
    assert ("faults-poorly-mapped" in warning_ids(hazardmap.lookup(place))) == poorly_mapped


def test_el_salvadors_municipality_stands_beside_the_earlier_units(cli):
    site = cli("lookup", "13.71", "-89.14", "--json").json["site"]
    assert (site["admin"], site["municipality"]) == (["San Salvador", "Soyapango"], "San Salvador Este")
    assert "Soyapango, San Salvador Este, San Salvador" in cli("lookup", "13.71", "-89.14").out


def test_an_assumption_made_on_adding_a_layer_shows_where_the_layer_is_used(install):
    install("pga", write_raster("p.tif", [[0.3]], -69.5, -32.5))
    (assumed,) = [warning for warning in hazardmap.lookup(**MENDOZA).warnings if warning.id == "layer-assumption"]
    assert assumed.message.en.startswith("Layer p:")
    frame = hazardmap.lookup_many(lat=[-32.89, -24.79], lon=[-68.84, -65.41])
    assert frame.warnings.str.contains("layer-assumption").tolist() == [True, False]


def test_an_s0_below_the_map_is_used_with_a_warning():
    low, high = (hazardmap.lookup("Cochabamba", s0=s0) for s0 in (0.2, 0.25))
    assert (low.codes[0].values["s0"].value, "override-below-code" in warning_ids(low)) == (0.2, True)
    assert "override-below-code" not in warning_ids(high)


@pytest.mark.parametrize("place", ["Mendoza", "Buenos Aires", "Sucre", "Catachilla, BO", "Nicoya", "San Salvador"])
@pytest.mark.parametrize("options", [{}, {"vs30": 300}])
def test_a_value_has_its_clause_and_source_or_else_its_reason(place, options):
    for code in hazardmap.lookup(place, **options).codes:
        for key, value in code.values.items():
            assert (value.value is None) == (value.basis == "unavailable"), key
            assert value.note if value.value is None else value.clause and value.source, key


def test_a_computed_value_takes_the_weakest_basis():
    def bases(place, keys, **options):
        return [hazardmap.lookup(place, **options).codes[0].values[key].basis for key in keys.split()]

    assert bases("Mendoza", "as ca", vs30=300) == ["code", "user"]
    assert bases("-17.5 -66", "s0 fa", soil="S2") == ["interpolated", "interpolated"]
    assert bases("Nicoya", "zone aef", soil="S2") + bases("Nicoya", "zone aef", soil="S2", zone="II") == [
        "secondary",
        "secondary",
        "user",
        "user",
    ]


def test_the_users_own_figure_wins_with_a_warning():
    answer = hazardmap.lookup(**MENDOZA, zone="2", soil="sb", vs30=200)
    assert [answer.codes[0].values[key].value for key in ("zone", "soil_class", "ca")] == ["2", "SB", 0.18]
    assert {"zone-differs", "soil-conflict"} <= warning_ids(answer)


def test_a_soil_class_goes_to_the_code_that_has_it():
    assert [
        (code.id, code.values["soil_class"].value) for code in hazardmap.lookup(**SAN_SALVADOR, soil="CD").codes
    ] == [("sv-ntds", None), ("sv-marn", "CD")]


@pytest.mark.parametrize(
    ("arguments", "valid"),
    [
        ("Mendoza --soil S3", "SA, SB, SC, SD, SE, SF"),
        ("Mendoza --r 0", "from 1 to 12"),
        ("Mendoza --r -3", "from 1 to 12"),
        ("Mendoza --vs30 nan", "from 30 to 4000"),
        ("Mendoza --zone 5", "0, 1, 2, 3, 4"),
        ("Mendoza --category IV", "Ao, A, B, C"),
        ("Mendoza --system 99", "1, 2, 3"),
        ("Mendoza --system 1", "--r"),
        ("Mendoza --periods 0,-1", "from 0 to 100"),
        ("Mendoza --s0 0.2", "does not apply to ar-cirsoc103"),
        ("Mendoza --code bo-nbds", "Valid: ar-cirsoc103"),
        ("Mendoza --code asce7", "sv-marn"),
        ("Mendoza --format dxf", "etabs"),
        ("Mendoza --soli SD", "--soil"),
        ("Sucre --s0 22", "from 0.001 to 1.5 g"),
        ("Sucre --category I", "--importance"),
        ("Sucre --slope-height 30", "--slope-down"),
        ("Soyapango --soil CD", "--code sv-marn"),
        ("Soyapango --code sv-marn --sn 1,2,3", "14 numbers"),
    ],
)
def test_a_bad_option_says_what_is_valid(cli, arguments, valid):
    result = cli("spectrum", *arguments.split())
    assert (result.status, result.out, valid in result.err) == (2, "", True), result.err


def as_row(answer):
    """The batch columns, read independently from a single answer."""
    first = answer.codes[0].values
    row = {
        "country": answer.site.country,
        "code": answer.codes[0].id,
        **{f"admin{level}": name for level, name in enumerate(answer.site.admin, 1)},
    }
    for key, value in [
        *(item for code in answer.codes[::-1] for item in code.values.items()),
        ("vs30", answer.vs30),
        ("near_fault", answer.near_fault),
    ]:
        row |= {key: value.value, f"{key}_basis": value.basis, f"{key}_uncertainty": value.uncertainty}
    soil = first["soil_class"]
    row |= {
        "soil_basis": soil.basis,
        "soil_candidates": "|".join(soil.candidates) if soil.value else None,
        "pga": answer.pga and answer.pga.value,
        "pga_basis": answer.pga and answer.pga.basis,
        "municipality_2024": answer.site.municipality,
    }
    row |= {"zone_candidates": "|".join(first["zone"].candidates)} if "zone" in first else {}
    for other in answer.codes[1:]:
        soil = other.values["soil_class"]
        row |= {"alt_code": other.id, "alt_soil_class": soil.value, "alt_soil_basis": soil.basis}
        row |= {"alt_soil_candidates": "|".join(soil.candidates)}
    numbers = [
        value.basis
        for code in answer.codes
        for key, value in code.values.items()
        if key in ("as", "ca", "cv", "fa", "fv", "aef", "a", "sds", "sd1") and value.value is not None
    ]
    return row | {
        "values_basis": max(numbers, key=BASES.index, default=None),
        "fault_name": answer.faults[0].name,
        "fault_km": answer.faults[0].distance_km,
    }


@pytest.mark.parametrize(("country", "marn_installed"), [*((country, False) for country in BOXES), ("SV", True)])
def test_many_sites_agree_with_single_lookups_value_for_value(install, country, marn_installed):
    west, south, east, north = BOXES[country]
    middle = (west + east) / 2
    install("vs30", write_wavy_vs30("v.tif", (west, south, middle, north)))
    install("pga", write_raster("p.tif", [[0.1, 0.4], [0.3, 0.2]], west, north, (middle - west) / 2))
    if country == "SV" and marn_installed:
        install("sn", write_sn_grid("sn.tif"))
        install("fn", write_fn_table("fn.csv"))
        install(
            "zones",
            write_geojson("z.geojson", (shapely.box(-89.5, 13.5, -89, 14), {"zone": "2"})),
            "--accuracy",
            "3000",
        )
    lon, lat = random_points(BOXES[country], 3000)
    vs30 = np.where(np.arange(3000) % 3 == 0, np.random.default_rng(0).integers(140, 900, 3000), np.nan)
    frame = hazardmap.lookup_many(lat=lat, lon=lon, vs30=vs30)
    assert frame.error.isna().sum() > 1000

    for number, row in enumerate(frame.head(400).replace({np.nan: None}).to_dict("records")):
        site = {"lat": lat[number], "lon": lon[number], "vs30": None if np.isnan(vs30[number]) else vs30[number]}
        if row.pop("error"):
            with pytest.raises(hazardmap.OutsideCoverageError):
                hazardmap.lookup(**site)
            continue
        answer = hazardmap.lookup(**site)
        assert set(filter(None, (row.pop("warnings") or "").split("|"))) == warning_ids(answer)
        assert set(row.pop("sources").split("|")) == {layer.name for layer in answer.layers}
        single = as_row(answer) | {"lat": site["lat"], "lon": site["lon"]}
        assert row == {key: single.get(key) for key in row}


def test_a_failing_row_spoils_no_other():
    lat = pd.Series([-32.89, np.nan, -68.84, -32.89, -32.89, -17.5], index=list("abcdef"))
    frame = hazardmap.lookup_many(
        lat=lat,
        lon=[-68.84, 0, -32.89, -68.84, -68.84, -66],
        vs30=[300, None, None, "x", None, ""],
        soil=[None, None, None, None, "S3", "S3"],
    )
    assert frame.soil_class.to_dict() == {"a": "SD", "b": None, "c": None, "d": None, "e": None, "f": "S3"}
    assert [
        cause in frame.error[row] for row, cause in zip("bcde", ["missing", "swapped", "Vs30", "SA, SB"], strict=True)
    ] == [True] * 4


def test_no_sites_give_the_same_columns():
    assert list(hazardmap.lookup_many(lat=[], lon=[])) == list(hazardmap.lookup_many(lat=[-32.89], lon=[-68.84]))
    with pytest.raises(hazardmap.InputError, match="must list 2 sites"):
        hazardmap.lookup_many(lat=[1, 2], lon=[1])


def test_changing_one_answer_changes_no_later_one():
    first = hazardmap.lookup(**MENDOZA).codes[0].values["ca"]
    first.value, first.details["by_soil"]["SD"] = 0, 0
    later = hazardmap.lookup(**MENDOZA).codes[0].values["ca"]
    assert (later.value, later.details["by_soil"]["SD"]) == (0.4, 0.4)


@pytest.mark.parametrize(
    ("unit", "zones"),
    [("Departamento San Rafael, Mendoza", ("2", "3")), ("Cantón Buenos Aires, Puntarenas", ("III", "IV"))],
)
def test_a_site_known_only_by_a_split_unit_takes_all_its_zones(unit, zones):
    answer = hazardmap.lookup(unit)
    zone = answer.codes[0].values["zone"]
    assert (zone.value, zone.candidates) == (zones[-1], zones)
    assert {"unit-centre", "split-unit"} <= warning_ids(answer)


def test_marns_columns_are_the_envelope_of_each_class(install):
    install("vs30", write_wavy_vs30("v.tif", BOXES["SV"]), "--uncertainty", "1.1")
    lon, lat = random_points(BOXES["SV"], 600)
    frame = hazardmap.lookup_many(lat=lat, lon=lon).dropna(subset="sds")
    assert {"CD", "C|CD", "CD|D"} <= set(frame.alt_soil_candidates)
    for row in frame.itertuples():
        values = hazardmap.lookup(lat=row.lat, lon=row.lon, code="sv-marn").codes[0].values
        assert (row.sds, row.sd1) == (values["sds"].value, values["sd1"].value)

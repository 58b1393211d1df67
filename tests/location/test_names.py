"""Places as people name them."""

import zipfile
from pathlib import Path

import pytest
import shapely

import hazardmap
from hazardmap.api import snapshot_of
from hazardmap.assess.locate import read_location
from tests.ingest.support import geonames_line
from tests.support import warning_ids, write_geojson, write_rows

P, D, M, C, X = "province", "department", "municipality", "canton", "district"


def found(text, *within, level=None):
    site = read_location(snapshot_of(None), text, None, within, level)
    return site.place, {warning.id for warning in site.warnings}


@pytest.mark.parametrize(
    ("text", "name", "admin"),
    [
        ("San Juan, San Juan", "San Juan", ("San Juan", "Capital")),
        ("San Miguel, San Miguel", "San Miguel", ("San Miguel", "San Miguel")),
        ("Buenos Aires, Buenos Aires", "Buenos Aires", ("Ciudad Autónoma de Buenos Aires",)),
        ("CABA", "Buenos Aires", ("Ciudad Autónoma de Buenos Aires",)),
        ("Cap. Fed.", "Buenos Aires", ("Ciudad Autónoma de Buenos Aires",)),
        ("Godoy Cruz, Mza.", "Godoy Cruz", ("Mendoza",)),
        ("Cbba", "Cochabamba", ("Cochabamba",)),
        ("Sgo. del Estero", "Santiago del Estero", ("Santiago del Estero",)),
        ("Gral. Roca, RN", "General Roca", ("Río Negro",)),
        ("San Luis capital", "San Luis", ("San Luis",)),
        ("Ciudad de Salta", "Salta", ("Salta", "Capital")),
        ("Bariloche", "San Carlos de Bariloche", ("Río Negro",)),
        ("San Rafael de Escazú", "San Rafael", ("San José", "Escazú")),
        ("San Pedro de Montes de Oca", "San Pedro", ("San José", "Montes de Oca")),
        ("Ciudad Arce La Libertad", "Ciudad Arce", ("La Libertad",)),
    ],
)
def test_everyday_names_of_towns(text, name, admin):
    place, warnings = found(text)
    assert (place.name, place.admin[: len(admin)], place.is_unit) == (name, admin, False)
    assert warnings <= {"namesake"}


@pytest.mark.parametrize(
    ("text", "admin"),
    [
        ("Provincia de Salta", ("Salta",)),
        ("Salta (provincia)", ("Salta",)),
        ("Pcia. de Bs. As.", ("Buenos Aires",)),
        ("Dpto. Las Heras, Mza", ("Mendoza", "Las Heras")),
        ("Departamento de Cochabamba", ("Cochabamba",)),
        ("Cantón de Escazú", ("San José", "Escazú")),
        ("Veinticinco de Mayo, San Juan", ("San Juan", "25 de Mayo")),
        ("San José, Santa Ana, Pozos", ("San José", "Santa Ana", "Pozos")),
        ("San Salvador Centro", ("San Salvador", "San Salvador Centro")),
    ],
)
def test_a_units_name_gives_the_unit(text, admin):
    place, warnings = found(text)
    assert (place.admin, place.is_unit, warnings) == (admin, True, {"unit-centre"})


@pytest.mark.parametrize(
    ("text", "within", "admin", "warnings"),
    [
        ("", [(P, "San José"), (C, "Santa Ana"), (X, "Pozos")], ("San José", "Santa Ana", "Pozos"), set()),
        ("", [(X, "Carmen"), (C, "Central"), (P, "San José")], ("San José", "San José", "Carmen"), set()),
        ("", [(P, "Heredia"), (C, "Heredia")], ("Heredia", "Heredia"), set()),
        ("", [(D, "Cochabamba"), (P, "Chapare")], ("Cochabamba", "Chapare"), set()),
        ("", [(P, "Mendoza"), (D, "Guaymayen")], ("Mendoza", "Guaymallén"), {"name-corrected"}),
        ("", [(P, "San José"), (C, "Santa Ana"), (X, "Nadie")], ("San José", "Santa Ana"), {"town-not-found"}),
        ("Uspallata, Las Heras, Mendoza", [], ("Mendoza", "Las Heras"), {"town-not-found"}),
        (
            "La Cañada",
            [(P, "Santiago del Estero"), (D, "Pellegrini")],
            ("Santiago del Estero", "Pellegrini"),
            {"town-not-found"},
        ),
    ],
)
def test_administrative_columns_name_a_unit(text, within, admin, warnings):
    place, said = found(text, *within)
    assert (place.admin, said) == (admin, {"unit-centre", *warnings})


def test_columns_narrow_a_name():
    assert found("Buenos Aires", (P, "Puntarenas"), level=C)[0].admin == ("Puntarenas", "Buenos Aires")
    assert found("San Rafael", (C, "Escazú"))[0].admin[:2] == ("San José", "Escazú")
    assert found("Montero", (P, "Santa Cruz"))[0].country == "BO"
    assert found("Tunuyán", (P, "Mendoza"), (D, "Nadie"))[1] == {"unit-not-found"}
    assert found("-32.89 -68.84", (P, "Salta")) == (None, set())


def test_a_province_in_a_column_is_no_district_abroad():
    with pytest.raises(hazardmap.InputError, match="not found in San Juan, AR"):
        found("Tibás", (P, "San Juan"))


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("Mendosa", "Mendoza"),
        ("Tunuyán, Mendosa", "Tunuyán"),
        ("Villa Mercedez, San Luis", "Villa Mercedes"),
        ("San Isidro de Coronado", "San Isidro"),
        ("San Pablo de León Cortés", "San Pablo"),
        ("Carlos Paz, Córdoba", "Villa Carlos Paz"),
    ],
)
def test_a_corrected_name_says_so(text, name):
    answer = hazardmap.lookup(text)
    assert (answer.site.place, "name-corrected" in warning_ids(answer)) == (name, True)


@pytest.mark.parametrize(
    ("text", "where"),
    [
        ("Quines, San Luis", "San Luis"),
        ("Perico, Jujuy", "Jujuy"),
        ("Uspallata, Mza", "Mendoza"),
        ("Lima, Salta", "Salta"),
    ],
)
def test_an_unknown_town_in_a_province_is_not_found(cli, text, where):
    result = cli("lookup", text)
    assert (result.status, "outside the coverage" in result.said) == (2, False)
    assert all(words in result.said for words in (f"not found in {where}", "coordinates", "data fetch geonames"))


TOWNS = [("Uspallata", -32.593, -69.346), ("Quines", -32.233, -65.803)]


def geonames_zip():
    with zipfile.ZipFile("AR.zip", "w") as archive:
        archive.writestr("readme.txt", "terms")
        archive.writestr("AR.txt", "".join(geonames_line(*town) for town in TOWNS))
    return "AR.zip"


def spanish_table():
    rows = "".join(f"{n};Mendoza;{name};{-lat};{-lon}\n".replace(".", ",") for n, (name, lat, lon) in enumerate(TOWNS))
    Path("t.csv").write_text(f"Localidades\nN°;Nombre provincia;Localidad;Latitud (S);Longitud (O)\n{rows}", "cp1252")
    return "t.csv"


@pytest.mark.parametrize(
    "make",
    [
        lambda: write_rows("t.csv", [("nombre", "lat", "lon"), *TOWNS]),
        lambda: write_geojson("t.geojson", *((shapely.Point(x, y), {"name": name}) for name, y, x in TOWNS)),
        spanish_table,
        geonames_zip,
    ],
    ids=["csv", "geojson", "spanish", "geonames"],
)
def test_added_places_are_found_and_credited(install, cli, make):
    assert "2 places" in install("places", make(), "--name", "mine").out
    answer = hazardmap.lookup("Quines, San Luis")
    assert (answer.site.lat, answer.site.lon, answer.site.admin) == (-32.233, -65.803, ("San Luis", "Ayacucho"))
    assert "mine" in [layer.name for layer in answer.layers]
    assert found("Uspallata", (P, "Mendoza"), (D, "Las Heras"))[1] == set()
    assert cli("data", "remove", "mine").status == 0
    assert cli("lookup", "Quines, San Luis").status == 2


def test_places_that_cannot_be_used_are_named(install, cli):
    rows = [("name", "lat", "lon"), *TOWNS, ("Valparaíso", -33.05, -71.6), ("Sin sitio", "", "")]
    said = install("places", write_rows("t.csv", rows)).said
    assert ("coverage): 1: Valparaíso" in said, "coordinates): 1: Sin sitio" in said) == (True, True)
    refused = cli("data", "add", "places", write_rows("u.csv", [("rótulo", "lat", "lon"), *TOWNS]))
    assert (refused.status, "--name-column" in refused.err) == (2, True)


def test_a_users_town_replaces_ours_but_a_hamlet_does_not(install):
    before = hazardmap.lookup("Tunuyán").site
    Path("AR.txt").write_text(geonames_line("Tunuyán", -33.57, -69.01) + geonames_line("Tunuyán", -25, -65), "utf-8")
    install("places", "AR.txt")
    assert (hazardmap.lookup("Tunuyán").site, "namesake" in warning_ids(hazardmap.lookup("Tunuyán"))) == (before, True)
    assert hazardmap.lookup("Tunuyán, Salta").site.lat == -25
    install("places", write_rows("t.csv", [("name", "lat", "lon"), ("Tunuyán", -33.58, -69.02)]))
    assert hazardmap.lookup("Tunuyán").site.lat == -33.58


def test_a_town_just_across_our_rough_boundary_is_still_its_departments(install):
    # Godoy Cruz meets Capital near 32.905° S.
    install("places", write_rows("t.csv", [("name", "lat", "lon"), ("Barrio Límite", -32.897, -68.85)]))
    place, warnings = found("Barrio Límite", (P, "Mendoza"), (D, "Godoy Cruz"))
    assert (place.name, place.admin[1], warnings) == ("Barrio Límite", "Capital", set())

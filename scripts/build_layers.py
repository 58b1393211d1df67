"""Rebuild hazardmap/bundled from data/ and the pinned packages: `python -m scripts.build_layers`.

It needs pip, npm and apt-get. The hazard grids take long to compute, so their files are kept and only listed;
`--hazard` lists them anew and rebuilds nothing.
"""

from __future__ import annotations

import argparse
import shutil
import tempfile
from pathlib import Path
from typing import Any

import shapely

from hazardmap.layers.catalogue import BUNDLED
from hazardmap.layers.features import Feature, read_features
from hazardmap.layers.manifest import read_manifest, write_manifest
from hazardmap.layers.units import UnitLayer
from hazardmap.values import Basis
from scripts.bundle import bolivia, boundaries, cuts, faults, gazetteer, vs30, zoning
from scripts.bundle.registry import Bundle
from scripts.hazard.layers import add_hazard

OSM = "© OpenStreetMap contributors"
# Licence, and the median and 90th-percentile offset in metres from finer boundaries.
UNITS = {
    "AR": ("CC BY 3.0 IGO; ODbL 1.0", 260, 1480),
    "BO": ("Public domain; ODbL 1.0", 85, 315),
    "CR": ("ODbL 1.0", 106, 371),
    "SV": ("Public domain", 500, 1390),
}


def _offsets(country: str) -> tuple[str, str]:
    _, median, p90 = UNITS[country]
    return (
        f"simplified: off by {median} m at the median, {p90} m at the 90th percentile",
        f"simplificados: error de {median} m en la mediana y {p90} m en el percentil 90",
    )


def _add_tabulated_zones(
    bundle: Bundle, units: list[Feature], by_unit: cuts.Zones, unit_cuts: list[Feature], **fields: Any
) -> None:
    """A code's table of zones drawn on its units, with what installed boundaries need to draw it again."""
    country = units[0]["country"]
    content = {
        "data": cuts.draw_zones(units, by_unit, unit_cuts),
        "by-unit": [{"path": list(path), "zones": zones} for path, zones in by_unit.items()],
        "cuts": unit_cuts,
    }
    bundle.add(f"{country.lower()}-zones", "zones", content=content, countries=[country], **fields)


def _shapes(units: list[Feature]) -> cuts.Shapes:
    return {tuple(unit["path"]): unit["geometry"] for unit in units}


def add_argentine_zones(bundle: Bundle, units: list[Feature]) -> None:
    by_unit, edge_km, line_km = zoning.argentina(units), 2.0, cuts.LINE_ACCURACY_KM
    note = {
        "en": "Annex A splits this department. The line between its zones was model-read from the published map, "
        f"to about {line_km:g} km.",
        "es": "El Anexo A divide este departamento. La línea entre sus zonas fue leída por un modelo en el mapa "
        f"publicado, con unos {line_km:g} km de error.",
    }
    _add_tabulated_zones(
        bundle,
        units,
        by_unit,
        cuts.argentina(_shapes(units), by_unit, edge_km),
        credit=("INPRES-CIRSOC 103, Anexo A; geoBoundaries", UNITS["AR"][0]),
        accuracy=(
            f"limits within {edge_km:g} km; within {line_km:g} km in split departments, model-read from the map",
            f"límites a ±{edge_km:g} km; a ±{line_km:g} km en departamentos divididos, leídos del mapa por un modelo",
        ),
        code="ar-cirsoc103",
        basis=Basis.CODE,
        accuracy_km=edge_km,
        details={"cut_note": note},
    )


def add_costa_rican_zones(bundle: Bundle, units: list[Feature]) -> None:
    by_unit, edge_km = zoning.costa_rica(units), 0.5
    note = {
        "en": "The canton is split. The district's zone is that of the University of Costa Rica's stations in it.",
        "es": "El cantón está dividido. La zona del distrito es la de las estaciones de la Universidad de Costa Rica "
        "que hay en él.",
    }
    _add_tabulated_zones(
        bundle,
        units,
        by_unit,
        cuts.costa_rica(_shapes(units), by_unit, edge_km),
        credit=("CSCR 2010, Tabla 2.1; geoBoundaries", UNITS["CR"][0]),
        accuracy=(
            f"limits within {edge_km:g} km; most districts of split cantons list both zones",
            f"límites a ±{edge_km:g} km; la mayoría de los distritos de los cantones divididos listan ambas zonas",
        ),
        code="cr-cscr2010",
        accuracy_km=edge_km,
        details={"cut_note": note},
    )


def add_salvadoran_zones(bundle: Bundle) -> None:
    accuracy = "the line is known only to about 15 km", "la línea se conoce solo a unos 15 km"
    credit = f"NTDS 1994/97; geoBoundaries; {OSM}", "ODbL 1.0"
    bundle.add(
        "sv-zones",
        "zones",
        credit,
        accuracy,
        {"data": zoning.el_salvador(bundle.areas["SV"])},
        countries=["SV"],
        code="sv-ntds",
        accuracy_km=15.0,
    )


def add_bolivia(bundle: Bundle) -> None:
    path = bundle.folder / "bo-pga.tif"
    measured = bolivia.build_raster(path, bundle.areas["BO"])
    p90, worst = measured["towns"]["p90"], measured["towns"]["worst"]
    accuracy = (
        f"interpolated: off by {p90} %g at the 90th percentile and {worst} %g at worst, at towns left out of the fit",
        f"interpolado: error de {p90} %g en el percentil 90 y {worst} %g como máximo, en localidades excluidas del "
        "ajuste",
    )
    details = {"bands": list(bolivia.BANDS), "ceiling": bolivia.CEILING, "left_out_errors_pct_g": measured}
    credit = "NBDS 2023, PSHBO-2019 (Observatorio San Calixto); GeoNames", "CC BY 4.0"
    bundle.add(
        "bo-pga",
        "pga",
        credit,
        accuracy,
        {"data": path},
        countries=["BO"],
        code="bo-nbds",
        basis=Basis.INTERPOLATED,
        details=details,
    )


def add_vs30(bundle: Bundle) -> None:
    path = bundle.folder / "vs30-coarse.tif"
    vs30.build_raster(path, shapely.union_all(list(bundle.areas.values())))
    accuracy = (
        f"weak: from the slope of {vs30.CELL_KM} km cells, which tells little about one site; "
        "it can be off by a factor of 1.8 or more",
        f"débil: según la pendiente de celdas de {vs30.CELL_KM} km, que dice poco de un sitio; "
        "puede errar por un factor de 1.8 o más",
    )
    credit = "NASA, FlightGear; Allen & Wald 2009", "GPL-2.0-or-later"
    details = {"bands": ["vs30"], "uncertainty_factor": vs30.UNCERTAINTY_FACTOR, "cell_km": vs30.CELL_KM}
    bundle.add("vs30-coarse", "vs30", credit, accuracy, {"data": path}, basis=Basis.SCREENING, details=details)


def build(folder: Path) -> None:
    units = boundaries.build_units()
    coverage = boundaries.build_coverage(units)
    layers = {country: UnitLayer(country, features) for country, features in units.items()}
    bundle = Bundle(folder, coverage)
    accuracy = (
        "reaches 2 km past the coast and 1 km past the borders",
        "llega 2 km más allá de la costa y 1 km más allá de las fronteras",
    )
    bundle.add(
        "coverage", "coverage", (f"geoBoundaries; {OSM}", "ODbL 1.0; CC BY 3.0 IGO"), accuracy, {"data": coverage}
    )
    accuracy = "simplified by up to 900 m; background only", "simplificada hasta 900 m; solo de fondo"
    bundle.add("land", "land", (OSM, "ODbL 1.0"), accuracy, {"data": boundaries.build_land()})
    for country, features in units.items():
        credit = "geoBoundaries" + (f"; {OSM}" if "ODbL" in UNITS[country][0] else ""), UNITS[country][0]
        bundle.add(
            f"{country.lower()}-units",
            "boundaries",
            credit,
            _offsets(country),
            {"data": features},
            countries=[country],
            accuracy_km=UNITS[country][2] / 1000,
        )
    add_argentine_zones(bundle, units["AR"])
    add_costa_rican_zones(bundle, units["CR"])
    add_salvadoran_zones(bundle)
    add_bolivia(bundle)
    accuracy = (
        "regional traces of unmeasured accuracy; many faults are not mapped",
        "trazas regionales de exactitud no medida; muchas fallas no están cartografiadas",
    )
    credit = "GEM Global Active Faults (Styron & Pagani 2020); MARN, Tabla 6.1", "CC BY-SA 4.0"
    bundle.add("faults", "faults", credit, accuracy, {"data": faults.build_faults(coverage)}, basis=Basis.SCREENING)
    accuracy = "one point a town, of unmeasured accuracy", "un punto por localidad, de exactitud no medida"
    content: dict[str, Any] = {
        "data": gazetteer.build_places(layers, coverage),
        "abroad": gazetteer.build_abroad(set(units)),
    }
    bundle.add("places", "places", ("GeoNames", "CC BY 4.0"), accuracy, content)
    add_vs30(bundle)
    add_hazard(bundle)
    write_manifest(folder, bundle.layers)


def relist_hazard() -> None:
    """Replace the hazard layers' entries in the manifest, and leave the other layers as they are."""
    bundle = Bundle(BUNDLED, read_features(BUNDLED / "coverage.json.gz"))
    add_hazard(bundle)
    relisted = {layer.name for layer in bundle.layers}
    others = [layer for layer in read_manifest(BUNDLED, installed=False) if layer.name not in relisted]
    write_manifest(BUNDLED, [*others, *bundle.layers])


def rebuild() -> None:
    """Build in a scratch folder, so that a failure leaves the bundle whole."""
    with tempfile.TemporaryDirectory() as scratch:
        build(Path(scratch))
        shutil.rmtree(BUNDLED, ignore_errors=True)
        shutil.copytree(scratch, BUNDLED)
    BUNDLED.chmod(0o755)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--hazard", action="store_true", help="only list the hazard grids anew")
    if parser.parse_args().hazard:
        relist_hazard()
    else:
        rebuild()
    print(f"{sum(file.stat().st_size for file in BUNDLED.iterdir()) / 1e6:.1f} MB in {BUNDLED}")


if __name__ == "__main__":
    main()

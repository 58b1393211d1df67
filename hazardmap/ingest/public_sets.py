"""The public data sets that `hazardmap data fetch` knows."""

from __future__ import annotations

from dataclasses import dataclass
from urllib.parse import urlsplit

from hazardmap.errors import InputError
from hazardmap.ingest.options import Settings
from hazardmap.text import Text, listed, quoted
from hazardmap.values import Basis


@dataclass(frozen=True)
class PublicSet:
    """Where a set is, its terms, and how to install it. `{country}` in the address stands for each country's id."""

    kind: str
    url: str
    terms: Text
    settings: Settings
    size: int | None = None  # in bytes, where it is published
    needs_consent: bool = False
    basis: Basis = Basis.USER

    @property
    def filename(self) -> str:
        return urlsplit(self.url).path.rsplit("/", 1)[-1]


PUBLIC_SETS = {
    "usgs-vs30": PublicSet(
        "vs30",
        "https://apps.usgs.gov/shakemap_geodata/vs30/global_vs30.grd",
        Text(
            "USGS global Vs30, mostly from slope, 610 MB. Public domain.",
            "Vs30 global del USGS, casi todo por pendiente, 610 MB. Dominio público.",
        ),
        # The grid holds 600 to 603 over water, which would pass for stiff soil along every shore.
        Settings(
            unit="m/s", crs="EPSG:4326", nodata=(600, 601, 602, 603), source="USGS Global Vs30", licence="Public domain"
        ),
        size=610_189_275,
        basis=Basis.SCREENING,
    ),
    "gshap": PublicSet(
        "pga",
        "http://static.seismo.ethz.ch/gshap/gshpub.zip",
        Text(
            "GSHAP (1999), PGA at 475 years. We know of no stated licence: cite Giardini et al. "
            "1999, and check before you redistribute it.",
            "GSHAP (1999), PGA a 475 años. No conocemos su licencia: cite a Giardini et al. "
            "1999 y consulte antes de redistribuirlo.",
        ),
        Settings(unit="m/s2", crs="EPSG:4326", return_period=475, layer="GSHPUB.DAT", source="GSHAP 1999"),
    ),
    "gem-pga": PublicSet(
        "pga",
        "https://zenodo.org/records/8409647/files/GEM-GSHM_PGA-475y-rock_v2023.zip?download=1",
        Text(
            "GEM Global Seismic Hazard Map 2023, PGA at 475 years. NON-COMMERCIAL use only: "
            "paid design work needs GEM's permission. The full terms are at https://zenodo.org/records/8409647.",
            "Mapa global de amenaza sísmica de GEM 2023, PGA a 475 años. Solo para uso NO COMERCIAL: el diseño "
            "remunerado requiere permiso de GEM. Los términos completos están en https://zenodo.org/records/8409647.",
        ),
        Settings(
            unit="g",
            return_period=475,
            layer="v2023_1_pga_475_rock_3min.tif",
            source="GEM GSHM 2023.1",
            licence="Non-commercial",
        ),
        needs_consent=True,
    ),
    "gem-faults": PublicSet(
        "faults",
        "https://raw.githubusercontent.com/GEMScienceTools/gem-global-active-faults/master/geojson/gem_active_faults_harmonized.geojson",
        Text(
            "GEM Global Active Faults. CC BY-SA 4.0: credit GEM, and share what you derive alike.",
            "Fallas activas globales de GEM. CC BY-SA 4.0: cite a GEM y comparta lo derivado de igual modo.",
        ),
        Settings(source="GEM Global Active Faults", licence="CC BY-SA 4.0"),
    ),
    "geonames": PublicSet(
        "places",
        "https://download.geonames.org/export/dump/{country}.zip",
        Text(
            "GeoNames' towns, villages and hamlets. CC BY 4.0: credit GeoNames.",
            "Ciudades, pueblos y parajes de GeoNames. CC BY 4.0: cite a GeoNames.",
        ),
        Settings(source="GeoNames", licence="CC BY 4.0"),
    ),
}


def public_set(name: str) -> PublicSet:
    """The public data set of this name; an unknown name is an error that lists them."""
    if name not in PUBLIC_SETS:
        raise InputError(
            Text(
                f"There is no public set {quoted(name)}. Valid: {listed(PUBLIC_SETS)}.",
                f"No existe el conjunto {quoted(name)}. Válido: {listed(PUBLIC_SETS)}.",
            )
        )
    return PUBLIC_SETS[name]

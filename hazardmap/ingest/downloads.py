"""The public data sets that `data fetch` knows, and their download."""

from __future__ import annotations

import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import urlsplit

from hazardmap import limits
from hazardmap.errors import InputError, MissingDataError
from hazardmap.ingest.importers.job import Settings
from hazardmap.text import Text, one_line
from hazardmap.values import Basis

ATTEMPTS = 4
FIRST_WAIT_S = 0.5
TIMEOUT_S = 60


@dataclass(frozen=True)
class PublicSet:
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
        # The grid holds 600 over water, which would pass for stiff soil along every shore.
        Settings(unit="m/s", crs="EPSG:4326", nodata=600, source="USGS Global Vs30", licence="Public domain"),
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
}


def download(url: str, target: Path, size: int | None, progress: Callable[[int, int | None], None]) -> None:
    """Fetch a file, going on from where a cut transfer stopped when the server allows it."""
    import requests

    if not url.lower().startswith(("http://", "https://")):
        raise InputError(
            Text(
                "--url must begin with http:// or https://. For a file, use `data add`.",
                "--url debe empezar con http:// o https://. Para un archivo use `data add`.",
            )
        )
    reason = ""
    for attempt in range(ATTEMPTS):
        time.sleep(FIRST_WAIT_S * (2**attempt - 1))
        try:
            _transfer(url, target, progress)
        except requests.HTTPError as error:
            status = error.response.status_code if error.response is not None else 500
            reason = f"HTTP {status}"
            if status < 500 and status not in (408, 416, 429):
                break
            target.unlink(missing_ok=True)
        except requests.RequestException as error:
            reason = type(error).__name__
        else:
            if size in (None, target.stat().st_size):
                return
            reason = f"{target.stat().st_size} ≠ {size} bytes"
            break
    raise MissingDataError(
        Text(
            f"The download of {one_line(url)} failed ({reason}). Nothing was installed. "
            "Try again, or give another address with --url.",
            f"Falló la descarga de {one_line(url)} ({reason}). No se instaló nada. "
            "Reintente o indique otra dirección con --url.",
        )
    )


def _transfer(url: str, target: Path, progress: Callable[[int, int | None], None]) -> None:
    import requests

    have = target.stat().st_size if target.exists() else 0
    headers = {"Accept-Encoding": "identity", **({"Range": f"bytes={have}-"} if have else {})}
    with requests.get(url, headers=headers, stream=True, timeout=TIMEOUT_S) as response:
        response.raise_for_status()
        if response.status_code != 206:
            have = 0
        length = response.headers.get("Content-Length", "")
        total = have + int(length) if length.isdecimal() and "Content-Encoding" not in response.headers else None
        limits.DOWNLOAD_BYTES.check(total or 0)
        with target.open("ab" if have else "wb") as file:
            for chunk in response.iter_content(1 << 16):
                have += file.write(chunk)
                limits.DOWNLOAD_BYTES.check(have)
                progress(have, total)
    if total not in (None, have):
        raise requests.ConnectionError

"""The stated limits on input, all above what users bring. docs/layers.md lists them."""

from __future__ import annotations

from dataclasses import dataclass

from hazardmap.errors import LimitError
from hazardmap.text import Text

MB = 1_000_000


@dataclass(frozen=True)
class Limit:
    """The most of something that we accept. `check` raises LimitError for more."""

    most: int
    what: Text

    def check(self, amount: float) -> None:
        if amount > self.most:
            raise self.error()

    def error(self) -> LimitError:
        most = f"{self.most:,}".replace(",", " ")
        return LimitError(
            Text(f"Over the limit of {most} {self.what.en}.", f"Supera el límite de {most} {self.what.es}.")
        )


_UNZIPPED = Text("bytes after unzipping", "bytes tras descomprimir")

LOCATION_LENGTH = Limit(2_000, Text("characters in a location", "caracteres en una ubicación"))
PERIODS = Limit(2_000, Text("periods", "períodos"))
COLUMNS = Limit(2_000, Text("columns", "columnas"))
LINE_LENGTH = Limit(1_000_000, Text("characters in a line", "caracteres en una línea"))
SMALL_TABLE_ROWS = Limit(20_000, Text("rows in a profile or table", "filas en un perfil o tabla"))
SHEET_ROWS = Limit(1_048_575, Text("rows in an Excel sheet; write CSV", "filas en una hoja de Excel; escriba CSV"))
GRID_POINTS = Limit(20_000_000, Text("points in a text grid", "puntos en una grilla de texto"))
SCATTERED_POINTS = Limit(500_000, Text("scattered points", "puntos dispersos"))
RASTER_CELLS = Limit(4_000_000_000, Text("raster values inside the countries", "valores ráster dentro de los países"))
ZONE_RASTER_CELLS = Limit(50_000_000, Text("cells in a raster of zones", "celdas en un ráster de zonas"))
VECTOR_BYTES = Limit(500 * MB, Text("bytes in a vector file", "bytes en un archivo vectorial"))
GEOJSON_BYTES = Limit(
    100 * MB, Text("bytes of GeoJSON; save it as GeoPackage", "bytes de GeoJSON; guárdelo como GeoPackage")
)
GPX_BYTES = Limit(50 * MB, Text("bytes of GPX", "bytes de GPX"))
FEATURES = Limit(2_000_000, Text("features", "entidades"))
VERTICES = Limit(10_000_000, Text("vertices", "vértices"))
CELLS = Limit(30_000_000, Text("cells in a table held in memory", "celdas en una tabla en memoria"))
UNZIPPED_BYTES = Limit(2_000 * MB, _UNZIPPED)
DOWNLOAD_BYTES = Limit(2_000 * MB, Text("bytes in a download", "bytes en una descarga"))
UPLOAD_BYTES = Limit(50 * MB, Text("bytes in an upload", "bytes en un archivo enviado"))
UPLOAD_UNZIPPED_BYTES = Limit(50 * MB, _UNZIPPED)
UPLOAD_ROWS = Limit(200_000, Text("rows in an upload", "filas en un archivo enviado"))

"""The options of a map. They stand apart from the maps so that the command line can list them without loading those."""

from collections.abc import Mapping

from hazardmap.codes.option import Option
from hazardmap.exports.spectrum import CSV_STYLE, XLSX
from hazardmap.text import Text

MAP_FORMATS = {
    "pdf": "application/pdf",
    "png": "image/png",
    "svg": "image/svg+xml",
    "html": "text/html",
    "gpkg": "application/geopackage+sqlite3",
    "geojson": "application/geo+json",
    "tif": "image/tiff",
    "tiff": "image/tiff",
    "csv": "text/csv",
    "xlsx": XLSX,
}
# Options of a spectrum that the design theme takes too.
DESIGN_OPTIONS = ("code", "period", "soil", "vs30", "category", "r", "mu", "system", "sn_includes_site")
_OWN = (
    Option(
        "theme",
        Text(
            "summary (all on one sheet), zone, pga, vs30, soil, faults or design; the default suits the country",
            "summary (todo en una lámina), zone, pga, vs30, soil, faults o design; por omisión, el propio del país",
        ),
        "text",
    ),
    Option("period", Text("Period of the design theme", "Período del tema design"), low=0, high=30, unit="s"),
    Option("paper", Text("A4 (the default) to A0", "De A4 (por omisión) a A0"), "text"),
    Option("title", Text("Title, in place of the usual one", "Título, en lugar del habitual"), "text"),
    Option(
        "by",
        Text(
            "Level of the sub-units: 1, 2, 3 or a name such as canton or municipality-2024",
            "Nivel de las subunidades: 1, 2, 3 o un nombre como cantón o municipio-2024",
        ),
        "text",
    ),
    Option(
        "per_unit",
        Text("Write an atlas: one page for each sub-unit", "Escribir un atlas: una página por subunidad"),
        "switch",
    ),
    CSV_STYLE,
)
LEVEL = Option(
    "level",
    Text(
        "Level of the named unit: 1, 2, 3 or a name such as canton",
        "Nivel de la unidad nombrada: 1, 2, 3 o un nombre como cantón",
    ),
    "text",
)


def map_options(known: Mapping[str, Option]) -> dict[str, Option]:
    """Every option of a map by name. `known` are the options of the codes."""
    return {name: known[name] for name in DESIGN_OPTIONS if name in known} | {option.name: option for option in _OWN}

"""One request for a map: its options checked, its theme chosen, and each format made."""

from __future__ import annotations

import io
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any

from hazardmap.assess.options import check_options, share_options
from hazardmap.assess.site.describe import chosen_codes
from hazardmap.assess.snapshot import Snapshot
from hazardmap.assess.survey import Survey
from hazardmap.errors import InputError, MissingDataError
from hazardmap.exports import tables
from hazardmap.exports.drawing import picture, styled
from hazardmap.exports.wording import language
from hazardmap.maps.area import Area
from hazardmap.maps.credits import caveats, map_notes
from hazardmap.maps.gis import files as gis
from hazardmap.maps.gis.linework import points_in_every_zone
from hazardmap.maps.gis.unit_table import table_themes, unit_rows
from hazardmap.maps.gis.zoning import Overlay, overlay
from hazardmap.maps.levels import level_warnings
from hazardmap.maps.markers import Marker, left_out, read_markers
from hazardmap.maps.options import DESIGN_OPTIONS, map_options
from hazardmap.maps.outline import AreaLike, resolve_area, takes_crs
from hazardmap.maps.progress import Progress, counted, unwatched
from hazardmap.maps.sheets.sheet import Sheet, paper_size
from hazardmap.maps.sub_units import sub_units
from hazardmap.maps.themes import standard
from hazardmap.maps.themes.acceleration import closer_bands
from hazardmap.maps.themes.design import design_theme
from hazardmap.maps.themes.theme import Theme
from hazardmap.text import Text, listed, one_line

if TYPE_CHECKING:
    from hazardmap.maps.interactive import InteractiveMap

LONGEST_SIDE_PIXELS = 7000
SHEET_FORMATS = ("pdf", "png", "svg")


def request_for(snapshot: Snapshot, area: AreaLike, options: Mapping[str, Any]) -> MapRequest:
    """A request from an area and options as users give them, with `level`, `layer`, `crs`, `sites` and `lang`."""
    rest = dict(options)
    level, layer, crs, sites = (rest.pop(name, None) for name in ("level", "layer", "crs", "sites"))
    lang = language(rest.pop("lang", None))
    request = MapRequest(snapshot, resolve_area(snapshot, area, lang, level, layer, crs), lang, rest)
    if sites is not None:
        request.markers = read_markers(snapshot, sites, None if takes_crs(area) else crs)
        request.warnings += left_out(request.markers, request.area.geometry.bounds)
    return request


class MapRequest:
    """Takes an area and the options of `map_options`; `render` returns the file in a format.

    `theme_name` is the theme asked for. A summary has several themes, and `theme` is the first of them.
    """

    def __init__(self, snapshot: Snapshot, area: Area, lang: str, options: Mapping[str, Any]) -> None:
        self.snapshot, self.area, self.lang = snapshot, area, lang
        self.given = check_options(options, map_options(snapshot.options))
        self.codes = chosen_codes(snapshot, area.country, self.given)
        self.markers: Sequence[Marker] = ()
        self.warnings = [*area.warnings, *level_warnings(area.country, self.given.get("by", ""))]
        self.title = one_line(self.given["title"]) if "title" in self.given else None
        paper_size(self.given.setdefault("paper", "A4"))
        self._sample = Survey(snapshot, area.country, area.sample(5000))
        name = standard.theme_name(self.given["theme"]) if "theme" in self.given else None
        self.theme = self._theme(name)
        self.theme_name = name or self.theme.id

    def _theme(self, name: str | None) -> Theme:
        design = {key: value for key, value in self.given.items() if key in DESIGN_OPTIONS and key != "code"}
        if name == "design" or (name is None and "period" in design):
            code = self.codes[0]
            given = share_options(design, [code], self.snapshot.codes_of(code.country))[code.id]
            return design_theme(
                self.snapshot, code, given, points_in_every_zone(self.snapshot, self.area, code, 20_000)
            )
        if design:
            flags = listed(f"--{option}" for option in design)
            raise InputError(Text(f"{flags}: only for --theme design.", f"{flags}: solo para --theme design."))
        make = standard.THEMES.get(name or "", standard.default_theme)
        theme = make(self.snapshot, self.area.country, self.codes, self._sample)
        if (theme.classes(self._sample) < 0).all():
            kind, names = theme.layers[0].kind, listed(layer.name for layer in theme.layers)
            raise MissingDataError(
                Text(
                    f"The installed layers ({names}) have no data in this area. "
                    f"Add one that has with `hazardmap data add {kind} FILE`.",
                    f"Las capas instaladas ({names}) no tienen datos en esta área. "
                    f"Agregue una que los tenga con `hazardmap data add {kind} ARCHIVO`.",
                )
            )
        return closer_bands(theme, self._sample)

    @cached_property
    def parts(self) -> list[Area]:
        return sub_units(self.snapshot, self.area, self.given.get("by"))

    def said_warnings(self) -> list[str]:
        return [warning.say(self.lang) for warning in dict.fromkeys(self.warnings)]

    def render(self, format: str, progress: Progress | None = None) -> bytes:
        """The file's content. `format` is a key of `MAP_FORMATS`."""
        step = progress or unwatched
        if self.given.get("per_unit"):
            return self._atlas(format, step)
        if format in SHEET_FORMATS:
            with styled():
                figure = self._sheet(self.area, self.parts, self.title, step)
                return picture(figure, format, dpi=min(200, LONGEST_SIDE_PIXELS / max(figure.get_size_inches())))
        if format in ("csv", "xlsx"):
            return self._table(format, step)
        if format == "html":
            return self.interactive().html(step)
        if format in ("tif", "tiff"):
            return gis.geotiff(self.snapshot, self.area, self._raster_theme(), self.description(), step)
        polygons = self.overlay(step)
        if format == "geojson":
            return gis.geojson(polygons, self.theme, self.description(polygons.themes))
        return gis.geopackage(polygons, self.theme, self.description(polygons.themes), self.lang)

    def overlay(self, progress: Progress = unwatched) -> Overlay:
        """The polygons of a GeoPackage."""
        country, hazard = self.area.country, self.theme
        if self.theme.id != "pga" or self.codes[0].zones:
            hazard = standard.default_theme(self.snapshot, country, self.snapshot.codes_of(country), self._sample)
        polygons = overlay(self.snapshot, self.area, self.codes, hazard, self.theme, progress)
        self.warnings += polygons.warnings
        return polygons

    def interactive(self) -> InteractiveMap:
        from hazardmap.maps.interactive import InteractiveMap

        others = table_themes(self._sample, self.codes) if self.theme_name == standard.SUMMARY else []
        themes = [self.theme, *(theme for theme in others if theme.id != self.theme.id)]
        return InteractiveMap(
            self.snapshot, self.area, self.parts, themes, self.codes, self.markers, self.title, self.lang
        )

    def description(self, other_themes: Sequence[Theme] = ()) -> str:
        """The map's subject, caveats, accuracy and sources in one paragraph, for a GIS file."""
        notes = self._notes(other_themes)
        return " ".join(f"{heading}: {' '.join(lines)}" for heading, lines in notes.items())

    def _notes(self, other_themes: Sequence[Theme]) -> dict[str, list[str]]:
        theme, lang = self.theme, self.lang
        said = [*caveats(self.snapshot, self.area, theme), *(other.caveat for other in other_themes if other.caveat)]
        subject = [f"{theme.subtitle.say(lang)}.", *(caveat.say(lang) for caveat in dict.fromkeys(said))]
        return {theme.title.say(lang): subject, **map_notes(self.snapshot, self.area, [theme, *other_themes], lang)}

    def _raster_theme(self) -> Theme:
        if self.theme_name == standard.SUMMARY:
            raise InputError(
                Text(
                    "A summary has several maps, and a .tif holds one. Write .pdf or .gpkg, or give --theme pga.",
                    "Un resumen tiene varios mapas, y un .tif, uno. Escriba .pdf o .gpkg, o indique --theme pga.",
                )
            )
        return self.theme

    def _table(self, format: str, progress: Progress) -> bytes:
        rows = unit_rows(self.snapshot, self.parts, self.codes, progress=progress)
        if format == "csv":
            style = tables.csv_style(self.given.get("csv_style"), self.lang)
            return style.document([list(rows[0]), *(row.values() for row in rows)])
        book = tables.Workbook()
        book.start_sheet(Text("Units", "Unidades").say(self.lang), list(rows[0]), (28, 28))
        book.add_rows(list(row.values()) for row in rows)
        book.start_sheet(Text("Notes", "Notas").say(self.lang), ["", ""], (30, 160))
        notes = self._notes(table_themes(self._sample, self.codes))
        book.add_rows((heading, line) for heading, lines in notes.items() for line in lines)
        return book.to_bytes()

    def _sheet(self, area: Area, parts: Sequence[Area], title: str | None, progress: Progress = unwatched) -> Any:
        paper = self.given["paper"]
        if self.theme_name == standard.SUMMARY:
            from hazardmap.maps.summary.sheet import SummarySheet

            summary = SummarySheet(self.snapshot, self.codes, paper, self.lang, self.markers, title)
            return summary.draw(area, parts, progress)
        return Sheet(self.snapshot, self.theme, paper, self.lang, self.markers, title).draw(area, parts, progress)

    def _atlas(self, format: str, progress: Progress) -> bytes:
        from matplotlib.backends.backend_pdf import PdfPages

        if format != "pdf":
            raise InputError(
                Text(
                    "An atlas has many pages, so it must be a .pdf.", "Un atlas tiene muchas páginas: debe ser un .pdf."
                )
            )
        buffer = io.BytesIO()
        with styled(), PdfPages(buffer) as pages:
            for part in counted(self.parts, progress):
                title = self.title and f"{self.title} · {part.name}"
                pages.savefig(self._sheet(part, sub_units(self.snapshot, part), title))
        return buffer.getvalue()

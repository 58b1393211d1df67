"""One request for a map: its options checked, its theme chosen, and each format made."""

from __future__ import annotations

import io
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from hazardmap.assess.options import check_options, share_options
from hazardmap.assess.site.describe import chosen_codes
from hazardmap.assess.snapshot import Snapshot
from hazardmap.batch.sources import Reading, open_sites
from hazardmap.errors import InputError, MissingDataError
from hazardmap.exports import tables as writer
from hazardmap.exports.drawing import picture, styled
from hazardmap.files import existing_file
from hazardmap.layers.points import Points
from hazardmap.maps.area import Area, sub_units
from hazardmap.maps.credits import about, map_notes
from hazardmap.maps.gis import files as gis
from hazardmap.maps.gis.linework import faces_of, zone_lines
from hazardmap.maps.gis.unit_table import unit_rows
from hazardmap.maps.gis.zoning import overlay
from hazardmap.maps.options import DESIGN_OPTIONS, map_options
from hazardmap.maps.sheets.painter import Marker
from hazardmap.maps.sheets.sheet import Sheet, paper_size
from hazardmap.maps.themes import standard
from hazardmap.maps.themes.design import design_theme
from hazardmap.maps.themes.theme import Theme
from hazardmap.reading.cells import find_columns, text_of
from hazardmap.text import Text, listed, one_line

LONGEST_SIDE_PIXELS = 7000
Progress = Callable[[int, int], None] | None


class MapRequest:
    def __init__(self, snapshot: Snapshot, area: Area, lang: str, options: Mapping[str, Any]) -> None:
        self.snapshot, self.area, self.lang = snapshot, area, lang
        self.given = check_options(options, map_options(snapshot.options))
        self.codes = chosen_codes(snapshot, area.country, self.given)
        self.markers: Sequence[Marker] = ()
        self.warnings = list(area.warnings)
        paper_size(self.given.setdefault("paper", "A4"))
        self.theme = self._theme()

    def _theme(self) -> Theme:
        design = {name: item for name, item in self.given.items() if name in DESIGN_OPTIONS and name != "code"}
        name = (
            standard.theme_name(self.given["theme"])
            if "theme" in self.given
            else "design"
            if "period" in design
            else None
        )
        if name == "design":
            code = self.codes[0]
            given = share_options(design, [code], self.snapshot.codes_of(code.country))[code.id]
            grid, (_, zoned) = self.area.sample(20_000), faces_of(self.area, zone_lines(self.snapshot, self.area, code))
            return design_theme(self.snapshot, code, given, Points([*grid.lon, *zoned.lon], [*grid.lat, *zoned.lat]))
        if design:
            flags = listed(f"--{option}" for option in design)
            raise InputError(Text(f"{flags}: only for --theme design.", f"{flags}: solo para --theme design."))
        theme = (standard.THEMES[name] if name else standard.default_theme)(
            self.snapshot, self.area.country, self.codes
        )
        survey = theme.survey(self.snapshot, self.area.sample(5000))
        if (theme.classes(survey) < 0).all():
            kind, names = theme.layers[0].kind, listed(layer.name for layer in theme.layers)
            raise MissingDataError(
                Text(
                    f"The installed layers ({names}) have no data in this area. "
                    f"Add one that has with `hazardmap data add {kind} FILE`.",
                    f"Las capas instaladas ({names}) no tienen datos en esta área. "
                    f"Agregue una que los tenga con `hazardmap data add {kind} ARCHIVO`.",
                )
            )
        return standard.closer_bands(theme, theme.numbers(survey)) if theme.id == "pga" and theme.numbers else theme

    def render(self, format: str, progress: Progress = None) -> bytes:
        snapshot, area, theme = self.snapshot, self.area, self.theme
        if self.given.get("per_unit") and format != "pdf":
            raise InputError(
                Text(
                    "An atlas has many pages, so it must be a .pdf.", "Un atlas tiene muchas páginas: debe ser un .pdf."
                )
            )
        if format in ("gpkg", "geojson", "tif", "tiff"):
            return self._gis(format)
        parts = sub_units(snapshot, area, self.given.get("by"))
        if format in ("csv", "xlsx"):
            return self._table(format, parts)
        title = one_line(self.given["title"]) if "title" in self.given else None
        if format == "html":
            from hazardmap.maps.interactive import InteractiveMap

            return InteractiveMap(snapshot, area, theme, self.lang).render(parts, self.codes, self.markers, title)
        if self.given.get("per_unit"):
            return self._atlas(parts, title, progress)
        with styled():
            figure = Sheet(snapshot, theme, self.given["paper"], self.lang, self.markers, title).draw(area, parts)
            return picture(figure, format, dpi=min(200, LONGEST_SIDE_PIXELS / max(figure.get_size_inches())))

    def _gis(self, format: str) -> bytes:
        described = about(map_notes(self.snapshot, self.area, self.theme, self.lang))
        if format.startswith("tif"):
            return gis.geotiff(self.snapshot, self.area, self.theme, described)
        hazard = (
            self.theme
            if self.theme.id == "pga" and not self.codes[0].zones
            else standard.default_theme(self.snapshot, self.area.country, self.snapshot.codes_of(self.area.country))
        )
        polygons = overlay(self.snapshot, self.area, self.codes, hazard, self.theme)
        self.warnings += polygons.warnings
        return (
            gis.geojson(polygons, self.theme, described)
            if format == "geojson"
            else gis.geopackage(polygons, self.theme, described, self.lang)
        )

    def _table(self, format: str, parts: Sequence[Area]) -> bytes:
        rows = unit_rows(self.snapshot, parts, self.codes)
        if format == "csv":
            return writer.csv_style(self.given.get("csv_style"), self.lang).document(
                [list(rows[0]), *(row.values() for row in rows)]
            )
        book = writer.Workbook()
        book.start_sheet(Text("Units", "Unidades").say(self.lang), list(rows[0]), (28, 28))
        book.add_rows(list(row.values()) for row in rows)
        book.start_sheet(Text("Notes", "Notas").say(self.lang), ["", ""], (30, 160))
        book.add_rows(
            (heading, line)
            for heading, lines in map_notes(self.snapshot, self.area, self.theme, self.lang).items()
            for line in lines
        )
        return book.to_bytes()

    def _atlas(self, parts: Sequence[Area], title: str | None, progress: Progress) -> bytes:
        from matplotlib.backends.backend_pdf import PdfPages

        buffer = io.BytesIO()
        with styled(), PdfPages(buffer) as pages:
            for done, part in enumerate(parts, start=1):
                sheet = Sheet(
                    self.snapshot,
                    self.theme,
                    self.given["paper"],
                    self.lang,
                    self.markers,
                    title and f"{title} · {part.name}",
                )
                pages.savefig(sheet.draw(part, sub_units(self.snapshot, part)))
                if progress:
                    progress(done, len(parts))
        return buffer.getvalue()


def read_markers(order: MapRequest, file: Path, crs: str | None) -> list[Marker]:
    markers, unplaced = [], 0
    with open_sites(order.snapshot, existing_file(file), Reading(crs)) as source:
        name = find_columns(source.header, {"name": ("name", "nombre", "sitio", "site", "obra", "proyecto", "id")}).get(
            "name"
        )
        for chunk in source.chunks:
            placed = chunk.sites.placed
            unplaced += int((~placed).sum())
            for row in np.flatnonzero(placed).tolist():
                markers.append(
                    Marker(
                        "" if name is None else one_line(text_of(chunk.cells[name][row])),
                        chunk.sites.lon[row],
                        chunk.sites.lat[row],
                    )
                )
    west, south, east, north = order.area.geometry.bounds
    if left_out := unplaced + sum(
        not (west <= marker.lon <= east and south <= marker.lat <= north) for marker in markers
    ):
        order.warnings.append(
            Text(
                f"Sites with no position, or outside the area: {left_out}.",
                f"Sitios sin posición o fuera del área: {left_out}.",
            )
        )
    return markers

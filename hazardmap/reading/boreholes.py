"""Reads a borehole log from CSV or xlsx."""

from __future__ import annotations

import re
from typing import Any

from hazardmap.codes.option import NO, YES
from hazardmap.codes.profile import DEPTH_M, MEASURES, Profile, Stratum
from hazardmap.errors import InputError
from hazardmap.files import PathLike, existing_file
from hazardmap.reading.cells import find_columns, is_blank, number_within, text_of
from hazardmap.reading.tables import HeaderRule, Row, Table, open_table
from hazardmap.text import Text, fold, listed, quoted
from hazardmap.values import HazardWarning

COLUMNS = {
    "thickness": (
        "thickness",
        "espesor",
        "potencia",
        "layer thickness",
        "espesor del estrato",
        "h",
        "hi",
        "di",
        "ti",
        "e",
        "dz",
    ),
    "top": (
        "top",
        "from",
        "desde",
        "de",
        "techo",
        "depth top",
        "top depth",
        "depth from",
        "z top",
        "inicio",
        "profundidad inicial",
        "prof inicial",
        "profundidad desde",
        "prof desde",
        "profundidad superior",
    ),
    "bottom": (
        "bottom",
        "to",
        "hasta",
        "a",
        "base",
        "depth bottom",
        "bottom depth",
        "depth to",
        "z bottom",
        "fin",
        "profundidad final",
        "prof final",
        "profundidad hasta",
        "prof hasta",
        "profundidad inferior",
        "depth",
        "profundidad",
        "prof",
        "z",
    ),
    "vs": ("vs", "vsi", "v s", "velocidad", "shear wave velocity", "velocidad de onda de corte", "velocidad de corte"),
    "n": ("n60", "n 60", "nspt", "n spt", "spt n", "spt", "golpes", "blows", "blow count", "n"),
    "su": ("su", "cu", "undrained strength", "resistencia no drenada"),
    "material": (
        "material",
        "soil",
        "suelo",
        "soil type",
        "tipo de suelo",
        "uscs",
        "sucs",
        "description",
        "descripcion",
        "litologia",
        "type",
        "tipo",
    ),
    "plasticity_index": ("pi", "ip", "plasticity index", "indice plastico", "indice de plasticidad"),
    "d50_mm": ("d50", "d 50"),
    "saturated": ("saturated", "saturado", "saturada"),
    "borehole": ("borehole", "sondeo", "pozo", "perforacion"),
}
RANGES = {
    "thickness": (0.001, 500, "m"),
    "top": (0, 500, "m"),
    "bottom": (0, 500, "m"),
    "vs": (20, 5000, "m/s"),
    "n": (0, 500, ""),
    "su": (2, 5000, "kPa"),
    "plasticity_index": (0, 900, ""),
    "d50_mm": (0.00001, 500, "mm"),
}
# What a unit in a heading is worth in ours.
UNITS = {
    "ft": 0.3048,
    "feet": 0.3048,
    "pies": 0.3048,
    "cm": 0.01,
    "ft s": 0.3048,
    "fps": 0.3048,
    "km s": 1000.0,
    "mpa": 1000.0,
    "kg cm2": 98.0665,
    "kgf cm2": 98.0665,
    "t m2": 9.80665,
    "tn m2": 9.80665,
    "psf": 0.04788,
    "ksf": 47.88,
}
MATERIALS = {
    "peat": r"turbas?|peat|pt|oh|(arcilla (\w+ )?)organica|organic clay",
    "special": r"sf|s5|f(?=$)",
    "sand": r"arenas?|sands?|s[wpmc]",
    "silt": r"limos?|silts?|m[lh]",
    "clay": r"arcillas?|clays?|c[lh]",
    "gravel": r"gravas?|gravels?|g[wpmc]",
    "rock": r"rocas?|rocks?|bedrock",
}
REFUSAL_BLOWS = 50
_REFUSAL = re.compile(r"r|rechazo|refusal|ref|> ?50|50 ?\+|50 ?/.*", re.IGNORECASE)
_HEADER = HeaderRule(
    lambda row: bool({"thickness", "bottom"} & (found := set(find_columns(row, COLUMNS))) and found & set(MEASURES)),
    Text(
        "a thickness or depth column and one of Vs, N or Su", "una columna de espesor o profundidad y una de Vs, N o Su"
    ),
)


def _material(cell: Any) -> str | None:
    """The first soil that a description names: "arcilla con arena" is clay."""
    words = fold(text_of(cell))
    found = [
        (match.start(), name) for name, pattern in MATERIALS.items() if (match := re.search(rf"\b({pattern})\b", words))
    ]
    return min(found, key=lambda entry: entry[0])[1] if found else None


class _Log:
    def __init__(self, table: Table) -> None:
        self.table = table
        self.columns = find_columns(table.header, COLUMNS)
        # "N°" numbers the rows; it is no blow count.
        if "n" in self.columns and re.match(r"n ?[°º.#]", text_of(table.header[self.columns["n"]]).lower()):
            renamed = [None if position == self.columns["n"] else cell for position, cell in enumerate(table.header)]
            self.columns = find_columns(renamed, COLUMNS)
        self.has_refusals = False

    def cell(self, row: Row, role: str) -> Any:
        return row[self.columns[role]] if role in self.columns else None

    def number(self, line: int, row: Row, role: str) -> float | None:
        cell = self.cell(row, role)
        if is_blank(cell) or (role == "plasticity_index" and fold(str(cell)) in ("np", "n p")):
            return None
        if role == "n" and _REFUSAL.fullmatch(str(cell).strip()):
            self.has_refusals = True
            return REFUSAL_BLOWS
        heading = fold(text_of(self.table.header[self.columns[role]]))
        scale = next((factor for unit, factor in UNITS.items() if heading.endswith(f" {unit}")), 1.0)
        low, high, unit = RANGES[role]
        where = self.table.where(line, self.columns[role])
        return scale * number_within(cell, low / scale, high / scale, where, unit if scale == 1 else "")

    def stratum(self, line: int, row: Row, above: float) -> Stratum:
        top, bottom, thickness = (self.number(line, row, role) for role in ("top", "bottom", "thickness"))
        if bottom == 0 and above == 0 and thickness is None and top is None:
            raise self.table.error(
                line,
                Text(
                    "a depth of 0 would be a stratum's top. "
                    "Give the depth of each stratum's base, or both top and bottom.",
                    "una profundidad de 0 sería el techo de un estrato. "
                    "Indique la base de cada estrato, o desde y hasta.",
                ),
            )
        if top is not None and abs(top - above) > 0.011:
            raise self.table.error(
                line,
                Text(
                    f"the stratum starts at {top:g} m but the log has reached {above:g} m. Valid: "
                    "strata in order from 0 m, with no gap or overlap.",
                    f"el estrato empieza en {top:g} m pero el perfil llegó a {above:g} m. Válido: "
                    "estratos en orden desde 0 m, sin huecos ni solapes.",
                ),
            )
        # A lone depth column beside the thickness may hold the tops.
        if (
            thickness is not None
            and bottom is not None
            and min(abs(bottom - above - thickness), abs(bottom - above)) > 0.051
        ):
            raise self.table.error(
                line, Text("the thickness and the depth disagree.", "el espesor y la profundidad no concuerdan.")
            )
        end = above + thickness if thickness is not None else bottom
        if end is None or end <= above:
            raise self.table.error(
                line,
                Text(
                    f"the stratum has no thickness. Valid: a thickness above 0, or a depth below {above:g} m.",
                    "el estrato no tiene espesor. Válido: "
                    f"un espesor mayor que 0 o una profundidad mayor que {above:g} m.",
                ),
            )
        wet = text_of(self.cell(row, "saturated")).lower()
        if not is_blank(wet) and wet not in (*YES, *NO, "verdadero", "falso"):
            raise self.table.error(
                line,
                Text(
                    f"saturated cannot be {quoted(wet)}. Valid: yes, no.",
                    f"saturado no puede ser {quoted(wet)}. Válido: sí, no.",
                ),
            )
        numbers = {role: self.number(line, row, role) for role in (*MEASURES, "plasticity_index", "d50_mm")}
        saturated = None if is_blank(wet) else wet in (*YES, "verdadero")
        return Stratum(
            above, round(end, 6), material=_material(self.cell(row, "material")), saturated=saturated, **numbers
        )

    def is_footer(self, row: Row) -> bool:
        """A total or a remark under the table."""
        first = next((text_of(cell) for cell in row if not is_blank(cell)), "")
        lone_words = sum(not is_blank(cell) for cell in row) == 1 and bool(re.search(r"[^\W\d]{3}", first))
        return not first or lone_words or bool(re.match(r"(total|suma?|promedio|average)\b", fold(first)))


def read_profile(name: PathLike, water_table_m: float | None = None) -> Profile:
    path = existing_file(name)
    strata: list[Stratum] = []
    with open_table(path, _HEADER) as table:
        log = _Log(table)
        rows = [(line, row) for line, row in table.fitted_rows() if not log.is_footer(row)]
    boreholes = list(dict.fromkeys(filter(None, (text_of(log.cell(row, "borehole")) for _, row in rows))))
    if several := boreholes[1:] or table.other_sheets:
        names = listed(several)
        raise InputError(
            Text(
                f"{path.name} holds more logs than one (also {names}). Give one to a file.",
                f"{path.name} tiene más de un perfil (también {names}). Ponga uno por archivo.",
            )
        )
    for line, row in rows:
        strata.append(log.stratum(line, row, strata[-1].bottom if strata else 0.0))
    if not strata:
        raise InputError(
            Text(f"{path.name} has a header but no strata.", f"{path.name} tiene encabezado pero ningún estrato.")
        )

    profile = Profile(path.name, strata, water_table_m, _warnings(strata[-1].bottom, log.has_refusals))
    if not profile.usable_measures():
        depths = listed(f"{stratum.top:g}–{stratum.bottom:g} m" for stratum in profile.top_strata if stratum.vs is None)
        raise InputError(
            Text(
                f"{path.name}: no measure covers the top 30 m (no Vs at {depths}). Valid: "
                "Vs in every stratum, or N or Su in every stratum.",
                f"{path.name}: ninguna medida cubre los primeros 30 m (falta Vs a {depths}). Válido: "
                "Vs en todos los estratos, o N o Su en todos.",
            )
        )
    return profile


def _warnings(depth: float, has_refusals: bool) -> list[HazardWarning]:
    warnings = []
    if depth < DEPTH_M - 1e-6:
        message = Text(
            f"The log ends at {depth:g} m. Its last stratum was extended to 30 m, which no measurement supports.",
            f"El perfil termina en {depth:g} m. Su último estrato se extendió a 30 m, sin medición que lo respalde.",
        )
        warnings.append(HazardWarning("short-profile", message))
    if has_refusals:
        message = Text(
            f"Refusals in the log count as N = {REFUSAL_BLOWS}.",
            f"Los rechazos del perfil cuentan como N = {REFUSAL_BLOWS}.",
        )
        warnings.append(HazardWarning("refusal-counted", message))
    return warnings

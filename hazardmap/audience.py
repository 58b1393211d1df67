"""Messages for people who use no terminal: the users of the web page, and the authority that reads a report."""

from __future__ import annotations

import re

from hazardmap.text import Text

# What each flag is called in a form or a report. A flag that is not here is spelt out from its own name.
FIELD_NAMES = {
    "ap": Text("ap", "ap"),
    "borehole": Text("borehole to use", "sondeo que usar"),
    "profile-columns": Text("borehole's columns", "columnas del sondeo"),
    "storey-columns": Text("storeys' columns", "columnas de los pisos"),
    "storey-sheet": Text("storeys' sheet", "hoja de los pisos"),
    "by": Text("table's level", "nivel de la tabla"),
    "category": Text("importance category", "categoría de importancia"),
    "co": Text("Co", "Co"),
    "code": Text("code", "norma"),
    "column": Text("column", "columna"),
    "crest-distance": Text("distance to the crest", "distancia a la cresta"),
    "crs": Text("coordinate system", "sistema de coordenadas"),
    "damping": Text("damping", "amortiguamiento"),
    "elevation": Text("elevation", "cota"),
    "fed": Text("FED", "FED"),
    "fit": Text("irregularity factor FIT", "factor de irregularidad FIT"),
    "masonry-walls": Text("masonry walls", "muros de mampostería"),
    "nonstructural": Text("non-structural parts", "elementos no estructurales"),
    "redundancy": Text("redundancy ρ", "redundancia ρ"),
    "storey-count": Text("number of storeys", "número de pisos"),
    "fn": Text("Fn", "Fn"),
    "format": Text("format", "formato"),
    "height": Text("height", "altura"),
    "importance": Text("importance factor", "factor de importancia"),
    "ip": Text("Ip", "Ip"),
    "lat": Text("latitude", "latitud"),
    "layer": Text("sheet or layer", "hoja o capa"),
    "level": Text("level", "nivel"),
    "location": Text("place", "lugar"),
    "lon": Text("longitude", "longitud"),
    "mu": Text("ductility μ", "ductilidad μ"),
    "na": Text("Na", "Na"),
    "nv": Text("Nv", "Nv"),
    "ordinate": Text("ordinate", "ordenada"),
    "overstrength": Text("overstrength SR", "sobrerresistencia SR"),
    "paper": Text("paper", "papel"),
    "period": Text("period", "período"),
    "periods": Text("periods", "períodos"),
    "profile": Text("borehole", "sondeo"),
    "r": Text("R", "R"),
    "return-period": Text("return period", "período de retorno"),
    "rp": Text("Rp", "Rp"),
    "s0": Text("S0", "S0"),
    "slope-down": Text("downhill slope", "pendiente hacia abajo"),
    "slope-height": Text("height of the slope", "altura de la ladera"),
    "slope-up": Text("uphill slope", "pendiente hacia arriba"),
    "sn": Text("Sn", "Sn"),
    "sn-includes-site": Text("Sn includes the site", "Sn incluye el sitio"),
    "soil": Text("soil class", "clase de suelo"),
    "storeys": Text("storeys", "pisos"),
    "system": Text("structural system", "sistema estructural"),
    "tau": Text("τ", "τ"),
    "theme": Text("theme", "tema"),
    "to": Text("To", "To"),
    "type": Text("type", "tipo"),
    "units": Text("units", "unidades"),
    "vs30": Text("Vs30", "Vs30"),
    "water-table": Text("water table", "nivel freático"),
    "weight": Text("weight", "peso"),
    "zone": Text("zone", "zona"),
}

# What the user typed is echoed between curly quotes, and stays as it is.
_FLAG = re.compile(r"“[^”]*”|(?<![\w-])--([a-z][a-z0-9]*(?:-[a-z0-9]+)*)( ?)")
_COMMAND = re.compile(r"`(?:hazardmap|data) ")
_FILE_ROW = re.compile(r"(\.(?:csv|txt|tsv|xls[xbm]?|ods)):(\d+)\b", re.IGNORECASE)
_SENTENCE_END = re.compile(r"(?<=[.?])\s+(?=[A-ZÁÉÍÓÚ¿`])")


def field_name(flag: str, lang: str | None) -> str:
    """The name that people know an option by: `water-table` is "nivel freático"."""
    if flag in FIELD_NAMES:
        return FIELD_NAMES[flag].say(lang)
    if flag.endswith("-column"):
        role = field_name(flag.removesuffix("-column"), lang)
        return Text(f"{role} column", f"columna de {role}").say(lang)
    return flag.replace("-", " ")


def without_flags(message: str, lang: str | None) -> str:
    """The message with each flag worded as its field's name, and without the sentences that give a command.

    A place in a file, such as `pisos.csv:2`, is worded too.
    """
    if ":" in message:
        message = _FILE_ROW.sub(r"\1, fila \2" if lang == "es" else r"\1, row \2", message)
    if "--" not in message and "`" not in message:
        return message

    sentences = [_before_command(sentence) for sentence in _SENTENCE_END.split(message)]
    return " ".join(_with_fields(sentence, lang) for sentence in sentences if sentence)


def _with_fields(sentence: str, lang: str | None) -> str:
    named: set[str] = set()

    def as_field(match: re.Match[str]) -> str:
        flag, space = match[1], match[2]
        if flag is None:
            return match[0]
        # In "--crs, such as --crs crtm05" the field is named once.
        is_example = flag in named and space
        named.add(flag)
        return "" if is_example else f"«{field_name(flag, lang)}»{space}"

    return _FLAG.sub(as_field, sentence)


def _before_command(sentence: str) -> str:
    """A sentence that gives a command is dropped, but for a whole clause that ends before the command."""
    command = _COMMAND.search(sentence)
    if command is None:
        return sentence
    clause = re.match(r"(.*\S)(?:;|, or |, o | \()", sentence[: command.start()])
    return f"{clause[1]}." if clause else ""

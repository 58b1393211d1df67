"""Norma Boliviana de Diseño Sísmico, Table 6-5-1: R and Cd. A system's id is its row's place in the table."""

from __future__ import annotations

from hazardmap.codes.base import System
from hazardmap.codes.structure import prefixed
from hazardmap.text import Text

# Article 9 P II: walls of limited ductility.
STOREY_LIMITS = {"17": 8}

# Table 6-5-1: the drift limit Δ, by system.
DRIFT_LIMITS = {
    str(number): thousandths / 1000
    for number, thousandths in enumerate(
        (
            *(12, 11, 10, 7, 8, 7, 8, 9, 9, 8, 10, 10, 9, 9, 8, 7, 6),  # concrete
            *(10, 9, 8, 9, 8, 10, 7),  # steel
            *(4, 7),  # masonry, timber
        ),
        start=1,
    )
}


def _row(number: int, en: str, es: str, r: float, cd: float, family: str = "other", height: float = 0) -> System:
    return System(str(number), Text(en, es), r, family, {"cd": cd}, {"*": height} if height else {})


SYSTEMS = (
    *prefixed(
        Text("Concrete", "Hormigón"),
        [
            _row(1, "special moment frames", "pórticos especiales", 8, 5.5, "concrete-frame"),
            _row(2, "intermediate moment frames", "pórticos intermedios", 5, 4.5, "concrete-frame"),
            _row(3, "ordinary moment frames", "pórticos ordinarios", 3, 2.5, "concrete-frame"),
            _row(4, "flat slabs on columns", "entrepiso sin vigas sobre columnas", 2.5, 1.8, height=27),
            _row(
                5,
                "flat slabs on columns and ordinary walls",
                "entrepiso sin vigas, columnas y muros ordinarios",
                4,
                3.6,
                height=27,
            ),
            _row(6, "wide shallow beams on columns", "vigas planas y columnas", 2.5, 1.8, height=27),
            _row(
                7,
                "wide shallow beams (b ≥ 400 mm) on columns",
                "vigas planas (b ≥ 400 mm) y columnas",
                4,
                3.6,
                height=30,
            ),
            _row(
                8, "flat slabs on special columns and walls", "entrepiso plano, columnas y muros especiales", 5.5, 4.5
            ),
            _row(9, "special walls", "muros especiales", 6, 5),
            _row(10, "ordinary walls", "muros ordinarios", 5, 4.5),
            _row(11, "dual, special frames and special walls", "dual, pórticos y muros especiales", 7, 5.5),
            _row(
                12,
                "dual, special frames and coupled special walls",
                "dual, pórticos especiales y muros especiales acoplados",
                8,
                8,
            ),
            _row(13, "dual, special frames and ordinary walls", "dual, pórticos especiales y muros ordinarios", 6, 5),
            _row(
                14,
                "dual, intermediate frames and special walls",
                "dual, pórticos intermedios y muros especiales",
                6.5,
                5,
            ),
            _row(
                15,
                "dual, intermediate frames and ordinary walls",
                "dual, pórticos intermedios y muros ordinarios",
                5.5,
                4.5,
            ),
            _row(16, "dual, ordinary frames and ordinary walls", "dual, pórticos y muros ordinarios", 4.5, 4),
            _row(17, "walls of limited ductility", "muros de ductilidad limitada", 4, 3.6),
        ],
    ),
    *prefixed(
        Text("Steel", "Acero"),
        [
            _row(18, "special moment frames", "pórticos especiales", 8, 5.5, "steel-frame"),
            _row(19, "intermediate moment frames", "pórticos intermedios", 4.5, 4, "steel-frame"),
            _row(20, "ordinary moment frames", "pórticos ordinarios", 3.5, 3, "steel-frame"),
            _row(21, "special concentric braces", "arriostrados concéntricos especiales", 6, 5),
            _row(22, "ordinary concentric braces", "arriostrados concéntricos ordinarios", 3.25, 3.25),
            _row(23, "eccentric braces", "arriostrados excéntricamente", 8, 4, "steel-braced"),
            _row(24, "cold-formed sections", "perfiles laminados en frío", 3, 2.5),
        ],
    ),
    _row(25, "Reinforced or confined masonry", "Albañilería armada o confinada", 3, 2.5),
    _row(26, "Timber, by allowable stresses", "Madera, por esfuerzos admisibles", 5, 4.5),
)

"""INPRES-CIRSOC 103, Table 5.1: R, Cd and Ω0. A system's id is its number in the table."""

from __future__ import annotations

from hazardmap.codes.base import System
from hazardmap.codes.structure import prefixed
from hazardmap.text import Text

WALLS = ("1", *map(str, range(8, 18)))  # of concrete or masonry
CANTILEVERS = ("6", "30", "34")

_COUPLED_WALLS = System(
    "1",
    Text("isolated and coupled walls", "tabiques aislados y acoplados"),
    None,
    factors={"omega0": 2.5},
    note=Text(
        "System 1's R depends on the walls' coupling and slenderness (Table 5.1, note a): work it out. Give --r.",
        "El R del sistema 1 depende del acoplamiento y la esbeltez de los tabiques (Tabla 5.1, nota a): "
        "calcúlelo. Indique --r.",
    ),
)


def _row(number: int, en: str, es: str, r: float, cd: float, omega0: float, family: str = "other") -> System:
    return System(str(number), Text(en, es), r, family, {"cd": cd, "omega0": omega0})


SYSTEMS = (
    *prefixed(
        Text("Concrete", "Hormigón armado"),
        [
            _COUPLED_WALLS,
            _row(2, "fully ductile frames", "pórticos con ductilidad completa", 7, 5.5, 3, "concrete-frame"),
            _row(3, "dual frame and wall", "sistema dual pórtico-tabique", 6, 5, 2.5),
            _row(4, "concentric braces", "diagonales concéntricas", 4, 4, 2.5),
            _row(5, "eccentric braces", "diagonales excéntricas", 6, 4, 2.5),
            _row(6, "cantilever columns", "columnas en voladizo", 2.5, 2.5, 1.5),
            _row(7, "limited ductility", "ductilidad limitada", 3.5, 3.5, 2.5),
        ],
    ),
    *prefixed(
        Text("Solid brick masonry", "Ladrillos macizos"),
        [
            _row(8, "confined", "encadenada simple", 3, 2.3, 2.5),
            _row(9, "confined and reinforced", "encadenada armada", 3.5, 2.5, 2.5),
            _row(10, "distributed reinforcement", "armadura distribuida", 4, 3, 2.5),
            _row(11, "unconfined", "sin encadenados", 1.5, 2, 2),
        ],
    ),
    *prefixed(
        Text("Hollow clay block", "Bloques huecos cerámicos"),
        [
            _row(12, "confined", "encadenada simple", 2, 2.3, 2.5),
            _row(13, "confined and reinforced", "encadenada armada", 2.5, 2.5, 2.5),
            _row(14, "distributed reinforcement", "armadura distribuida", 3, 3, 2.5),
        ],
    ),
    *prefixed(
        Text("Hollow concrete block", "Bloques huecos de hormigón"),
        [
            _row(15, "confined", "encadenada simple", 2.5, 2.3, 2.5),
            _row(16, "confined and reinforced", "encadenada armada", 3, 2.5, 2.5),
            _row(17, "distributed reinforcement", "armadura distribuida", 3.5, 3, 2.5),
        ],
    ),
    *prefixed(
        Text("Steel", "Acero"),
        [
            _row(18, "special moment frames", "pórticos no arriostrados especiales", 7, 5.5, 3, "steel-frame"),
            _row(19, "intermediate moment frames", "pórticos no arriostrados intermedios", 4.5, 4, 3, "steel-frame"),
            _row(20, "ordinary moment frames", "pórticos no arriostrados convencionales", 3, 3, 3, "steel-frame"),
            _row(21, "truss moment frames", "pórticos con vigas reticuladas", 6, 5.5, 3, "steel-frame"),
            _row(22, "special concentric braces", "arriostrados concéntricos especiales", 5, 5.5, 2),
            _row(23, "ordinary concentric braces", "arriostrados concéntricos convencionales", 3, 3, 2),
            _row(24, "eccentric braces", "arriostrados excéntricamente", 7, 4, 2, "steel-braced"),
            _row(
                25,
                "dual, special frames and special concentric braces",
                "dual, pórticos especiales y concéntricos especiales",
                6,
                5.5,
                2.5,
            ),
            _row(
                26,
                "dual, special frames and ordinary concentric braces",
                "dual, pórticos especiales y concéntricos convencionales",
                4,
                4,
                2.5,
            ),
            _row(
                27,
                "dual, special frames and eccentric braces",
                "dual, pórticos especiales y excéntricos",
                7,
                4,
                2.5,
                "steel-braced",
            ),
            _row(
                28,
                "dual, intermediate frames and special concentric braces",
                "dual, pórticos intermedios y concéntricos especiales",
                5,
                5,
                2.5,
            ),
            _row(
                29,
                "dual, intermediate frames and ordinary concentric braces",
                "dual, pórticos intermedios y concéntricos convencionales",
                3.5,
                3,
                2.5,
            ),
            _row(30, "cantilever columns", "columnas en voladizo", 2.5, 2.5, 1.5),
        ],
    ),
    *prefixed(
        Text("Timber", "Madera"),
        [
            _row(31, "panels", "paneles", 4, 3, 3),
            _row(32, "frames", "pórticos", 3, 3, 2.5),
            _row(33, "knee braces", "estructuras con tornapuntas", 3, 3, 2.5),
            _row(34, "cantilever columns", "columnas en voladizo", 2.5, 2.5, 2.5),
            _row(35, "pinned frames with eccentric braces", "uniones articuladas y diagonales excéntricas", 5, 4, 2.5),
            _row(
                36, "pinned frames with concentric braces", "uniones articuladas y diagonales concéntricas", 4, 5, 2.5
            ),
        ],
    ),
)

"""MARN's proposal, Table 7.1: R, Ω0, Cd and the heights in m for categories B to F. An id is the group and the row."""

from __future__ import annotations

from hazardmap.codes.base import System
from hazardmap.codes.structure import prefixed
from hazardmap.text import Text

# The systems that Table 7.5 and (7.5) single out.
MOMENT_FRAMES = ("S1.1", "S1.2", "S1.3", "S1.4", "S1.5", "S1.6")
MASONRY_WALLS = ("S2.3", "S2.4", "S2.5", "S3.6", "S3.7", "S3.8", "S4.4")


def _row(id: str, en: str, es: str, factors: tuple[float, float, float], heights: str, family: str = "other") -> System:
    """In `heights`, as in the table, NL is no limit and NP is not permitted."""
    r, omega0, cd = factors
    cells = zip("BCDEF", heights.split(), strict=True)
    limits = {category: 0.0 if cell == "NP" else float(cell) for category, cell in cells if cell != "NL"}
    return System(id, Text(en, es), r, family, {"cd": cd, "omega0": omega0}, limits)


SYSTEMS = (
    *prefixed(
        Text("Moment frames", "Marcos resistentes a momento"),
        [
            _row("S1.1", "special steel", "acero, especiales", (8, 3, 5.5), "NL NL NL NL NL", "steel-frame"),
            _row("S1.2", "intermediate steel", "acero, intermedios", (4.5, 3, 4), "NL NL 10 NP NP", "steel-frame"),
            _row("S1.3", "ordinary steel", "acero, ordinarios", (3.5, 3, 3), "NL NL NP NP NP", "steel-frame"),
            _row("S1.4", "special concrete", "concreto, especiales", (8, 3, 5.5), "NL NL NL NL NL", "concrete-frame"),
            _row(
                "S1.5",
                "intermediate concrete",
                "concreto, intermedios",
                (5, 3, 4.5),
                "NL NL NP NP NP",
                "concrete-frame",
            ),
            _row("S1.6", "ordinary concrete", "concreto, ordinarios", (3, 3, 2.5), "NL NP NP NP NP", "concrete-frame"),
        ],
    ),
    *prefixed(
        Text("Structural walls", "Paredes estructurales"),
        [
            _row("S2.1", "special concrete", "concreto, especiales", (5, 2.5, 5), "NL NL 48 48 30"),
            _row("S2.2", "ordinary concrete", "concreto, ordinarias", (4, 2.5, 4), "NL NL NP NP NP"),
            _row("S2.3", "special masonry", "mampostería, especiales", (5, 2.5, 3.5), "NL NL 48 48 30"),
            _row("S2.4", "intermediate masonry", "mampostería, intermedias", (3.5, 2.5, 2.25), "NL NL NP NP NP"),
            _row("S2.5", "ordinary masonry", "mampostería, ordinarias", (2, 2.5, 1.75), "NL 48 NP NP NP"),
        ],
    ),
    *prefixed(
        Text("Combined system", "Sistema combinado"),
        [
            _row(
                "S3.1",
                "eccentric steel braces",
                "arriostres excéntricos de acero",
                (8, 2, 4),
                "NL NL 48 48 30",
                "steel-braced",
            ),
            _row(
                "S3.2",
                "special concentric steel braces",
                "arriostres concéntricos especiales",
                (6, 2, 5),
                "NL NL 48 48 30",
                "steel-braced",
            ),
            _row(
                "S3.3",
                "ordinary concentric steel braces",
                "arriostres concéntricos ordinarios",
                (3.25, 2, 3.25),
                "NL NL 10 10 NP",
                "steel-braced",
            ),
            _row("S3.4", "special concrete walls", "paredes especiales de concreto", (6, 2.5, 5), "NL NL 48 48 30"),
            _row("S3.5", "ordinary concrete walls", "paredes ordinarias de concreto", (5, 2.5, 4.5), "NL NL NP NP NP"),
            _row("S3.6", "special masonry walls", "paredes especiales de mampostería", (5.5, 2.5, 4), "NL NL 48 48 30"),
            _row(
                "S3.7",
                "intermediate masonry walls",
                "paredes intermedias de mampostería",
                (4, 2.5, 4),
                "NL NL NP NP NP",
            ),
            _row("S3.8", "ordinary masonry walls", "paredes ordinarias de mampostería", (2, 2.5, 2), "NL 48 NP NP NP"),
        ],
    ),
    *prefixed(
        Text("Dual system", "Sistema dual"),
        [
            _row(
                "S4.1",
                "eccentric steel braces",
                "arriostres excéntricos de acero",
                (8, 2.5, 4),
                "NL NL NL NL NL",
                "steel-braced",
            ),
            _row(
                "S4.2",
                "special concentric steel braces",
                "arriostres concéntricos especiales",
                (7, 2.5, 5.5),
                "NL NL NL NL NL",
                "steel-braced",
            ),
            _row("S4.3", "special concrete walls", "paredes especiales de concreto", (7, 2.5, 5.5), "NL NL NL NL NL"),
            _row("S4.4", "special masonry walls", "paredes especiales de mampostería", (5.5, 3, 5), "NL NL NL NL NL"),
        ],
    ),
    *prefixed(
        Text("Cantilever columns", "Columnas en voladizo"),
        [
            _row("S5.1", "special steel", "acero, especiales", (2.5, 1.25, 2.5), "10 10 10 10 10"),
            _row("S5.2", "ordinary steel", "acero, ordinarias", (1.25, 1.25, 1.25), "10 10 NP NP NP"),
            _row("S5.3", "special concrete", "concreto, especiales", (2.5, 1.25, 2.5), "10 10 10 10 10"),
            _row("S5.4", "intermediate concrete", "concreto, intermedias", (1.5, 1.25, 1.5), "10 10 NP NP NP"),
        ],
    ),
)

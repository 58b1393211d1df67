"""MARN's proposal: each quantity with its clause and formula."""

from hazardmap.codes import structure
from hazardmap.codes.base import Quantity
from hazardmap.text import Text

SITE = (
    Quantity("fn", "Fn", Text("Site coefficients", "Coeficientes de sitio"), "6.3.4", needs=("sn", "soil_class")),
    Quantity(
        "sdn",
        "SDn",
        Text("Design ordinates", "Ordenadas de diseño"),
        "(6.1), (6.2)",
        "2/3 · Fn · Sn",
        "g",
        ("sn", "fn"),
    ),
    Quantity(
        "sds",
        "SDS",
        Text("Short-period acceleration", "Aceleración de período corto"),
        "(6.3)",
        "0.9 · max Sa(T ≥ 0.2 s)",
        "g",
        ("sdn",),
        column=True,
    ),
    Quantity(
        "sd1",
        "SD1",
        Text("One-second acceleration", "Aceleración a un segundo"),
        "(6.4), (6.5)",
        "max(Sa(1 s), 0.9 · max T · Sa(T))",
        "g",
        ("sdn",),
        column=True,
    ),
    Quantity("t0", "T0", structure.PLATEAU_START, "6.3.8", "0.2 · SD1 / SDS", "s", ("sds", "sd1"), follows="sd1"),
    Quantity("ts", "Ts", structure.PLATEAU_END, "6.3.8", "SD1 / SDS", "s", ("sds", "sd1"), follows="sd1"),
)

DESIGN = (
    Quantity("importance", "Ie", structure.IMPORTANCE, "Tabla 2.2"),
    Quantity("r", "R", structure.REDUCTION, "Tabla 7.1"),
    *structure.system_quantities("Tabla 7.1"),
    Quantity("design_category", "CDS", structure.DESIGN_CATEGORY, "6.3.10", needs=("sds", "sd1")),
    Quantity("redundancy", "ρ", Text("Redundancy factor", "Factor de redundancia"), "7.8", needs=("sds", "sd1")),
    *structure.period_quantities("(8.7), Tabla 8.2", "(8.6), Tabla 8.1", ("sd1",)),
    Quantity(
        "minimum_coefficient",
        "Cs,min",
        structure.MINIMUM,
        "(8.4), (8.5)",
        "max(0.044 · SDS · Ie, 0.01); 0.5 · S1 · Ie / R (S1 ≥ 0.6)",
        needs=("sds", "importance", "r"),
    ),
    Quantity(
        "seismic_coefficient",
        "Cs",
        structure.COEFFICIENT,
        "(8.2), (8.3)",
        "max(min(SDS, SD1 / T) · Ie / R, Cs,min)",
        needs=("sds", "sd1", "importance", "r", "period"),
    ),
    structure.minimum_governs_quantity("8.1.2"),
    structure.shear_quantity("Cs", "(8.1)"),
    Quantity("vertical_coefficient", "SDV", structure.VERTICAL, "6.4", "0.2 · SDS", needs=("sds",)),
)

ORDINATES = (
    Quantity(
        "elastic",
        "SDn",
        Text("Multi-period spectrum", "Espectro multi-período"),
        "6.3.6",
        "2/3 · Fn · Sn",
        "g",
        ("sdn",),
    ),
    Quantity(
        "design",
        "SDn · Ie / R",
        structure.DESIGN,
        "9.2",
        "SDn · Ie / R",
        "g",
        ("elastic", "importance", "r"),
    ),
    Quantity("extreme", "SMn", Text("Extreme earthquake", "Sismo extremo"), "6.3.7", "1.5 · SDn", "g", ("elastic",)),
    Quantity(
        "two_period",
        "Sa",
        Text("Two-period spectrum", "Espectro de dos períodos"),
        "6.3.8",
        "SDS · (0.4 + 0.6 · T / T0) (T < T0); SDS (T ≤ Ts); SD1 / T",
        "g",
        ("sds", "sd1"),
    ),
)

"""Norma Boliviana de Diseño Sísmico: each quantity with its clause and formula."""

from hazardmap.codes import structure
from hazardmap.codes.base import Quantity
from hazardmap.codes.bo_nbds.tables import GRADES
from hazardmap.text import Text

SITE = (
    Quantity("hazard_grade", "", Text("Hazard grade", "Grado de amenaza"), "Tabla 12-5", needs=("s0",), words=GRADES),
    Quantity(
        "fa",
        "Fa",
        Text("Short-period site coefficient", "Coeficiente de sitio, período corto"),
        "Tabla IV-3",
        needs=("s0", "soil_class"),
        column=True,
    ),
    Quantity(
        "fv",
        "Fv",
        Text("Long-period site coefficient", "Coeficiente de sitio, período largo"),
        "Tabla IV-4",
        needs=("s0", "soil_class"),
        column=True,
    ),
    Quantity("t0", "T0", structure.PLATEAU_START, "Tabla 7-2", "0.15 · Fv / Fa", "s", ("fa", "fv"), follows="fv"),
    Quantity("ts", "Ts", structure.PLATEAU_END, "Tabla 7-2", "0.5 · Fv / Fa", "s", ("fa", "fv"), follows="fv"),
    Quantity("tl", "TL", structure.LONG_PERIOD, "Tabla 7-2", "4 · Fv / Fa", "s", ("fa", "fv"), follows="fv"),
)

DESIGN = (
    Quantity(
        "sds",
        "SDS",
        Text("Short-period acceleration", "Aceleración de período corto"),
        "Art. 19",
        "2.5 · Fa · S0",
        "g",
        ("fa",),
    ),
    Quantity(
        "sd1",
        "SD1",
        Text("One-second acceleration", "Aceleración a un segundo"),
        "Anexo, 18, ec. (2)",
        "1.25 · Fv · S0",
        "g",
        ("fv",),
    ),
    Quantity("importance", "Ie", structure.IMPORTANCE, "Tabla 4-3-1"),
    Quantity("r", "R", structure.REDUCTION, "Tabla 6-5-1"),
    *structure.system_quantities("Tabla 6-5-1"),
    Quantity("tau", "τ", Text("Topographic factor", "Factor topográfico"), "Art. 5", "1 + 0.8 · (I − i − 0.4) ≤ 1.4"),
    Quantity("design_category", "CDS", structure.DESIGN_CATEGORY, "Tablas 5-4-1, 5-4-2", needs=("fa", "fv")),
    *structure.period_quantities("Art. 21 P III", "Art. 21 P II", ("fv",)),
    Quantity(
        "minimum_coefficient",
        "Cs,min",
        structure.MINIMUM,
        "Art. 21",
        "max(0.11 · Fa · S0 · Ie, 0.01); 15 · S0 · Ie / (16 · R) (S0 > 0.32)",
        needs=("fa", "importance", "r"),
    ),
    Quantity(
        "seismic_coefficient",
        "Cs",
        structure.COEFFICIENT,
        "Art. 21, Art. 5",
        "max(Sae(max(T, Ts)) · Ie · τ / R, Cs,min)",
        needs=("fa", "fv", "importance", "r", "tau", "period"),
    ),
    structure.minimum_governs_quantity("Art. 21"),
    structure.shear_quantity("Cs", "Art. 21"),
    Quantity("vertical_coefficient", "", structure.VERTICAL, "Art. 12", "0.2 · Cs", needs=("seismic_coefficient",)),
)

ORDINATES = (
    Quantity(
        "elastic",
        "Sae",
        structure.ELASTIC,
        "Art. 18, Tabla 7-1",
        "Fa · S0 · (1 + 1.5 · T / T0) (T < T0); 2.5 · Fa · S0 (T ≤ Ts); 1.25 · Fv · S0 / T (T ≤ TL); "
        "1.25 · Fv · S0 · TL / T²",
        "g",
        ("fa", "fv"),
    ),
    Quantity(
        "design",
        "Sa",
        structure.DESIGN,
        "Art. 17 (7-1)",
        "Ie · Sae · τ / R",
        "g",
        ("elastic", "importance", "r", "tau"),
    ),
    Quantity(
        "vertical",
        "Sav",
        Text("Least vertical spectrum", "Espectro vertical mínimo"),
        "Art. 12",
        "0.2 · Sa",
        "g",
        ("design",),
    ),
)

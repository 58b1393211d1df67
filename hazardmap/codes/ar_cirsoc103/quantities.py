"""INPRES-CIRSOC 103: each quantity with its clause and formula."""

from hazardmap.codes import structure
from hazardmap.codes.base import Quantity
from hazardmap.text import Text

SITE = (
    Quantity(
        "as",
        "as",
        Text("Effective acceleration", "Aceleración efectiva"),
        "Tabla 3.1",
        "",
        "g",
        ("zone",),
        column=True,
    ),
    Quantity("na", "Na", Text("Factor on Ca", "Factor de Ca"), "[3.11]", needs=("zone",)),
    Quantity("nv", "Nv", Text("Factor on Cv", "Factor de Cv"), "[3.12]", needs=("zone",)),
    Quantity(
        "ca",
        "Ca",
        Text("Acceleration parameter", "Parámetro de aceleración"),
        "Tabla 3.1",
        "Ca(tabla) · Na",
        "g",
        ("zone", "soil_class", "na"),
        column=True,
    ),
    Quantity(
        "cv",
        "Cv",
        Text("Velocity parameter", "Parámetro de velocidad"),
        "Tabla 3.1",
        "Cv(tabla) · Nv",
        "g",
        ("zone", "soil_class", "nv"),
        column=True,
    ),
    Quantity("t1", "T1", structure.PLATEAU_START, "[3.14]", "0.2 · T2", "s", ("ca", "cv"), follows="cv"),
    Quantity("t2", "T2", structure.PLATEAU_END, "[3.13]", "Cv / (2.5 · Ca)", "s", ("ca", "cv"), follows="cv"),
    Quantity("t3", "T3", structure.LONG_PERIOD, "Tabla 3.2", "", "s", ("zone",)),
)

DESIGN = (
    Quantity("importance", "γr", Text("Risk factor", "Factor de riesgo"), "2.4"),
    Quantity("r", "R", structure.REDUCTION, "Tabla 5.1"),
    *structure.system_quantities("Tabla 5.1"),
    Quantity(
        "damping_factor",
        "fa",
        Text("Damping factor", "Factor de amortiguamiento"),
        "[3.9]",
        "√(7 / (2 + ξ))",
        needs=("damping",),
    ),
    *structure.period_quantities("[6.8], Tabla 6.2", "[6.7], Tabla 6.1", ("zone",)),
    Quantity(
        "minimum_coefficient",
        "Cmin",
        structure.MINIMUM,
        "[6.5], [6.6]",
        "0.8 · as · Nv / R (zonas 3, 4); 0.11 · Ca · γr (zonas 1, 2)",
        needs=("ca", "nv", "importance", "r"),
    ),
    Quantity(
        "seismic_coefficient",
        "C",
        structure.COEFFICIENT,
        "[6.3], [6.4]",
        "max(2.5 · Ca · γr / R, Cmin) (T ≤ T2); max(Sa · γr / R, Cmin)",
        needs=("ca", "cv", "importance", "r", "period", "damping"),
    ),
    structure.minimum_governs_quantity("6.2.2"),
    structure.shear_quantity("C", "[6.1]"),
    Quantity(
        "simplified_coefficient",
        "",
        Text("Coefficient of the simplified method", "Coeficiente del método simplificado"),
        "4.2.1 [4.1], Tabla 4.1",
        "Cn · γr",
        needs=("zone", "soil_class", "importance"),
    ),
    Quantity("vertical_coefficient", "Ev / D", structure.VERTICAL, "[3.10]", "Ca · γr / 2", needs=("ca", "importance")),
)

ORDINATES = (
    Quantity(
        "elastic",
        "Sa",
        structure.ELASTIC,
        "[3.1]–[3.8]",
        "Ca · (1 + (2.5 · fa − 1) · T / T1) (T ≤ T1); 2.5 · fa · Ca (T ≤ T2); fa · Cv / T (T ≤ T3); fa · Cv · T3 / T²",
        "g",
        ("ca", "cv", "damping"),
    ),
    Quantity("design", "Sa · γr / R", structure.DESIGN, "[7.1]", "Sa · γr / R", "g", ("elastic", "importance", "r")),
)

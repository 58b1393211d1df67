"""Código Sísmico de Costa Rica: each quantity with its clause and formula."""

from hazardmap.codes import structure
from hazardmap.codes.base import Quantity
from hazardmap.text import Text

SITE = (
    Quantity(
        "aef",
        "aef",
        Text("Effective peak acceleration", "Aceleración pico efectiva"),
        "Tabla 2.3",
        "",
        "g",
        ("zone", "soil_class"),
        column=True,
    ),
)

DESIGN = (
    Quantity("importance", "I", structure.IMPORTANCE, "Tabla 4.1"),
    Quantity(
        "ip",
        "Ip",
        Text("Importance of non-structural parts", "Importancia de componentes no estructurales"),
        "Tabla 4.1",
    ),
    Quantity("mu", "μ", Text("Assigned global ductility", "Ductilidad global asignada"), "4.4.3, Tabla 4.3"),
    Quantity("overstrength", "SR", Text("Overstrength", "Sobrerresistencia"), "3.3, Cap. 5"),
    Quantity("period", "T", structure.PERIOD, "Cap. 7", "0.10 · N", "s"),
    Quantity(
        "fed",
        "FED",
        Text("Spectral factor", "Factor espectral dinámico"),
        "Cap. 5",
        "1 (T ≤ 1/33 s); p^(ln(33 · T) / ln(33 / 8)) (T < 0.125 s); min(p, kv · Tc / T, kd · (Tc / T)²)",
        needs=("zone", "soil_class", "mu", "period"),
        follows=structure.GOVERNS,
    ),
    Quantity(
        "seismic_coefficient",
        "C",
        structure.COEFFICIENT,
        "[5-1]",
        "aef · I · FED / SR",
        needs=("aef", "importance", "fed", "overstrength"),
    ),
    structure.shear_quantity("C", "Cap. 7"),
    Quantity("vertical_coefficient", "", structure.VERTICAL, ""),
)

ORDINATES = (
    Quantity("elastic", "aef · FED", structure.ELASTIC, "Cap. 5", "aef · FED(T, 1)", "g", ("aef",)),
    Quantity(
        "design",
        "C",
        structure.DESIGN,
        "[5-1]",
        "aef · I · FED(T, μ) / SR",
        "g",
        ("aef", "importance", "mu", "overstrength"),
    ),
)

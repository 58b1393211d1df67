"""Norma Boliviana de Diseño Sísmico: its tables, but for the systems of Table 6-5-1."""

import numpy as np

from hazardmap.codes.soil import SoilTable
from hazardmap.text import Text

# Table 3-2-2.
SOILS = SoilTable(
    ("S0", "S1", "S2", "S3", "S4"),
    "Tabla 3-2-2",
    {"vs": (1500, 760, 370, 180), "n": (50, 15), "su": (100, 50)},
    special="S5",
)
# Class S5: the greatest thicknesses, in m, of very plastic clay and of soft clay.
PLASTIC_CLAY_M, SOFT_CLAY_M = 7.6, 37

# Table 4-3-1. Type I's factor is the designer's choice.
IMPORTANCE_FACTORS = {"IV": 1.5, "III": 1.3, "II": 1.0, "I": None}

# Figure II-3: its last contour, beyond which it says only "this or above".
MAP_CEILING = 0.32

# Article 21: above this S0 the static method serves only regular buildings up to this height.
STATIC_S0, STATIC_HEIGHT_M = 0.10, 30
# Article 21 P I: above this S0 a further minimum of Cs applies.
HIGH_MINIMUM_S0 = 0.32

# Tables IV-3 and IV-4: linear between the columns, constant beyond them.
FA_AT = np.array([0.067, 0.133, 0.2, 0.267, 0.333, 0.4])
FA = {
    "S0": np.array([0.8, 0.8, 0.8, 0.8, 0.8, 0.8]),
    "S1": np.array([0.9, 0.9, 0.9, 0.9, 0.9, 0.9]),
    "S2": np.array([1.3, 1.3, 1.2, 1.1, 1.1, 1.1]),
    "S3": np.array([1.6, 1.4, 1.2, 1.1, 1.1, 1.1]),
    "S4": np.array([2.4, 1.7, 1.3, 1.2, 1.2, 1.2]),
}
FV_AT = np.array([0.053, 0.107, 0.160, 0.213, 0.267, 0.320])
FV = {
    "S0": np.array([0.64, 0.7, 0.8, 0.8, 0.8, 0.8]),
    "S1": np.array([0.64, 0.7, 0.8, 0.8, 0.8, 0.8]),
    "S2": np.array([1.2, 1.3, 1.5, 1.5, 1.5, 1.4]),
    "S3": np.array([2.0, 2.0, 2.0, 1.9, 1.8, 1.7]),
    "S4": np.array([3.5, 3.0, 2.8, 2.4, 2.4, 2.4]),
}

# Tables 5-4-1 (on Fa S0) and 5-4-2 (on Fv S0).
CATEGORY_LIMITS_FA, CATEGORY_LIMITS_FV = (0.067, 0.133, 0.200), (0.054, 0.106, 0.160)
# The draft starts categories E and F at 0.40; two implementations of the published norm start them at 0.33.
CATEGORY_E_S0, DRAFT_CATEGORY_E_S0 = 0.33, 0.40

# Article 21 P II: Cu by Fv S0.
CU_AT, CU = (0.08, 0.12, 0.16, 0.24), (1.7, 1.6, 1.5, 1.4)

# Table 12-5.
GRADE_LIMITS = np.array([0.08, 0.24, 0.41])
GRADES = {
    "low": Text("low", "bajo"),
    "moderate": Text("moderate", "moderado"),
    "high": Text("high", "alto"),
    "very high": Text("very high", "muy alto"),
}

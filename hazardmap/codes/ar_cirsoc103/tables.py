"""INPRES-CIRSOC 103: its tables, but for the systems of Table 5.1."""

from hazardmap.codes.soil import SoilTable

# Table 2.2.
SOILS = SoilTable(
    ("SA", "SB", "SC", "SD", "SE"),
    "Tabla 2.2",
    {"vs": (1500, 760, 360, 180), "n": (50, 15), "su": (100, 50)},
    special="SF",
)
SPECTRAL_TYPE = {"SA": 0, "SB": 0, "SC": 0, "SD": 1, "SE": 2}

# 2.3.2 e and f: the greatest thicknesses, in m, of very plastic clay and of soft clay.
PLASTIC_CLAY_M, SOFT_CLAY_M = 8, 15

# 2.4: γr by group.
RISK_FACTORS = {"Ao": 1.5, "A": 1.3, "B": 1.0, "C": 0.8}

# 2.5.2: the share of each weight that acts on it in zone 0.
ZONE_0_COEFFICIENT = 0.015

# 2.7.2: the static method serves any building of so many levels. Table 2.5: else its greatest height in m,
# in the high zones and in the others.
STATIC_LEVELS = 3
STATIC_HEIGHT = {"Ao": (12, 16), "A": (30, 45), "B": (45, 60)}

# Table 3.1: as, and (Ca, Cv) by spectral type.
AS = {"4": 0.35, "3": 0.25, "2": 0.15, "1": 0.08}
CA_CV = {
    "4": ((0.37, 0.51), (0.40, 0.59), (0.36, 0.90)),
    "3": ((0.29, 0.39), (0.32, 0.47), (0.35, 0.74)),
    "2": ((0.18, 0.25), (0.22, 0.32), (0.30, 0.50)),
    "1": ((0.09, 0.13), (0.12, 0.18), (0.19, 0.26)),
}

# [3.11] and [3.12]. Table 3.1 applies them in the high zones only.
NA, NV = 1.0, 1.2
HIGH_ZONES = ("3", "4")

# Table 3.2.
T3 = {"4": 13.0, "3": 8.0, "2": 5.0, "1": 3.0}

# 2.7.1 and 4.1.1 f: the limits of the simplified method. Table 4.1: its Cn.
SIMPLIFIED_GROUPS, SIMPLIFIED_STOREYS, SIMPLIFIED_HEIGHT_M = ("B", "C"), 2, 7
CN = {"4": 0.50, "3": 0.44, "2": 0.38, "1": 0.23}

# Table 6.1.
CU = {"4": 1.40, "3": 1.45, "2": 1.60, "1": 1.70}

# Table 6.4: conditions D (attached) and ND (separated), by group. Group C needs no check.
DRIFT_LIMITS = {
    "attached": {"Ao": 0.010, "A": 0.010, "B": 0.015},
    "separated": {"Ao": 0.015, "A": 0.015, "B": 0.025},
}

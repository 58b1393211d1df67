"""MARN's proposal: its tables, but for the systems of Table 7.1."""

from hazardmap.codes.soil import SoilTable

# Table 2.2.
IMPORTANCE_FACTORS = {"IV": 1.5, "III": 1.25, "II": 1.0, "I": 1.0}

# 6.3.2.
PERIODS = (0.0, 0.1, 0.2, 0.3, 0.5, 0.6, 0.8, 1.0, 1.5, 2.0, 2.5, 3.0, 3.5, 4.0)

# Table 6.2.
SOILS = SoilTable(
    ("A", "B", "BC", "C", "CD", "D", "DE", "E"), "Tabla 6.2", {"vs": (1500, 910, 640, 440, 300, 210, 150)}, special="F"
)

# (6.4) and (6.5): above this Vs30 SD1 looks at periods up to 2 s, otherwise up to 5 s, of which the data give 4.
STIFF_VS30 = 365.0
STIFF_CLASSES, SOFT_CLASSES = ("A", "B", "BC", "C"), ("D", "DE", "E")

# Tables 6.3 and 6.4, and the S1 from which 6.3.10 assigns categories E and F.
CATEGORY_LIMITS_SDS, CATEGORY_LIMITS_SD1 = (0.167, 0.33, 0.50), (0.067, 0.133, 0.20)
CATEGORY_E_S1 = 0.75
HIGH_CATEGORIES = ("D", "E", "F")

# 7.8.2: ρ in the high categories, unless the structure is shown to be redundant.
REDUNDANCY = 1.3

# 7.11.1 d and e: from this height the static method needs a regular building with T under so many times Ts.
STATIC_HEIGHT_M, STATIC_PERIODS = 48, 3.5

# Table 7.5, by risk category. The first row is for buildings of up to LOW_STOREYS.
LOW_STOREYS = 4
DRIFT_LIMITS = {
    "low, with separated partitions": {"I": 0.025, "II": 0.025, "III": 0.020, "IV": 0.015},
    "cantilever masonry walls": {"I": 0.010, "II": 0.010, "III": 0.010, "IV": 0.010},
    "other masonry walls": {"I": 0.007, "II": 0.007, "III": 0.007, "IV": 0.007},
    "all others": {"I": 0.020, "II": 0.020, "III": 0.015, "IV": 0.010},
}

# (8.5): from this S1 a further minimum of Cs applies.
HIGH_MINIMUM_S1 = 0.6

# Table 8.1: Cu by SD1.
CU_AT, CU = (0.10, 0.15, 0.20, 0.30), (1.7, 1.6, 1.5, 1.4)

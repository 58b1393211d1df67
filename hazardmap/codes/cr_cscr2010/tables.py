"""Código Sísmico de Costa Rica 2010: its tables, and the figures of the closed form of FED."""

from hazardmap.codes.soil import SoilTable
from hazardmap.values import Basis

# 2.2: SEAOC's limits for SB to SE, to which S1 to S4 correspond.
SOILS = SoilTable(
    ("S1", "S2", "S3", "S4"), "2.2", {"vs": (760, 360, 180)}, basis=Basis.SECONDARY, doubtful_vs=(350, 360)
)

# Table 2.3.
AEF = {
    "S1": {"II": 0.20, "III": 0.30, "IV": 0.40},
    "S2": {"II": 0.24, "III": 0.33, "IV": 0.40},
    "S3": {"II": 0.28, "III": 0.36, "IV": 0.44},
    "S4": {"II": 0.34, "III": 0.36, "IV": 0.36},
}

# Table 4.1: I, and Ip for parts that are not structural.
IMPORTANCE_FACTORS = {"A": 1.25, "B": 1.25, "C": 1.00, "D": 1.00, "E": 0.75}
IP = {"A": 1.50, "B": 1.50, "C": 1.25, "D": 1.25, "E": 1.00}

# The closed form of FED, fitted to the code's tables: the corner period Tc in s, and (kv, kd) by ductility.
CORNER_PERIODS = {
    "S1": {"II": 0.4, "III": 0.4, "IV": 0.4},
    "S2": {"II": 0.53333, "III": 0.54545, "IV": 0.56},
    "S3": {"II": 0.57143, "III": 0.6, "IV": 0.58182},
    "S4": {"II": 0.75294, "III": 0.93333, "IV": 1.06667},
}
FALLING_BRANCHES: dict[float, tuple[float, float]] = {
    1: (2.5, 16.277),
    1.5: (1.57324, 10.305),
    2: (1.19163, 7.5167),
    3: (0.83751, 4.768),
    4: (0.66332, 3.4386),
    6: (0.48461, 2.1665),
}
DUCTILITIES = tuple(FALLING_BRANCHES)
RIGID_PERIOD, PLATEAU_START, LONGEST_PERIOD = 1 / 33, 0.125, 10.0

"""One known list and one known log, written in random ways: each is read as the clean file, or refused."""

import csv
import random
from contextlib import suppress
from pathlib import Path

import openpyxl
import pytest
from pytest import approx

from hazardmap import InputError
from hazardmap.api import snapshot_of
from hazardmap.batch.sources import Reading, open_sites
from hazardmap.reading.boreholes import read_profile

pytestmark = pytest.mark.usefixtures("home")
MIXES = 250
FOOT = 0.3048
# Each unit with its worth in ours. Those that we do not know must be refused.
METRES = {"": 1, "m": 1, "mts": 1, "cm": 0.01, "ft": FOOT, "pies": FOOT, "varas": 0.836}
SPEEDS = {
    "": 1,
    "m/s": 1,
    "m/seg": 1,
    "km/s": 1000,
    "ft/sec": FOOT,
    "fps": FOOT,
    "pies/s": FOOT,
    "cm/s": 0.01,
    "knots": 0.514,
}
STRENGTHS = {"": 1, "kPa": 1, "kN/m²": 1, "kg/cm2": 98.0665, "t/m2": 9.80665, "psi": 6.89476, "atm": 101.325}
LAT, LON, VS30 = [-32.89, -17.39, 9.93], [-68.84, -66.16, -84.08], [170, 420, 800]
TOPS, BOTTOMS, VS, N, SU = [0, 4, 12], [4, 12, 30], [190, 320, 450], [8, 17, 42], [40, 90, 160]
SOILS = ["Turba", "arcilla limosa", "Gravas"]
LIST_EXTRAS = [
    ("Nombre", "", ["Escuela 1", "Posta del lugar", "Puente Norte"]),
    ("N", "", [1, 2, 3]),
    ("Longitud", "m", [45.5, 12, 80]),
    ("Longitud del puente", "", [45, 12, 80]),
    ("Altitud", "m", [750, 2560, 1150]),
    ("Precisión GPS", "m", [4.5, 3.2, 9.1]),
    ("Municipio", "", ["Salta", "La Paz", "Liberia"]),
    ("Suelo", "", ["arena", "grava limosa", "roca"]),
    ("Zona", "", [19, 20, 17]),
    ("Vp30", "m/s", [600, 900, 1500]),
]
LOG_EXTRAS = [
    ("N°", "", [1, 2, 3]),
    ("Vp", "m/s", [500, 900, 1500]),
    ("Velocidad de onda P", "", [500, 900, 1500]),
    ("H", "%", [18, 21, 19]),
    ("Densidad", "g/cm3", [1.7, 1.8, 2]),
    ("Cota", "m", [746, 738, 720]),
    ("Muestra", "", ["M-1", "M-2", "M-3"]),
    ("LL", "%", [60, 41, 22]),
    ("Vs30", "m/s", [350, 350, 350]),
]


def measured(rng, names, units, values):
    unit = rng.choices(list(units), [5] * (len(units) - 1) + [1])[0]
    return rng.choice(names), unit, [round(value / units[unit], 7) for value in values]


def angle(rng, names, values):
    name, style = rng.choice(names), rng.choice(["plain", "plain", "text"])
    if style == "plain":
        return [(name, rng.choice(["", "°", "grados"]), values)]
    return [(name, "", [f"{'-' * (value < 0)}{int(abs(value))}° {abs(value) % 1 * 60:.4f}'" for value in values])]


def in_parts(name, values):
    seconds = [round(abs(value) * 3600) for value in values]
    return [
        (name, "grados", [int(value) for value in values]),
        (name, "min", [each // 60 % 60 for each in seconds]),
        (name, "seg", [each % 60 for each in seconds]),
    ]


def write(rng, columns, extras):
    columns = [*columns, *rng.sample(extras, rng.randint(0, 4))]
    rng.shuffle(columns)
    form, case = (
        rng.choice(["{} ({})", "{} [{}]", "{}_{}", "{}, {}", "row"]),
        rng.choice([str, str, str.upper, str.lower]),
    )
    if form == "row":
        header = [[case(name) for name, _, _ in columns], [unit for _, unit, _ in columns]]
    else:
        header = [[case(form.format(name, unit) if unit else name) for name, unit, _ in columns]]
    title = rng.choice(
        [[], [["Estudio de suelos, lugar y profundidad"], []], [["Proyecto:", "Escuela"], ["Fecha:", "2026"]]]
    )
    rows = [*title, *header, *map(list, zip(*(values for _, _, values in columns), strict=True))]
    if rng.random() < 0.1:
        book = openpyxl.Workbook()
        for row in rows:
            book.active.append(row)
        book.save("mix")
        return Path("mix")
    delimiter, mark = rng.choice([",.", ";,", ";.", "\t,", "\t."])
    with Path("mix").open("w", encoding=rng.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"]), newline="") as file:
        cells = ([str(cell).replace(".", mark) if isinstance(cell, float) else cell for cell in row] for row in rows)
        csv.writer(file, delimiter=delimiter).writerows(cells)
    return Path("mix")


def test_a_list_in_random_mixes():
    read = 0
    for seed in range(MIXES):
        rng = random.Random(seed)
        columns = angle(rng, ["lat", "Latitud", "Latitude", "Latitud GPS", "centroide_lat", "Lat. WGS84"], LAT)
        columns += angle(rng, ["lon", "Longitud", "LONG.", "lng", "Longitud GPS", "centroide_lon"], LON)
        if rng.random() < 0.2:
            columns = in_parts("Lat", LAT) + in_parts("Lon", LON)
        columns.append(measured(rng, ["Vs30", "Vs 30", "Vs30 medido", "Measured Vs30"], SPEEDS, VS30))
        with suppress(InputError), open_sites(snapshot_of(None), write(rng, columns, LIST_EXTRAS), Reading()) as source:
            (sites,) = (chunk.sites for chunk in source.chunks)
            assert [*sites.lat, *sites.lon, *sites.vs30] == approx(LAT + LON + VS30, abs=1e-3), f"seed {seed}"
            read += 1
    assert read > 0.9 * MIXES


def test_a_log_in_random_mixes():
    read = 0
    for seed in range(MIXES):
        rng = random.Random(seed)
        thickness = measured(rng, ["Espesor", "Thickness", "Espesor del estrato", "h"], METRES, [4, 8, 18])
        top = measured(rng, ["Desde", "From", "Prof. inicial", "Top depth"], METRES, TOPS)
        bottom = measured(rng, ["Hasta", "To", "Prof. final", "Profundidad", "Depth"], METRES, BOTTOMS)
        columns = [
            *rng.choice([[thickness], [bottom], [top, bottom], [top, bottom, thickness], [bottom, thickness]]),
            measured(rng, ["Vs", "Velocidad (Vs)", "Shear wave velocity", "Vs medida"], SPEEDS, VS),
            (
                rng.choice(["N", "N60", "N SPT", "N° de golpes", "Blow count"]),
                rng.choice(["", "golpes/30 cm", "bpf"]),
                N,
            ),
            measured(rng, ["Su", "Cu", "Resistencia no drenada"], STRENGTHS, SU),
            (rng.choice(["Material", "Descripción del suelo", "Observaciones", "Lithology"]), "", SOILS),
        ]
        with suppress(InputError):
            strata = read_profile(write(rng, columns, LOG_EXTRAS)).strata
            numbers = [getattr(each, name) for name in ("bottom", "vs", "n", "su") for each in strata]
            assert numbers == approx(BOTTOMS + VS + N + SU, rel=1e-4), f"seed {seed}"
            assert [each.material for each in strata] == ["peat", "clay", "gravel"], f"seed {seed}"
            read += 1
    assert read > 0.8 * MIXES

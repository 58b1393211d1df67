"""Every coefficient table against the text of its code, which lies beside the reference data."""

import re

import pytest

from hazardmap.codes import liquefaction, registry, structure
from hazardmap.codes.ar_cirsoc103 import systems as ar_systems
from hazardmap.codes.ar_cirsoc103 import tables as ar
from hazardmap.codes.bo_nbds import systems as bo_systems
from hazardmap.codes.bo_nbds import tables as bo
from hazardmap.codes.cr_cscr2010 import tables as cr
from hazardmap.codes.sv_marn import systems as marn_systems
from hazardmap.codes.sv_marn import tables as marn

NUMBER = r"\d+(?:[.,]\d+)?"


@pytest.fixture(scope="module")
def passage(reference):
    def between(name, start, end):
        paths = list((reference.parent / "codes" / "text").glob(f"{name}*.txt"))
        if not paths:
            pytest.skip("the codes' texts are not beside the reference data")
        text = "\n".join(
            " ".join(line.split()) for line in paths[0].read_text(encoding="utf-8").splitlines() if line.strip()
        )
        begin = text.rindex(start)
        return text[begin + len(start) : text.index(end, begin + len(start))]

    return between


def numbers(text):
    return [float(found.replace(",", ".")) for found in re.findall(NUMBER, text)]


def rows(text, pattern):
    """The numbers after each label that starts a line."""
    return {label: numbers(rest) for label, rest in re.findall(rf"^({pattern}) ([-\d.,< >]+)$", text, re.MULTILINE)}


def test_argentina_ground_motion(passage):
    table = passage("ar-", "Tabla 3.1 Valores", "En todos los casos")
    assert numbers(" ".join(re.findall(rf"({NUMBER}) as", table))) == [ar.AS[zone] for zone in "4321"]
    for kind, line in enumerate(re.split(r"\d \(S[A-E, S]+\)", table)[1:]):
        # The extraction reversed the digits of the coefficients that multiply Na and Nv: "aN37,0" is 0.37 Na.
        printed = numbers(re.sub(r"N(\d+),0", r" 0,\1", line))
        assert printed == [value for zone in "4321" for value in ar.CA_CV[zone][kind]]
    assert kind == 2
    assert rows(passage("ar-", "Tabla 3.2 Valor", "3.6."), "[1-4]") == {zone: [value] for zone, value in ar.T3.items()}
    assert rows(passage("ar-", "Tabla 4.1. Coef", "4.2.2."), "[1-4]") == {
        zone: [value] for zone, value in ar.CN.items()
    }
    assert numbers(passage("ar-", "Tabla 6.1. Coef", "Pueden")) == [
        value for zone in "4321" for value in (ar.AS[zone], ar.CU[zone])
    ]


def test_argentina_liquefaction_heights_and_risk(passage):
    assert rows(passage("ar-", "Tabla 2.6. Fact", "B.2."), "[1-4]") == {
        zone: list(row) for zone, row in liquefaction.FACTORS.items()
    }
    table = passage("ar-", "Tabla 2.5. Cond", "(*)")
    for column, start in enumerate(("3 y 4", r"0\*, 1 y 2")):
        assert numbers(re.search(start + r" (\d+ \d+ \d+)", table)[1]) == [
            ar.STATIC_HEIGHT[group][column] for group in ("Ao", "A", "B")
        ]
    groups = re.findall(
        r"2\.4\.\d\. Grupo (\w+)\D+(\d),(\d)", "2.4.1. Grupo" + passage("ar-", "2.4.1. Grupo", "2.5. APLIC")
    )
    assert {name: float(f"{units}.{tenths}") for name, tenths, units in groups} == ar.RISK_FACTORS


def test_argentina_systems(passage):
    table = passage("ar-", "Tabla 5.1. Factores de comportamiento", "Notas aclaratorias")
    printed = [numbers(row) for row in re.findall(rf"(?:^| )({NUMBER} {NUMBER} {NUMBER})$", table, re.MULTILINE)]
    assert printed == [[system.r, system.factors["cd"], system.factors["omega0"]] for system in ar_systems.SYSTEMS[1:]]


@pytest.mark.parametrize(
    ("name", "start", "end", "soils"),
    [("ar-", "Tabla 2.2. Clasif", "2.3.3.", ar.SOILS), ("bo-", "Parámetros del suelo", "En caso de", bo.SOILS)],
)
def test_soil_limits(passage, name, start, end, soils):
    table, limits = passage(name, start, end), soils.limits
    (hard, rock, stiff, soft), (n_high, n_low), (su_high, su_low) = limits["vs"], limits["n"], limits["su"]
    assert f"{rock} a {hard}" in table
    assert f"{stiff} a {rock}" in table
    assert f"{soft} a {stiff} {n_low} a {n_high} {su_low} a {su_high}" in table


@pytest.mark.parametrize(
    ("name", "start", "end"),
    [
        ("ar-", "Tabla 6.2. Valores", "Otros sistemas estructurales 0,0488 0,75"),
        ("bo-", "Coeficientes Ct y x", "Alternativamente"),
        ("sv-", "Tabla 8.2. Coef", "Alternativamente"),
    ],
)
def test_period_coefficients(passage, name, start, end):
    printed = dict.fromkeys(
        tuple(numbers(pair)) for pair in re.findall(r"0[.,]0\d{3} 0[.,]\d+", passage(name, start, end) + end)
    )
    assert list(printed) == list(structure.PERIOD_COEFFICIENTS.values())


@pytest.mark.parametrize(
    ("title", "at", "table"), [("periodo corto Fa", bo.FA_AT, bo.FA), ("periodo largo Fv", bo.FV_AT, bo.FV)]
)
def test_bolivia_site_coefficients(passage, title, at, table):
    text = passage("bo-", f"Coeficiente de sitio de {title}", "Nota:")
    assert numbers(re.search("^<.*", text, re.MULTILINE)[0]) == list(at)
    assert rows(text, r"S\d") == {soil: list(row) for soil, row in table.items()}


def test_bolivia_other_tables(passage):
    systems = re.findall(
        rf"({NUMBER} {NUMBER}) 0\.0\d\d$", passage("bo-", "Sistema Estructural R Cd", "Nota:"), re.MULTILINE
    )
    assert [numbers(row) for row in systems] == [[system.r, system.factors["cd"]] for system in bo_systems.SYSTEMS]
    heights = re.findall(r"Altura máxima (\d+) m", passage("bo-", "Sistema Estructural R Cd", "Nota:"))
    assert list(map(int, heights)) == [
        system.height_limits["*"] for system in bo_systems.SYSTEMS if system.height_limits
    ]
    assert rows(passage("bo-", "Tipo Ie", "Nota1"), "I+V?") == {
        name: [factor] for name, factor in bo.IMPORTANCE_FACTORS.items() if factor
    }
    assert numbers(passage("bo-", "Fv·S0 Cu", "P III"))[2:10] == [
        value for pair in zip(bo.CU_AT[::-1], bo.CU[::-1], strict=True) for value in pair
    ]
    categories = passage("bo-", "Categoría de diseño sísmico en función de Fa", "Nota:")
    assert numbers(" ".join(re.findall(rf"< ({NUMBER})", categories))) == [
        *bo.CATEGORY_LIMITS_FA,
        *bo.CATEGORY_LIMITS_FV,
    ]
    grades = rows(passage("bo-", "Tabla 12-5 Rangos", "MUY ALTO"), "[A-Z]+")
    assert [row[-1] / 100 for row in grades.values()] == list(bo.GRADE_LIMITS)


def test_costa_rica(passage):
    assert rows(passage("cr-cscr-2010", "TABLA 2.3.", "b."), r"S\d") == {
        soil: list(row.values()) for soil, row in cr.AEF.items()
    }
    pairs = re.findall(r"(\d\.\d\d \d\.\d\d)$", passage("cr-cscr-2010", "TABLA 4.1.", "4.1.2"), re.MULTILINE)
    assert [numbers(pair) for pair in pairs] == [[cr.IMPORTANCE_FACTORS[group], cr.IP[group]] for group in "ABCDE"]


def test_marn_systems(passage):
    table = passage("sv-", "Tabla 7.1. Coef", "A Referencia").replace("½", ".5").replace("¼", ".25").replace("¾", ".75")
    printed = re.findall(r"\. [ACM] ([\d. ]+?) ((?:N[LP]|\d\d)(?: (?:N[LP]|\d\d)){4})$", table, re.MULTILINE)

    def heights(system):
        return " ".join(
            {None: "NL", 0: "NP"}.get(limit := system.height_limits.get(category)) or f"{limit:g}"
            for category in "BCDEF"
        )

    ours = [
        ([system.r, system.factors["omega0"], system.factors["cd"]], heights(system)) for system in marn_systems.SYSTEMS
    ]
    assert [(numbers(factors), limits) for factors, limits in printed] == ours


def test_marn_other_tables(passage):
    assert numbers(
        " ".join(re.findall(rf"T\d+ = ({NUMBER})", passage("sv-", "periodos espectrales T1", "serán").join(["T1", ""])))
    ) == list(marn.PERIODS)
    ranges = re.findall(
        r"^(\d+) (\d+) \d+$", passage("sv-", "Reclasificación de Clases", "En ese documento"), re.MULTILINE
    )
    assert [int(ranges[0][1]), *(int(low) for low, _ in ranges)] == list(marn.SOILS.limits["vs"])
    limits = re.findall(rf"< ({NUMBER})", passage("sv-", "Tabla 6.3 Categoría", "6.4. COMP"))
    assert numbers(" ".join(limits)) == [*marn.CATEGORY_LIMITS_SDS, *marn.CATEGORY_LIMITS_SD1]
    assert numbers(passage("sv-", "SD1 Cu", "Tabla 8.2")) == [
        value for pair in zip(marn.CU_AT[::-1], marn.CU[::-1], strict=True) for value in pair
    ]
    assert rows(passage("sv-", "Factor de importancia sísmica, Ie", "3. COMB"), "I+V?") == {
        name: [factor] for name, factor in marn.IMPORTANCE_FACTORS.items()
    }


def component_types(code_id):
    return next(code for code in registry.CODES if code.id == code_id).components.types


@pytest.mark.parametrize(
    ("code_id", "name", "first", "second", "ends"),
    [
        ("ar-cirsoc103", "ar-", "arquitectónicos ap Rp", "Eléctricos ap Rp", ("Se definirá", "10.2.4.")),
        ("bo-nbds", "bo-", "arquitectónicos ap Rp", "Eléctricos ap Rp", ("Nota:", "P V")),
    ],
)
def test_component_tables(passage, code_id, name, first, second, ends):
    text = passage(name, first, ends[0]) + "\n" + passage(name, second, ends[1])
    text = re.sub(r"≤ ?3(,0|a)", "≤3", text).replace("\n(1)", "")
    factor = r"\d(?:[.,]\d)?"
    # A row with two cases prints both ap, and then both Rp, a line each.
    text = re.sub(rf"^({factor})\n({factor})\n≤3\n≤3$", r"\1 ≤3\n\2 ≤3", text, flags=re.MULTILINE)
    printed = re.findall(rf"(?:^| )({factor}) (≤?)({factor})$", text, re.MULTILINE)
    assert [(*numbers(f"{ap} {rp}"), bool(limit)) for ap, limit, rp in printed] == [
        (kind.ap, kind.rp, kind.rp_is_limit) for kind in component_types(code_id)
    ]


def test_costa_ricas_component_table(passage):
    table = passage("cr-cscr-2002", "Y EQUIPO Xp Rp\n1. Elementos de estructuras\na. Paredes", "3.2. DETERMINACIÓN")
    printed = [numbers(pair) for pair in re.findall(r"(\d\.\d \d\.\d)$", table, re.MULTILINE)]
    assert printed == [[kind.ap, kind.rp] for kind in component_types("cr-cscr2010")]


def test_drift_limits(passage):
    assert rows(passage("ar-", "Ao o A B", "La verificación"), "N?D") == {
        condition: [ar.DRIFT_LIMITS[name]["A"], ar.DRIFT_LIMITS[name]["B"]]
        for condition, name in (("D", "attached"), ("ND", "separated"))
    }
    bolivia = re.findall(r" (0\.0\d\d)$", passage("bo-", "Sistema Estructural R Cd", "Nota:"), re.MULTILINE)
    assert list(map(float, bolivia)) == [bo_systems.DRIFT_LIMITS[system.id] for system in bo_systems.SYSTEMS]
    salvador = re.findall(r"(0\.0\d\d) hsx", passage("sv-", "Tabla 7.5. Derivas", "- En esta tabla"))
    assert list(map(float, salvador)) == [
        row[risk] for row in marn.DRIFT_LIMITS.values() for risk in ("II", "III", "IV")
    ]

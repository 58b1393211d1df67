"""MARN's proposal, 8.3: storey forces. 7.13.1: drift."""

from __future__ import annotations

from collections.abc import Iterable

from hazardmap.codes import forces, structure
from hazardmap.codes.base import Case, Code, Provision, Quantity, Results
from hazardmap.codes.option import Option
from hazardmap.codes.storeys import Building
from hazardmap.codes.sv_marn import tables
from hazardmap.codes.sv_marn.systems import MASONRY_WALLS, MOMENT_FRAMES
from hazardmap.text import Text
from hazardmap.values import HazardWarning

MODAL_SHARE = 1.0  # 9.4.1
MASS_RATIO = 1.5  # Table 7.3, type 2

_PARTITIONS = Text(
    "It is higher up to four storeys if walls and ceilings are designed for the drift, and then one storey has no "
    "limit. Give --nonstructural.",
    "Es mayor hasta cuatro pisos si paredes y cielos se diseñan para la deriva, y en ese caso un solo piso no tiene "
    "límite. Indique --nonstructural.",
)
_MASONRY = Text(
    "It is higher for cantilever masonry walls. Give --masonry-walls.",
    "Es mayor para paredes de mampostería en voladizo. Indique --masonry-walls.",
)


class Forces(forces.ForceRule):
    storey_force = Quantity(
        "storey_force",
        "Fx",
        forces.STOREY_FORCE,
        "(8.12), (8.13)",
        "V · wx · hx^k / Σ(wi · hi^k)",
        needs=("base_shear", "k"),
    )
    quantities = (
        forces.exponent_quantity("8.3"),
        forces.modal_shear_quantity(MODAL_SHARE, "9.4.1"),
        forces.drift_limit_quantity("Δmax", "Tabla 7.5, (7.5)", "Δa / ρ (S1); Δa", ("redundancy",)),
        forces.amplification_quantity("Cd / Ie", "9.2, (7.6)"),
    )
    options = (
        forces.NONSTRUCTURAL,
        Option(
            "masonry_walls",
            Text("How masonry shear walls work", "Cómo trabajan las paredes de corte de mampostería"),
            "text",
            design=True,
            choices={"cantilever": Text("cantilever", "voladizo"), "other": Text("other", "otras")},
        ),
    )
    provisions = (
        Provision(
            forces.SEISMIC_WEIGHT,
            "7.12.2",
            Text(
                "The dead load above the base, permanent equipment, roof gardens, and at least 25 % of the live load "
                "in storage areas.",
                "La carga muerta sobre la base, el equipo permanente, los jardines de techo y al menos el 25 % de la "
                "carga viva en áreas de almacenamiento.",
            ),
        ),
        Provision(
            forces.COMBINATIONS,
            "3.3.2, 6.4, 7.9",
            Text(
                "1.2 D + L + Ev ± Eh, and 0.9 D − Ev ± Eh, with Ev = 0.2 SDS D and Eh = ρ QE. The storey forces give "
                "QE: they do not include ρ. L may be halved where it is at most 4.78 kN/m². With overstrength, "
                "Ω0 QE replaces Eh.",
                "1.2 D + L + Ev ± Eh, y 0.9 D − Ev ± Eh, con Ev = 0.2 SDS D y Eh = ρ QE. Las fuerzas por nivel dan "
                "QE: no incluyen ρ. L puede reducirse a la mitad si no pasa de 4.78 kN/m². Con sobrerresistencia, "
                "Ω0 QE sustituye a Eh.",
            ),
        ),
        Provision(
            forces.DIRECTIONS,
            "7.10",
            Text(
                "100 % in one direction with 30 % in the other: from category C, for systems that are not parallel; "
                "from D, also for a column or wall shared by two systems whose seismic axial load reaches 20 % of its "
                "strength.",
                "El 100 % en una dirección con el 30 % en la otra: desde la categoría C, en sistemas no paralelos; "
                "desde la D, también en una columna o pared común a dos sistemas cuya carga axial sísmica alcance el "
                "20 % de su resistencia.",
            ),
        ),
    )

    def values(self, code: Code, case: Case, design: Results, building: Building) -> Results:
        return forces.distribute_by_period(design, building) | {
            "minimum_modal_shear": MODAL_SHARE * design["base_shear"],
            **_drift_limit(code, case, design, building),
            "drift_amplification": forces.drift_amplification(design),
        }

    def warnings(self, code: Code, case: Case, building: Building) -> Iterable[HazardWarning]:
        consequence = Text(
            "That is an irregularity of mass: in categories D to F it rules out the static method, but for buildings "
            "that are light, or of up to two storeys in risk category I or II (7.11.1).",
            "Es una irregularidad de masa: en las categorías D a F excluye el método estático, salvo en edificios "
            "livianos, o de hasta dos pisos y categoría de riesgo I o II (7.11.1).",
        )
        weights = [storey.weight for storey in building.storeys]
        # A roof that is lighter than the floor beneath does not count.
        heavy_roof = len(weights) > 1 and weights[-1] > weights[-2]
        return forces.irregular_mass(building, MASS_RATIO, consequence, with_roof=heavy_roof)


def _drift_limit(code: Code, case: Case, design: Results, building: Building) -> Results:
    """`drift_limit`, and the `table_drift` and `drift_divisor` that give it."""
    system, walls, partitions = (case.given.get(name) for name in ("system", "masonry_walls", "nonstructural"))
    rows, open_choices = [], [] if system else [forces.GIVE_SYSTEM]
    if system in MASONRY_WALLS or system is None:
        rows += [f"{kind} masonry walls" for kind in ([walls] if walls else ["cantilever", "other"])]
        open_choices += [_MASONRY] if system and not walls else []
    if system not in MASONRY_WALLS:
        is_low = len(building.storeys) <= tables.LOW_STOREYS
        rows += ["low, with separated partitions"] if is_low and partitions != "attached" else []
        rows += [] if is_low and partitions == "separated" else ["all others"]
        open_choices += [_PARTITIONS] if is_low and not partitions else []
    by_table = [tables.DRIFT_LIMITS[row][structure.category_of(code, case)] for row in rows]

    # (7.5). With no system given, masonry's limit is below any frame's over ρ.
    divided = system in MOMENT_FRAMES and design["strictest_category"] in tables.HIGH_CATEGORIES
    divisor = design["redundancy"] if divided else 1.0
    limit = forces.strictest_limit((each / divisor for each in by_table), open_choices)
    return {"drift_limit": limit, "table_drift": min(by_table), "drift_divisor": divisor}

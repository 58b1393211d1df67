"""INPRES-CIRSOC 103, chapter 6: storey forces and drift. 2.5.2: the forces of zone 0."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from hazardmap.codes import forces, structure
from hazardmap.codes.ar_cirsoc103 import tables
from hazardmap.codes.base import Case, Code, NotedValue, Provision, Quantity, Results
from hazardmap.codes.storeys import Building
from hazardmap.text import Text
from hazardmap.values import HazardWarning

MODAL_SHARE = 0.85  # 7.2.5
TOP_SHARE = 0.1  # [6.13]
MASS_RATIO = 1.3  # Table 2.4, line 2

IN_ZONE_0 = Text(
    "Zone 0: 1.5 % of each weight, for a building that is not exempt (2.5.2).",
    "Zona 0: el 1.5 % de cada peso, para una construcción no eximida (2.5.2).",
)
_NONE_IN_ZONE_0 = NotedValue(None, Text("Zone 0 has no such requirement (2.5.2).", "La zona 0 no lo exige (2.5.2)."))
_CONDITION = Text(
    "It is higher where drift cannot damage partitions and façades (condition ND). Give --nonstructural.",
    "Es mayor si la deriva no puede dañar tabiques ni fachadas (condición ND). Indique --nonstructural.",
)


class Forces(forces.ForceRule):
    storey_force = Quantity(
        "storey_force",
        "Fk",
        forces.STOREY_FORCE,
        "[6.11]–[6.13]",
        "(V − Ft) · Wk · hk / Σ(Wi · hi)",
        needs=("base_shear",),
    )
    quantities = (
        Quantity(
            "top_force",
            "Ft",
            Text("Force added at the top level", "Fuerza agregada en el último nivel"),
            "[6.13]",
            "0.1 · V (T > 2 · T2); 0",
            needs=("base_shear",),
        ),
        forces.modal_shear_quantity(MODAL_SHARE, "7.2.5"),
        forces.drift_limit_quantity("θsk,max", "Tabla 6.4"),
        forces.amplification_quantity("Cd / γr", "[6.17]"),
    )
    options = (forces.NONSTRUCTURAL,)
    provisions = (
        Provision(
            forces.SEISMIC_WEIGHT,
            "3.6 [3.15], Tabla 3.3",
            Text(
                "W = D + f1 · L + f2 · S. f1 is 0 for roofs reached only for upkeep; 0.25 for homes, hotels and "
                "offices; 0.50 where crowds are usual; 0.75 for stores and archives; 1 for tanks and silos; else 0.20. "
                "Garages count as full. f2 is 0.70 for roofs that hold snow, else 0.20.",
                "W = D + f1 · L + f2 · S. f1 es 0 en techos de solo mantenimiento; 0.25 en viviendas, hoteles y "
                "oficinas; 0.50 con aglomeración frecuente; 0.75 en depósitos y archivos; 1 en tanques y silos; 0.20 "
                "en otros casos. Las cocheras se toman llenas. f2 es 0.70 en cubiertas que retienen la nieve, y 0.20 "
                "en las demás.",
            ),
        ),
        Provision(
            forces.COMBINATIONS,
            "3.7.1 [3.16]–[3.20]",
            Text(
                "1.2 D ± E + f1 L + f2 S, and 0.9 D ± E, with E = EH + EV. For steel members sensitive to "
                "overstrength, also 1.2 D ± Ω0 EH + 0.5 L + 0.2 S, and 0.9 D ± Ω0 EH.",
                "1.2 D ± E + f1 L + f2 S, y 0.9 D ± E, con E = EH + EV. En componentes de acero sensibles a la "
                "sobrerresistencia, también 1.2 D ± Ω0 EH + 0.5 L + 0.2 S, y 0.9 D ± Ω0 EH.",
            ),
        ),
        Provision(
            Text("Accidental torsion", "Torsión accidental"),
            "6.2.4.2, Tabla 6.3",
            Text(
                "Each force acts off centre by 0, 5 or 10 % of the plan's length, for low, medium or extreme "
                "torsional irregularity.",
                "Cada fuerza actúa con una excentricidad del 0, 5 o 10 % de la longitud de la planta, según la "
                "irregularidad torsional sea baja, media o extrema.",
            ),
        ),
    )

    def values(self, code: Code, case: Case, design: Results, building: Building) -> Results:
        shear = design["base_shear"]
        # 6.2.4.1 tests the period without the cap of [6.7].
        top_force = TOP_SHARE * shear if design["uncapped_period"] > 2 * design["t2"] else 0.0
        values = forces.distribute(shear - top_force, building)
        values["storey_force"][-1] += top_force
        return values | {
            "top_force": top_force,
            "minimum_modal_shear": MODAL_SHARE * shear,
            "drift_limit": _drift_limit(structure.category_of(code, case), case.given.get("nonstructural")),
            "drift_amplification": forces.drift_amplification(design),
        }

    def without_spectrum(self, code: Code, case: Case, building: Building) -> Results | None:
        # Group Ao must follow the whole code, which gives zone 0 no Ca or Cv.
        if case.zone != "0" or structure.category_of(code, case) == "Ao":
            return None
        weights = np.array([storey.weight for storey in building.storeys])
        return {quantity.key: _NONE_IN_ZONE_0 for quantity in self.quantities if quantity.key != "top_force"} | {
            "seismic_coefficient": NotedValue(tables.ZONE_0_COEFFICIENT, IN_ZONE_0, clause="2.5.2"),
            "base_shear": NotedValue(tables.ZONE_0_COEFFICIENT * building.weight, IN_ZONE_0, clause="2.5.2"),
            "storey_force": NotedValue(tables.ZONE_0_COEFFICIENT * weights, IN_ZONE_0, clause="2.5.2"),
        }

    def warnings(self, code: Code, case: Case, building: Building) -> Iterable[HazardWarning]:
        if case.zone == "0" or len(building.storeys) <= tables.STATIC_LEVELS or building.height < 9:
            return ()
        consequence = Text(
            "Unless it is a light roof, the mass is irregular and a dynamic method is required (Tables 2.4 and 2.5).",
            "Salvo que sea un techo liviano, la masa es irregular y se exige un método dinámico (Tablas 2.4 y 2.5).",
        )
        return forces.irregular_mass(building, MASS_RATIO, consequence, with_roof=True)


def _drift_limit(group: str, condition: str | None) -> NotedValue:
    if group == "C":
        return NotedValue(None, Text("Group C needs no check of drift (6.4.2).", "El grupo C no la verifica (6.4.2)."))
    conditions = [condition] if condition else tables.DRIFT_LIMITS
    return forces.strictest_limit((tables.DRIFT_LIMITS[each][group] for each in conditions), [_CONDITION])

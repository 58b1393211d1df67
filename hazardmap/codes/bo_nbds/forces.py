"""Norma Boliviana de Diseño Sísmico, article 21 P IV: storey forces. Articles 13 and 14: drift."""

from __future__ import annotations

from collections.abc import Iterable

from hazardmap.codes import forces
from hazardmap.codes.base import Case, Code, Given, NotedValue, Provision, Quantity, Results
from hazardmap.codes.bo_nbds import tables
from hazardmap.codes.bo_nbds.systems import DRIFT_LIMITS
from hazardmap.codes.option import Option
from hazardmap.codes.storeys import Building
from hazardmap.text import Text
from hazardmap.values import Basis, HazardWarning

MODAL_SHARE = 0.65  # article 22 P V
LEAST_FIT = 0.5  # article 14
MASS_RATIO = 1.5  # Table 5-2

_FIT = Text(
    "The irregularity factor FIT runs from 0.5 to 1, which is a regular building's. Give --fit.",
    "El factor de irregularidad FIT va de 0.5 a 1, que es el de un edificio regular. Indique --fit.",
)


class Forces(forces.ForceRule):
    storey_force = Quantity(
        "storey_force",
        "Fx",
        forces.STOREY_FORCE,
        "Art. 21 P IV",
        "V · wx · hx^k / Σ(wi · hi^k)",
        needs=("base_shear", "k"),
    )
    quantities = (
        forces.exponent_quantity("Art. 21 P IV"),
        forces.modal_shear_quantity(MODAL_SHARE, "Art. 22 P V"),
        forces.drift_limit_quantity("Δmax", "Tabla 6-5-1, Art. 14", "Δ · FIT"),
        forces.amplification_quantity("Cd / Ie", "Art. 13 (6-1)"),
    )
    options = (
        Option(
            "fit",
            Text(
                "Total irregularity factor FIT; 1 for a regular building",
                "Factor de irregularidad total FIT; 1 en un edificio regular",
            ),
            low=LEAST_FIT,
            high=1,
            design=True,
        ),
    )
    provisions = (
        Provision(
            forces.SEISMIC_WEIGHT,
            "Art. 11 P I",
            Text(
                "All the dead load, and of the live load at least 25 % where crowds are unusual and 50 % where they "
                "are usual; 80 % is advised for stores, and tanks and silos take 100 %.",
                "Toda la carga permanente y, de la sobrecarga, al menos el 25 % sin aglomeración usual y el 50 % con "
                "ella; en almacenes se recomienda el 80 %, y en tanques y silos se toma el 100 %.",
            ),
        ),
        Provision(
            forces.COMBINATIONS,
            "Art. 7, Art. 12",
            Text(
                "100 % in one direction with 30 % in the other, both ways round, or else the root of the sum of their "
                "squares; and at the same time the vertical action, for which at least 20 % of the horizontal is "
                "advised. The load factors are those of NB 1225002, which we do not have.",
                "El 100 % en una dirección con el 30 % en la otra, en ambos órdenes, o bien la raíz de la suma de sus "
                "cuadrados; y a la vez la acción vertical, para la que se recomienda al menos el 20 % de la "
                "horizontal. Los factores de carga son los de la NB 1225002, que no figura en nuestras fuentes.",
            ),
        ),
    )

    def values(self, code: Code, case: Case, design: Results, building: Building) -> Results:
        return forces.distribute_by_period(design, building) | {
            "minimum_modal_shear": MODAL_SHARE * design["base_shear"],
            **_drift_limit(case.given),
            "drift_amplification": forces.drift_amplification(design),
        }

    def warnings(self, code: Code, case: Case, building: Building) -> Iterable[HazardWarning]:
        consequence = Text(
            "That is an irregularity of mass, which lowers FIT by 0.05 (article 14).",
            "Es una irregularidad de masa, que reduce el FIT en 0.05 (artículo 14).",
        )
        if case.motion > tables.STATIC_S0:
            consequence += Text(
                "It also rules out the static method here (article 21).",
                "Además excluye aquí el método estático (artículo 21).",
            )
        return forces.irregular_mass(building, MASS_RATIO, consequence, with_roof=False)


def _drift_limit(given: Given) -> dict[str, float | NotedValue]:
    """`drift_limit`, and the `table_drift` and `fit` that give it."""
    by_table = [DRIFT_LIMITS[given["system"]]] if "system" in given else list(DRIFT_LIMITS.values())
    fits = [given["fit"]] if "fit" in given else [LEAST_FIT, 1.0]
    open_choices = [choice for name, choice in (("system", forces.GIVE_SYSTEM), ("fit", _FIT)) if name not in given]
    limits = (min(by_table) * min(fits), max(by_table) * max(fits))
    limit = forces.strictest_limit(limits, open_choices, Basis.USER if "fit" in given else Basis.CODE)
    return {"drift_limit": limit, "table_drift": min(by_table), "fit": min(fits)}

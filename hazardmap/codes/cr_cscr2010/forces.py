"""Código Sísmico de Costa Rica, chapter 7: storey forces, as in worked examples of the 2002 edition."""

from __future__ import annotations

from hazardmap.codes import forces, structure
from hazardmap.codes.base import Case, Code, NotedValue, Provision, Quantity, Results
from hazardmap.codes.storeys import Building
from hazardmap.text import Text
from hazardmap.values import Basis


def _not_known(label: Text) -> Text:
    return Text(f"{label.en}.", f"{label.es}.") + structure.NOT_IN_SOURCES


class Forces(forces.ForceRule):
    storey_force = Quantity(
        "storey_force",
        "Fi",
        forces.STOREY_FORCE,
        "Cap. 7 (2002)",
        "V · Wi · hi / Σ(Wk · hk)",
        needs=("base_shear",),
        basis=Basis.SECONDARY,
    )
    quantities = (
        Quantity("minimum_modal_shear", "Vmin", forces.MODAL_SHEAR, ""),
        forces.drift_limit_quantity("Δmax", "Tabla 7.2"),
        Quantity("drift_amplification", "Δ / Δe", forces.DRIFT_AMPLIFICATION, ""),
    )
    provisions = (
        Provision(forces.SEISMIC_WEIGHT, "Cap. 6", structure.NOT_IN_SOURCES),
        Provision(forces.COMBINATIONS, "6.2.1", structure.NOT_IN_SOURCES),
        Provision(
            Text("Limits of the static method", "Límites del método estático"), "Cap. 7", structure.NOT_IN_SOURCES
        ),
        Provision(
            Text("Irregularity and ductility", "Irregularidad y ductilidad"),
            "Tabla 4.2",
            Text(
                "Groups A, B and C may have no severe irregularity, and group A needs optimal local ductility.",
                "Los grupos A, B y C no admiten irregularidad grave, y el grupo A requiere ductilidad local óptima.",
            ),
        ),
    )

    def values(self, code: Code, case: Case, design: Results, building: Building) -> Results:
        unknown = {each.key: NotedValue(None, _not_known(each.label)) for each in self.quantities}
        return forces.distribute(design["base_shear"], building) | unknown

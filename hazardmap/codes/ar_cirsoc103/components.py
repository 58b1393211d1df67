"""INPRES-CIRSOC 103, chapter 10: parts of the building and components that are not structural."""

from __future__ import annotations

from hazardmap.codes import components, structure
from hazardmap.codes.ar_cirsoc103.tables import RISK_FACTORS
from hazardmap.codes.base import Case, Code, NotedValue, Provision, Quantity, Results
from hazardmap.codes.component_types import component_types
from hazardmap.text import Text
from hazardmap.values import HazardWarning

_GROUP_C = HazardWarning(
    "component-exempt",
    Text("Chapter 10 does not apply to buildings of group C (10.1).", "El capítulo 10 no rige en el grupo C (10.1)."),
)


class Components(components.ComponentRule):
    types = component_types("10.1", "10.2")
    height_slope = 2.0  # [10.4]
    bounds = (0.75, 4.0)  # [10.3]
    quantities = (
        Quantity("ap", "ap", components.AMPLIFICATION, "Tablas 10.1, 10.2"),
        Quantity("rp", "Rp", components.RESPONSE, "Tablas 10.1, 10.2"),
        Quantity("ip", "Ip", components.IMPORTANCE, "10.2.1"),
        *components.force_quantities(
            ("Ip · Ca · ap · (1 + 2 · z / H) / Rp", "[10.1], [10.2], [10.4]"),
            ("0.75 · Ca · Ip", "4 · Ca · Ip", "[10.3]"),
            ("ca",),
        ),
        Quantity("fp_vertical_ratio", "Fv / Wp", components.VERTICAL, "10.2, [6.15]", "Ca · γr", needs=("ca",)),
    )
    provisions = (
        Provision(
            components.SCOPE,
            "10.1, 10.3",
            components.LIGHT_COMPONENTS_ONLY,
        ),
    )

    def acceleration(self, case: Case, site: Results) -> float:
        return float(site["ca"])

    def own_values(self, code: Code, case: Case, site: Results) -> Results:
        group = structure.category_of(code, case)
        critical = Text("The building is of group Ao.", "La construcción es del grupo Ao.") if group == "Ao" else None
        note = Text(f"Downwards; group {group}.", f"Hacia abajo; grupo {group}.")
        vertical = NotedValue(site["ca"] * RISK_FACTORS[group], note, warning=_GROUP_C if group == "C" else None)
        return {
            "ip": self.two_level_importance(case.given, critical),
            "risk_factor": RISK_FACTORS[group],
            "fp_vertical_ratio": vertical,
        }

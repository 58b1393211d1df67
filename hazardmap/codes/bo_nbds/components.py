"""Norma Boliviana de Diseño Sísmico, chapter 9: components that are not structural."""

from __future__ import annotations

from hazardmap.codes import components, structure
from hazardmap.codes.base import Case, Code, Provision, Quantity, Results
from hazardmap.codes.bo_nbds.category import category
from hazardmap.codes.component_types import component_types
from hazardmap.text import Text


class Components(components.ComponentRule):
    types = component_types("9-1", "9-2")
    height_slope = 2.0  # (IV-5)
    bounds = (0.75, 4.0)  # (IV-4)
    quantities = (
        Quantity("ap", "ap", components.AMPLIFICATION, "Tablas 9-1, 9-2"),
        Quantity("rp", "Rp", components.RESPONSE, "Tablas 9-1, 9-2"),
        Quantity("ip", "Ip", components.IMPORTANCE, "Art. 30 P II", needs=("design_category",)),
        *components.force_quantities(
            ("Ip · ap · Fa · S0 · (1 + 2 · z / H) / Rp", "Art. 30 (IV-3)"),
            ("0.75 · Fa · S0 · Ip", "4 · Fa · S0 · Ip", "Art. 30 (IV-4)"),
            ("fa",),
        ),
        Quantity("fp_vertical_ratio", "Fv / Wp", components.VERTICAL, "Art. 30", "0.5 · Fa · S0", needs=("fa",)),
    )
    provisions = (
        Provision(
            components.SCOPE,
            "Art. 29, Art. 31",
            components.LIGHT_COMPONENTS_ONLY,
        ),
        Provision(
            Text("Exemptions", "Excepciones"),
            "Art. 29 P I",
            Text(
                "Furniture but storage cabinets, and movable equipment; in design category B, all but parapets; in "
                "C to F, the light or low mechanical and electrical components that the article lists.",
                "Muebles, salvo gabinetes de almacenamiento, y equipo movible; en la CDS B, todo salvo parapetos; en "
                "las C a F, los componentes mecánicos y eléctricos livianos o bajos que enumera el artículo.",
            ),
        ),
    )

    def acceleration(self, case: Case, site: Results) -> float:
        return float(site["fa"] * case.motion)

    def own_values(self, code: Code, case: Case, site: Results) -> Results:
        values = {"design_category": category(code, case, site)}
        letter = structure.without_notes(values)["design_category"]
        # Article 30 names category E alone. F is the same ground under a more important building.
        critical = Text(f"The building is in design category {letter}.", f"La construcción es de la CDS {letter}.")
        return values | {
            "ip": self.two_level_importance(case.given, critical if letter in ("E", "F") else None),
            "fp_vertical_ratio": 0.5 * self.acceleration(case, site),
        }

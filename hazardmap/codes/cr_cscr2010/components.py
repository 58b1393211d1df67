"""Código Sísmico de Costa Rica, chapter 14: components that are not structural.

The formula and the table are the 2002 edition's, by a thesis that quotes them. The 2010 edition puts Ip in the place
of I (4.1.1).
"""

from __future__ import annotations

from hazardmap.codes import components, overrides, structure
from hazardmap.codes.base import Case, Code, NotedValue, Provision, Quantity, Results
from hazardmap.codes.components import ComponentType
from hazardmap.codes.cr_cscr2010.tables import IP
from hazardmap.text import Text
from hazardmap.values import Basis, HazardWarning

_FLEXIBLE = HazardWarning(
    "component-table-doubtful",
    Text(
        "Our source's table has Xp = 1 for this type, but its text gives 2.5 to every flexible component. Check the "
        "printed code, and set Xp with --ap.",
        "La tabla de nuestra fuente da Xp = 1 a este tipo, pero su texto da 2.5 a todo componente flexible. Consulte "
        "el código impreso y fije Xp con --ap.",
    ),
)
_WARNINGS = {
    "boundary-wall": HazardWarning(
        "component-table-doubtful",
        Text(
            "Our source finds that this formula gives a boundary wall only 40 to 56 % of the static method's force, "
            "and advises Xp = 2.5 with Rp = 3. Set Xp with --ap.",
            "Nuestra fuente halla que esta fórmula da a una tapia solo del 40 al 56 % de la fuerza del método "
            "estático, y recomienda Xp = 2.5 con Rp = 3. Fije Xp con --ap.",
        ),
    ),
    "flexible-ductile": _FLEXIBLE,
    "flexible-brittle": _FLEXIBLE,
}

# Table 14.1: the row, two ids, two names, Xp and Rp.
# fmt: off
_ROWS = (
    ("1a1", "parapet", "parapeto", "Unbraced parapets", "Parapetos no arriostrados", 2.5, 3.0),
    ("1a2", "exterior-wall", "pared-exterior",
     "Exterior walls, and parapets braced above their centre of gravity",
     "Paredes exteriores, y parapetos arriostrados sobre su centro de gravedad", 1.0, 3.0),
    ("1a3", "interior-wall", "pared-interior", "Interior walls", "Paredes interiores", 1.0, 3.0),
    ("1b", "penthouse", "atico", "Penthouses and secondary structures", "Áticos y estructuras secundarias", 2.5, 4.0),
    ("1c", "precast-connection", "conexion-prefabricada",
     "Connections of precast elements other than walls", "Conexiones de prefabricados que no son paredes", 1.0, 3.0),
    ("2a", "ornament", "ornamento", "Appendages and ornaments", "Apéndices y ornamentos", 2.5, 3.0),
    ("2b1", "chimney", "chimenea",
     "Chimneys and towers held below their centre of mass",
     "Chimeneas y torres sujetas bajo su centro de masa", 2.5, 3.0),
    ("2b2", "braced-chimney", "chimenea-arriostrada",
     "Chimneys and towers held at or above their centre of mass",
     "Chimeneas y torres sujetas en su centro de masa o sobre él", 1.0, 3.0),
    ("2c", "sign", "rotulo", "Signs and billboards", "Rótulos y vallas", 2.5, 3.0),
    ("2d", "shelf", "estanteria",
     "Storage racks over 2 m, with their contents", "Estanterías de más de 2 m, con su contenido", 2.5, 4.0),
    ("2e", "cabinet", "gabinete",
     "Fixed cabinets and bookcases over 2 m", "Gabinetes fijos y libreras de más de 2 m", 1.0, 3.0),
    ("2f", "ceiling", "cielo",
     "Anchors and braces of ceilings and lights", "Anclajes y arriostres de cielos y luminarias", 1.0, 3.0),
    ("2g", "access-floor", "acceso-piso", "Floor access systems", "Sistemas de acceso a pisos", 1.0, 3.0),
    ("2h", "boundary-wall", "tapia",
     "Masonry or concrete boundary walls over 2 m", "Tapias de mampostería o concreto de más de 2 m", 1.0, 3.0),
    ("2i", "partition", "particion", "Partitions", "Particiones", 1.0, 3.0),
    ("3a", "tank", "tanque",
     "Tanks and vessels, with their supports", "Tanques y recipientes, con sus apoyos", 1.0, 3.0),
    ("3b", "machine", "maquina",
     "Electrical, mechanical and plumbing equipment, with its pipes",
     "Equipo eléctrico, mecánico y de fontanería, con su tubería", 1.0, 3.0),
    ("3c", "flexible-machine", "maquina-flexible",
     "Flexible equipment held below its centre of mass", "Equipo flexible sujeto bajo su centro de masa", 2.5, 3.0),
    ("3d", "emergency-power", "energia-emergencia",
     "Anchors of emergency power and vital communications",
     "Anclajes de energía de emergencia y comunicaciones vitales", 1.0, 3.0),
    ("3e", "hazardous-container", "recipiente-peligroso",
     "Temporary containers of hazardous materials", "Recipientes provisionales con materiales peligrosos", 1.0, 3.0),
    ("4a", "rigid-ductile", "rigido-ductil",
     "Other rigid components, ductile in material and anchors",
     "Otros componentes rígidos, de material y anclajes dúctiles", 1.0, 3.0),
    ("4b", "rigid-brittle", "rigido-fragil",
     "Other rigid components, not ductile", "Otros componentes rígidos, no dúctiles", 1.0, 1.5),
    ("4c", "flexible-ductile", "flexible-ductil",
     "Other flexible components, ductile in material and anchors",
     "Otros componentes flexibles, de material y anclajes dúctiles", 1.0, 3.0),
    ("4d", "flexible-brittle", "flexible-fragil",
     "Other flexible components, not ductile", "Otros componentes flexibles, no dúctiles", 1.0, 1.5),
)
# fmt: on


class Components(components.ComponentRule):
    types = tuple(
        ComponentType(id, spanish_id, f"14.1-{row}", Text(en, es), xp, rp, warning=_WARNINGS.get(id))
        for row, id, spanish_id, en, es, xp, rp in _ROWS
    )
    height_slope = 3.0  # [14-2]
    bounds = (0.7, 4.0)  # [14-3]
    ap_symbol = "Xp"
    quantities = (
        Quantity("ap", "Xp", components.AMPLIFICATION, "Tabla 14.1 (2002)", basis=Basis.SECONDARY),
        Quantity("rp", "Rp", components.RESPONSE, "Tabla 14.1 (2002)", basis=Basis.SECONDARY),
        Quantity("ip", "Ip", components.IMPORTANCE, "Tabla 4.1"),
        *components.force_quantities(
            ("Xp · aef · Ip · (1 + 3 · hx / hr) / Rp", "[14-2] (2002)"),
            ("0.7 · aef · Ip", "4 · aef · Ip", "[14-3] (2002)"),
            ("aef",),
            Basis.SECONDARY,
        ),
    )
    provisions = (
        Provision(
            components.SCOPE,
            "Cap. 14 (2002)",
            Text(
                "The formula and the table are the 2002 edition's, with the Ip of 2010; check them in the printed "
                "code. hx is the elevation of the component's centre of mass, and hr the roof's.",
                "La fórmula y la tabla son las de la edición de 2002, con el Ip de 2010; cotéjelas con el código "
                "impreso. hx es la elevación del centro de masa del componente, y hr la del techo.",
            ),
        ),
        Provision(
            Text("Anchors", "Anclajes"),
            "Cap. 14 (2002)",
            Text(
                "Rp is 1.5 for anchors set less than 8 diameters deep. For brittle or glued anchors our source says "
                "Xp = 1 in one place and Rp = 1 in another: Rp = 1 is the safe reading.",
                "Rp es 1.5 en anclajes empotrados menos de 8 diámetros. Para anclajes frágiles o adheridos nuestra "
                "fuente dice Xp = 1 en un lugar y Rp = 1 en otro: Rp = 1 es la lectura segura.",
            ),
        ),
    )

    def acceleration(self, case: Case, site: Results) -> float:
        return float(site["aef"])

    def own_values(self, code: Code, case: Case, site: Results) -> Results:
        group = structure.category_of(code, case)
        if "ip" in case.given:
            return {"ip": overrides.at_least("Ip", case.given["ip"], IP[group])}
        building = structure.importance(code, case)
        return {"ip": NotedValue(IP[group], building.note, warning=building.warning)}

"""The types of component of INPRES-CIRSOC 103, Tables 10.1 and 10.2, which Bolivia prints as its Tables 9-1 and 9-2."""

from __future__ import annotations

from hazardmap.codes.components import ComponentType
from hazardmap.text import Text

Row = tuple[str, str, str, str, str, float, float]  # the row's number, two ids, two names, ap and Rp

# fmt: off
_ARCHITECTURAL: tuple[Row, ...] = (
    ("1", "exterior-wall", "muro-exterior", "Exterior masonry walls", "Muros exteriores de mampostería", 1.0, 1.5),
    ("2", "interior-wall", "muro-interior", "Interior masonry walls", "Muros interiores de mampostería", 1.0, 2.0),
    ("3", "brittle-partition", "tabique-fragil",
     "Plaster or brittle panels under 0.4 kN/m²", "Paneles de yeso o frágiles de menos de 0.4 kN/m²", 1.0, 2.5),
    ("4", "ductile-partition", "tabique-ductil",
     "Ductile panels under 0.4 kN/m²", "Paneles dúctiles de menos de 0.4 kN/m²", 1.0, 3.0),
    ("5", "sign", "cartel", "Signs and billboards", "Señalizaciones y carteles", 2.5, 3.0),
    ("6", "brittle-ceiling", "cielorraso-fragil",
     "Brittle suspended ceilings", "Cielorrasos suspendidos frágiles", 1.0, 2.0),
    ("7", "ductile-ceiling", "cielorraso-ductil",
     "Ductile suspended ceilings", "Cielorrasos suspendidos dúctiles", 1.0, 2.5),
    ("8", "curtain-wall", "muro-cortina",
     "Windows and curtain walls", "Ventanas, carpinterías y muros cortina", 1.5, 1.5),
    ("9a", "parapet", "parapeto",
     "Parapets, chimneys, tanks and towers near the roof's edge",
     "Parapetos, chimeneas, tanques y torres cerca del borde de la cubierta", 2.5, 3.0),
    ("9b", "rooftop", "cuerpo-emergente",
     "Parapets, chimneys, tanks and towers elsewhere on the roof",
     "Parapetos, chimeneas, tanques y torres en el resto de la cubierta", 2.0, 3.0),
    ("10a", "hanging-outside", "colgante-exterior",
     "Hanging elements, outside", "Elementos colgantes exteriores", 1.5, 3.0),
    ("10b", "hanging-inside", "colgante-interior",
     "Hanging elements, inside", "Elementos colgantes interiores", 1.0, 3.0),
    ("11", "emergency-stairs", "escalera-emergencia",
     "Emergency stairs outside the main structure",
     "Escaleras de emergencia ajenas a la estructura principal", 1.0, 3.0),
    ("12", "ornament", "adorno", "Fittings and ornaments", "Accesorios y adornos", 2.5, 2.5),
    ("13", "ramp", "rampa", "Access ramps and walkways", "Rampas de acceso y pasarelas", 1.0, 1.5),
    ("14", "cabin", "cabina",
     "Cabins over 1.80 m, with their contents", "Cabinas y casillas de más de 1.80 m, con su contenido", 1.0, 2.5),
    ("15", "shelf", "estanteria",
     "Indoor shelves for objects over 10 kN/m³", "Estanterías interiores para objetos de más de 10 kN/m³", 1.0, 2.5),
)
_MECHANICAL: tuple[Row, ...] = (
    ("1", "air-conditioner", "aire-acondicionado",
     "Air conditioners, fans and other sheet-steel equipment",
     "Aire acondicionado, ventiladores y otros equipos de chapa de acero", 2.5, 6.0),
    ("2", "boiler", "caldera",
     "Boilers, furnaces, chillers and water heaters", "Calderas, hornos, enfriadores y calentadores de agua", 1.0, 2.5),
    ("3", "machine", "maquina",
     "Motors, pumps, turbines and compressors", "Motores, bombas, turbinas y compresores", 1.0, 2.5),
    ("4", "laboratory", "laboratorio", "Laboratory equipment", "Equipos de laboratorio", 1.0, 2.5),
    ("5", "floor-tank", "tanque-apoyado",
     "Vessels that rest on the floor", "Recipientes apoyados en el piso", 1.0, 2.5),
    ("6", "raised-tank", "tanque-elevado", "Vessels on supports", "Recipientes sobre soportes", 2.5, 2.5),
    ("7", "lift", "ascensor", "Lifts and hoists", "Ascensores y montacargas", 1.0, 2.5),
    ("8", "electronics", "electronica",
     "Communication, computing and control equipment", "Equipos de comunicación, informática y control", 1.0, 2.5),
    ("9", "switchboard", "tablero",
     "Power equipment: substations and switchboards", "Equipos de potencia: subestaciones y tableros", 1.0, 2.5),
    ("10", "antenna", "antena", "Ductile towers and antennas", "Torres y antenas dúctiles", 2.5, 3.0),
    ("11", "light", "luminaria", "Light fittings", "Artefactos de iluminación", 1.0, 1.5),
    ("12", "brittle-pipe", "tuberia-fragil", "Brittle ducts and pipes", "Ductos y tuberías frágiles", 2.5, 3.0),
    ("13", "ductile-pipe", "tuberia-ductil",
     "Ductile ducts and pipes, and their fixings", "Ductos y tuberías dúctiles, y sus fijaciones", 2.5, 6.0),
)
# fmt: on
# The tables print "≤ 3" for their Rp.
_RP_IS_LIMIT = ("sign", "parapet", "rooftop", "hanging-outside", "hanging-inside", "emergency-stairs")
_LIFE_SAFETY = ("emergency-stairs",)


def component_types(architectural_table: str, mechanical_table: str) -> tuple[ComponentType, ...]:
    """The rows of both tables, under the numbers that a code gives the tables."""
    return tuple(
        ComponentType(id, spanish_id, f"{table}-{row}", Text(en, es), ap, rp, id in _RP_IS_LIMIT, id in _LIFE_SAFETY)
        for table, rows in ((architectural_table, _ARCHITECTURAL), (mechanical_table, _MECHANICAL))
        for row, id, spanish_id, en, es, ap, rp in rows
    )

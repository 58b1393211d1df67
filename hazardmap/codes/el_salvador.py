"""El Salvador, which two codes share."""

from hazardmap.codes.base import Country
from hazardmap.codes.near_fault import PRESCRIBED
from hazardmap.text import Text

EL_SALVADOR = Country(
    "SV",
    "El Salvador",
    (Text("department", "departamento"), Text("municipality", "municipio")),
    projections=((5460, 180.0),),
    whole_projection="EPSG:5460",
    fault_rule=PRESCRIBED,
)

"""The codes that hazardmap applies. Within a country, the one in force comes first."""

from hazardmap.codes.ar_cirsoc103 import clauses as ar_cirsoc103
from hazardmap.codes.base import Code
from hazardmap.codes.bo_nbds import clauses as bo_nbds
from hazardmap.codes.cr_cscr2010 import clauses as cr_cscr2010
from hazardmap.codes.sv_marn import clauses as sv_marn
from hazardmap.codes.sv_ntds import clauses as sv_ntds

CODES: list[Code] = [
    ar_cirsoc103.Cirsoc103(),
    bo_nbds.Nbds(),
    cr_cscr2010.Cscr2010(),
    sv_ntds.Ntds(),
    sv_marn.Marn(),
]

"""The codes that hazardmap applies. Within a country, the one in force comes first."""

from hazardmap.codes import ar_cirsoc103, bo_nbds, cr_cscr2010, sv_marn, sv_ntds
from hazardmap.codes.base import Code

CODES: list[Code] = [
    ar_cirsoc103.Cirsoc103(),
    bo_nbds.Nbds(),
    cr_cscr2010.Cscr2010(),
    sv_ntds.Ntds(),
    sv_marn.Marn(),
]

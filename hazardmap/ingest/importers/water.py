"""The values 600 to 603, with which the USGS's Vs30 maps mark seas, lakes and ice."""

from __future__ import annotations

import numpy as np

from hazardmap.ingest.importers.job import Job
from hazardmap.text import listed
from hazardmap.values import Array

CODES = (600, 601, 602, 603)
_NEAR = np.arange(590, 614)  # the codes, and the whole numbers on both sides
SPIKE = 5  # a code is this many times more common than any whole number near it


class WaterWatch:
    """Counts a map's values to tell water from ground that happens to have these velocities."""

    def __init__(self) -> None:
        self._counts = np.zeros(len(_NEAR), dtype=np.int64)
        self._valid = 0
        self._has_patch = False

    def note(self, values: Array) -> None:
        """Take a window of cells, or a list of points."""
        whole = values[(values >= _NEAR[0]) & (values <= _NEAR[-1])]
        whole = whole[whole % 1 == 0].astype(np.intp)
        self._counts += np.bincount(whole - _NEAR[0], minlength=len(_NEAR))
        self._valid += int(np.count_nonzero(~np.isnan(values)))
        if values.ndim == 2 and len(whole) and not self._has_patch:
            wet = np.isin(values, CODES)
            self._has_patch = bool((wet[1:, 1:] & wet[1:, :-1] & wet[:-1, 1:] & wet[:-1, :-1]).any())

    @property
    def _coded(self) -> int:
        return int(self._counts[np.isin(_NEAR, CODES)].sum())

    def _spikes(self) -> list[int]:
        usual = self._counts[~np.isin(_NEAR, CODES)].max()
        return [code for code in CODES if self._counts[code - _NEAR[0]] > SPIKE * usual]

    def in_grid(self, job: Job) -> list[int]:
        """The codes to leave out of a grid. Says so, or says why they stay."""
        codes = self._spikes() if self._has_patch and not job.settings.no_water else []
        # A map of classes may well give one of them 600 m/s.
        if codes == [600] and (job.settings.nearest or self._coded == self._valid):
            self._warn_kept(job, codes)
            return []
        if codes and self._coded == self._valid:
            raise job.refuse(
                "all its cells are 600 to 603, which is how USGS maps mark water. If they are not, add --no-water.",
                "todas sus celdas valen de 600 a 603, la marca de agua del USGS. Si no lo son, agregue --no-water.",
            )
        if codes:
            job.assume(
                f"Cells of exactly {listed(codes)} are taken as water, as in USGS maps, and give no Vs30.",
                f"Las celdas que valen exactamente {listed(codes)} se toman como agua, igual que en los mapas del "
                "USGS, y no dan Vs30.",
            )
            job.warn(
                f"If those {self._coded} cells are ground, add the file again with --no-water.",
                f"Si esas {self._coded} celdas son terreno, agregue el archivo de nuevo con --no-water.",
            )
        return codes

    def in_points(self, job: Job) -> None:
        """A site model's points are sites on land, so they stay, with a warning."""
        if not job.settings.no_water and self._coded > max(0.01 * self._valid, 10) and (codes := self._spikes()):
            self._warn_kept(job, codes)

    def _warn_kept(self, job: Job, codes: list[int]) -> None:
        job.assume(
            f"Values of exactly {listed(codes)} are taken as velocities, though USGS maps mark water so.",
            f"Los valores de exactamente {listed(codes)} se toman como velocidades, aunque el USGS marca así el agua.",
        )
        flag = "--nodata " + ",".join(map(str, codes))
        job.warn(
            f"If those {self._coded} values are water, add the file again with {flag}.",
            f"Si esos {self._coded} valores son agua, agregue el archivo de nuevo con {flag}.",
        )

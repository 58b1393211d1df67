"""What the report says."""

from __future__ import annotations

import datetime
import re
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from hazardmap import __version__
from hazardmap.assess.options import check_options
from hazardmap.assess.site.answer import Spectrum
from hazardmap.assess.snapshot import Snapshot
from hazardmap.codes.base import STATUS_NAMES, Quantity
from hazardmap.codes.profile import MEASURES
from hazardmap.exports import wording
from hazardmap.exports.plot import plot_spectrum
from hazardmap.report.document import Block, Cell, Report
from hazardmap.report.location_map import location_map
from hazardmap.report.request import Request, reproducing_command, typed
from hazardmap.text import Text, one_line
from hazardmap.values import BASES, BASIS_MEANINGS, BASIS_NAMES, Value

MOST_PERIODS, MOST_STRATA = 24, 16
USUAL_PERIODS = (
    0,
    0.1,
    0.2,
    0.3,
    0.5,
    1,
    1.5,
    2,
    3,
    4,
    0.4,
    0.6,
    0.8,
    2.5,
    3.5,
    0.7,
    0.9,
    1.2,
    5,
    0.15,
    0.25,
    1.8,
    0.04,
    1.4,
)
_HEADLINE = ("zone", "s0", "soil_class", "design_category", "seismic_coefficient", "base_shear")


class _Composer:
    def __init__(self, snapshot: Snapshot, spectrum: Spectrum, lang: str) -> None:
        self.snapshot, self.spectrum, self.answer, self.lang = snapshot, spectrum, spectrum.answer, lang
        self.code = snapshot.codes[self.answer.codes[0].id]
        self.values, self.named = self.answer.codes[0].values, wording.quantities_of(self.code)
        self.blocks: list[Block] = []

    def say(self, en: str, es: str) -> str:
        return es if self.lang == "es" else en

    def heading(self, en: str, es: str) -> None:
        number = sum(block.kind == "heading" for block in self.blocks) + 1
        self.blocks.append(Block("heading", f"{number}. {self.say(en, es)}"))

    def table(self, header: Sequence[str], rows: Sequence[Sequence[Cell | str]], widths: Sequence[float] = ()) -> None:
        cells = [[cell if isinstance(cell, Cell) else Cell(cell) for cell in row] for row in rows]
        self.blocks.append(Block("table", header=header, rows=cells, widths=widths or [1] * len(cells[0])))

    def site(self, request: Request) -> None:
        self.heading("Site and inputs", "Sitio y datos de entrada")
        site, given = self.answer.site, check_options(request.options, self.snapshot.options)
        systems = {system.id.lower(): system.name.say(self.lang) for system in self.code.systems}
        inputs = []
        for name, item in given.items():
            option, shown = (
                self.snapshot.options[name],
                Path(item).name if name == "profile" else self.say("yes", "sí") if item is True else typed(item)[:120],
            )
            inputs.append(
                f"{re.split('[,;:]', option.help.say(self.lang))[0]}: {shown} {option.unit}".strip()
                + (f" ({systems[item.lower()]})" if name == "system" and item.lower() in systems else "")
            )
        faults = "; ".join(f"{one_line(fault.name)}, {fault.distance_km:.1f} km" for fault in self.answer.faults) or "—"
        rows = [
            (
                self.say("Location", "Ubicación"),
                f"{wording.site_name(site)} · {wording.coordinates(site, self.lang)} (WGS 84)",
            ),
            (
                self.say("Inputs", "Datos de entrada"),
                " · ".join(inputs) or self.say("none: the defaults apply", "ninguno: rigen los valores por omisión"),
            ),
            (self.say("Nearest mapped faults", "Fallas más cercanas"), faults),
        ]
        self.table([], rows, (1, 4.4))
        if png := location_map(self.snapshot, self.answer, self.lang):
            self.blocks.append(Block("picture", self.say("Location map", "Mapa de ubicación"), png))

    def borehole(self) -> None:
        if not self.answer.profile:
            return
        self.heading("Soil profile", "Perfil de suelo")
        strata, averages = self.answer.profile["strata"], self.answer.profile["averages"]
        shown = strata[:MOST_STRATA]
        rows = [
            [
                f"{MEASURES[measure][0]} {MEASURES[measure][1]}",
                *(wording.figure(stratum[measure]) if measure in stratum else "—" for stratum in shown),
                wording.figure(average.value),
            ]
            for measure, average in averages.items()
        ]
        self.table(
            [
                self.say("Base (m)", "Base (m)"),
                *(f"{stratum['bottom']:.3g}" for stratum in shown),
                self.say("Mean", "Media"),
            ],
            rows,
            [1.7, *[1] * len(shown), 1.3],
        )
        more = (
            self.say(
                f" The first {MOST_STRATA} of {len(strata)} strata are shown.",
                f" Se muestran los primeros {MOST_STRATA} de {len(strata)} estratos.",
            )
            if strata[MOST_STRATA:]
            else ""
        )
        self.blocks.append(
            Block(
                "small",
                self.say(
                    "Average over 30 m: Σ thickness / Σ (thickness / value).",
                    "Promedio en 30 m: Σ espesor / Σ (espesor / valor).",
                )
                + more,
            )
        )

    def _step(self, quantity: Quantity, value: Value, text: str | None = None) -> list[Cell | str]:
        warned = {warning.message for warning in self.answer.warnings}
        notes = [
            wording.note_on(value, self.lang),
            value.note.say(self.lang) if value.note and value.note not in {*warned, self.spectrum.missing} else "",
        ]
        if value.source and quantity.key in ("vs30", "pga", "microzone"):
            notes.insert(0, value.source.say(self.lang))
        label = Cell(quantity.label.say(self.lang), " · ".join(filter(None, notes)))
        formula = " = ".join(dict.fromkeys(filter(None, (quantity.symbol, quantity.formula)))).replace("; ", "\n")
        shown = Cell(text or wording.value_text(quantity, value, self.lang), flagged=wording.is_uncertain(value))
        return [
            label,
            formula,
            shown,
            value.clause,
            Cell(BASIS_NAMES[value.basis].say(self.lang), flagged=wording.is_uncertain(value)),
        ]

    def _step_table(self, rows: Sequence[Sequence[Cell | str]]) -> None:
        header = self.say("Step|Formula|Value|Clause|Basis", "Paso|Fórmula|Valor|Cláusula|Base").split("|")
        self.table(header, rows, (3.2, 3.4, 2.0, 1.5, 1.15))

    def steps(self) -> None:
        self.heading("Calculation", "Cálculo")
        rows, series = [], {}
        vs30, *others = wording.site_values(self.answer)
        for quantity, value in (vs30, *((self.named[key], value) for key, value in self.values.items()), *others):
            if isinstance(value.value, tuple):
                series[quantity.symbol] = value.value
            if value.value is not None or quantity.key in ("soil_class", "vertical_coefficient", "liquefaction"):
                rows.append(
                    self._step(
                        quantity,
                        value,
                        self.say("table below", "tabla siguiente") if isinstance(value.value, tuple) else None,
                    )
                )
        self._step_table(rows)
        if series and self.code.motion:
            self.table(
                ["T (s)", *map(wording.figure, self.code.motion.periods)],
                [[name, *(f"{number:.3f}" for number in numbers)] for name, numbers in series.items()],
            )

    def ordinates(self) -> None:
        spectrum = self.spectrum
        if spectrum.missing:
            return
        self.heading("Spectrum", "Espectro")
        self._step_table(
            [
                self._step(self.named[key], value, f"max {value.value.max():.3f} {value.unit}")
                for key, value in spectrum.ordinates.items()
                if key != "displacement"
            ]
        )
        self.blocks.append(
            Block("picture", self.say("Spectrum", "Espectro"), plot_spectrum(spectrum, "png", self.lang, titled=False))
        )
        if governs := wording.governing_text(spectrum, self.lang):
            self.blocks.append(Block("small", governs))
        columns = self._tabulated_periods()
        for start in range(0, len(columns), MOST_PERIODS // 2):
            part = columns[start : start + MOST_PERIODS // 2]
            blanks = [""] * (MOST_PERIODS // 2 - len(part))
            rows = [
                [
                    f"{self.named[key].symbol} ({value.unit})",
                    *(f"{number:.3f}" for number in value.value[part]),
                    *blanks,
                ]
                for key, value in spectrum.ordinates.items()
            ]
            self.table(
                ["T (s)", *(f"{period:.3g}" for period in spectrum.periods[part]), *blanks],
                rows,
                [2.1, *[1] * (MOST_PERIODS // 2)],
            )
        if len(columns) < len(spectrum.periods):
            total = len(spectrum.periods)
            self.blocks.append(
                Block(
                    "small",
                    self.say(
                        f"{len(columns)} of {total} periods are shown; the exports have them all.",
                        f"Se muestran {len(columns)} de {total} períodos; los archivos exportados los tienen todos.",
                    ),
                )
            )

    def _tabulated_periods(self) -> list[int]:
        periods = self.spectrum.periods
        corners = [value.value for value in self.values.values() if value.unit == "s" and value.value]
        wanted = [*corners, *USUAL_PERIODS] if len(periods) > MOST_PERIODS else periods
        nearest = dict.fromkeys(int(np.abs(periods - period).argmin()) for period in wanted)
        return sorted(list(nearest)[:MOST_PERIODS], key=lambda column: periods[column])

    def provenance(self, command: str) -> None:
        self.heading("Data and reproduction", "Datos y reproducción")
        rows: list[list[Cell | str]] = [
            [
                layer.name,
                Cell(layer.source, layer.accuracy.say(self.lang) if layer.accuracy else ""),
                layer.licence or "—",
                f"{layer.date} · {layer.sha256.get('data', '')[:8]}",
            ]
            for layer in self.answer.layers
        ]
        self.table(
            self.say(
                "Layer|Source and accuracy|Licence|Date and SHA-256", "Capa|Fuente y exactitud|Licencia|Fecha y SHA-256"
            ).split("|"),
            rows,
            (1.5, 5, 1.8, 2),
        )
        used = {
            value.basis for value in (*self.values.values(), *self.spectrum.ordinates.values(), self.answer.near_fault)
        }
        meanings = "; ".join(
            f"{BASIS_NAMES[basis].say(self.lang)}: {BASIS_MEANINGS[basis].say(self.lang)}"
            for basis in BASES
            if basis in used
        )
        credits = self.say(
            "Map: © OpenStreetMap contributors, geoBoundaries, GeoNames, GEM.",
            "Mapa: © colaboradores de OpenStreetMap, geoBoundaries, GeoNames, GEM.",
        )
        self.blocks += [
            Block(
                "small",
                f"{self.say('Basis', 'Base')}. {meanings}. {self.say('Code', 'Norma')}: "
                f"{self.code.source.say(self.lang)}. {credits}",
            ),
            Block("command", command),
        ]

    def headline(self) -> list[Cell]:
        shown = [(self.named[key], self.values[key]) for key in _HEADLINE if key in self.values] + [
            wording.site_values(self.answer)[-1]
        ]
        return [
            Cell(
                re.sub(r" \([\d.]+–.*", "", wording.value_text(quantity, value, self.lang)),
                quantity.label.say(self.lang).split(",")[0],
                wording.is_uncertain(value),
            )
            for quantity, value in shown
        ]


def compose(snapshot: Snapshot, spectrum: Spectrum, request: Request, format: str, lang: str) -> Report:
    composer = _Composer(snapshot, spectrum, lang)
    composer.site(request)
    composer.borehole()
    composer.steps()
    composer.ordinates()
    composer.provenance(reproducing_command(snapshot, request, composer.code.id, format, lang))
    messages = [warning.message for warning in spectrum.answer.warnings if not warning.id.startswith("default-")]
    if spectrum.missing:
        messages = [
            Text("NO SPECTRUM.", "SIN ESPECTRO.") + spectrum.missing,
            *(message for message in messages if message.en not in spectrum.missing.en),
        ]
    defaults = [warning.message for warning in spectrum.answer.warnings if warning.id.startswith("default-")]
    today = datetime.date.today().isoformat()
    return Report(
        lang,
        composer.say("Seismic action: calculation report", "Acción sísmica: memoria de cálculo"),
        one_line(request.project or wording.site_name(spectrum.answer.site))[:200],
        f"{composer.code.title} ({STATUS_NAMES[composer.code.status].say(lang)}) · {today}",
        f"hazardmap {__version__} · {wording.PREVAIL.say(lang)}",
        composer.headline(),
        composer.say("Warnings", "Advertencias"),
        [message.say(lang) for message in (*messages, *defaults)],
        composer.say(
            "Engineer of record|Registration no.|Signature and date",
            "Profesional responsable|Matrícula o registro|Firma y fecha",
        ).split("|"),
        composer.blocks,
    )

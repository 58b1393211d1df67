"""The report's section on the borehole: its column, its averages, and liquefaction stratum by stratum."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from hazardmap.codes import liquefaction
from hazardmap.codes.profile import DEPTH_M, MEASURES, Profile, Stratum
from hazardmap.codes.worksheet import Step
from hazardmap.report.borehole_figure import borehole_figure, material_name
from hazardmap.report.calculation import Calculation
from hazardmap.report.document import Body, Cell, Row, math_cell
from hazardmap.report.steps import StepTables, in_full, printed, worked
from hazardmap.text import Text, one_line
from hazardmap.values import Value

# Each measure's symbol in a stratum and as an average, and the average's name.
_AVERAGES = {
    "vs": ("V_s", "V_s30", Text("Mean shear-wave velocity", "Velocidad media de onda de corte")),
    "n": ("N", "N_m", Text("Mean blow count", "Número medio de golpes")),
    "su": ("S_u", "S_um", Text("Mean undrained strength", "Resistencia no drenada media")),
}
_QUOTIENT_DECIMALS = 6
MOST_STRATA = 150  # in a table; a sounding read every few centimetres would fill dozens of pages
_RULE = Text(
    "zs is the depth of the top of the saturated bed. Liquefaction is improbable if N is above the upper limit, or if "
    "D50 lies outside {possible} mm. It is probable if N is below the lower limit and D50 lies within {probable} mm. "
    "Any other case needs a study.",
    "zs es la profundidad del techo del manto saturado. La licuación es improbable si N supera el límite superior, o "
    "si D50 queda fuera de {possible} mm. Es probable si N no alcanza el límite inferior y D50 está en {probable} mm. "
    "Los demás casos requieren estudio.",
)


def add_soil_section(body: Body, calculation: Calculation, tables: StepTables) -> None:
    profile = calculation.profile
    if profile is None:
        return
    body.heading("Soil profile", "Perfil de suelo")
    body.picture(borehole_figure(profile, body.lang), "The borehole and its measures.", "El sondeo y sus mediciones.")
    measures = [measure for measure in MEASURES if profile.measured_m(measure)]
    _strata(body, profile, measures)
    tables.table([_average(body, calculation, profile, measure) for measure in measures])
    if value := calculation.values.get("liquefaction"):
        body.subheading("Liquefaction", "Licuación")
        if "strata" in value.details:
            _liquefaction(body, profile, value)
    tables.add(quantity.key for quantity in calculation.code.profile_quantities)


def _depths(top: float, bottom: float) -> str:
    return f"{in_full(top)}–{in_full(bottom)}"


def _measured(number: float | None) -> str:
    return "—" if number is None else in_full(number)


def _material(stratum: Stratum, lang: str) -> Cell:
    name, own_words = material_name(stratum.material).say(lang), one_line(stratum.description or "")[:160]
    return Cell(name, "" if own_words.casefold() == name.casefold() else own_words)


def _quotient_sum(profile: Profile, measure: str) -> float:
    return sum(each.thickness / getattr(each, measure) for each in profile.top_strata if getattr(each, measure))


def _strata(body: Body, profile: Profile, measures: list[str]) -> None:
    """Each stratum, with its share of the averages."""
    counted = profile.top_strata
    header: list[Cell | str] = [body.say("Depth (m)", "Profundidad (m)"), "Material", math_cell("d", unit="(m)")]
    totals: list[Cell | str] = [Cell("Σ", span=2), printed(sum(stratum.thickness for stratum in counted))]
    for measure in measures:
        symbol, unit = _AVERAGES[measure][0], MEASURES[measure][1]
        header += [math_cell(symbol, unit=unit and f"({unit})"), math_cell(f"d / {symbol}")]
        total = "∞" if profile.average(measure) == 0 else f"{_quotient_sum(profile, measure):.{_QUOTIENT_DECIMALS}f}"
        totals += ["", total]

    rows: list[Any] = []
    for number, stratum in enumerate(profile.strata[:MOST_STRATA]):
        thickness = counted[number].thickness if number < len(counted) else None
        row = [_depths(stratum.top, stratum.bottom), _material(stratum, body.lang), _measured(thickness)]
        for measure in measures:
            found = getattr(stratum, measure)
            row += [_measured(found), f"{thickness / found:.{_QUOTIENT_DECIMALS}f}" if thickness and found else "—"]
        rows.append(row)
    rows.append(Row([each if isinstance(each, Cell) else Cell(each) for each in totals], marked=True))
    body.table(header, rows, [1.5, 3, 0.8, *[1.1] * (2 * len(measures))], "llr")
    note = body.say("d is the thickness within the top 30 m.", "d es el espesor dentro de los primeros 30 m.")
    if profile.depth < DEPTH_M:
        note += body.say(
            f" The log ends at {profile.depth:g} m: its last stratum is extended to 30 m.",
            f" El sondeo termina a {profile.depth:g} m: su último estrato se prolonga hasta 30 m.",
        )
    if (count := len(profile.strata)) > MOST_STRATA:
        note += body.say(
            f" This section's tables show the first {MOST_STRATA} of {count} strata; totals and results take in all.",
            f" Las tablas de esta sección muestran los primeros {MOST_STRATA} de {count} estratos; las sumas y los "
            "resultados los abarcan todos.",
        )
    body.small(note)


def _average(body: Body, calculation: Calculation, profile: Profile, measure: str) -> Row:
    symbol, mean, label = _AVERAGES[measure]
    depth = sum(each.thickness for each in profile.top_strata if getattr(each, measure) is not None)
    total = _quotient_sum(profile, measure)
    if profile.average(measure):
        numbers = {"sum(d)": depth, f"sum(d / {symbol})": total}
        step = Step(measure, mean, depth / total, f"sum(d) / sum(d / {symbol})", numbers)
    else:
        step = Step(measure, mean, 0.0)
    soil = calculation.values["soil_class"].details.get("by_measure", {}).get(measure)
    notes = [body.say(f"Class {soil}.", f"Clase {soil}.")] if soil else []
    if not profile.is_complete(measure):
        notes.append(body.say("Only the strata that have it.", "Solo los estratos que la tienen."))
    equations = worked(step, MEASURES[measure][1])
    clause = calculation.code.soils.clause if soil else ""
    return Row([Cell(label.say(body.lang)), Cell(small=" ".join(notes), equations=equations), Cell(clause)])


def _liquefaction(body: Body, profile: Profile, value: Value) -> None:
    factors = {f"{name[0].upper()}_{name[1]}": factor for name, factor in value.details["factors"].items()}
    tested = {row["bottom_m"]: row for row in value.details["strata"]}
    rows: list[list[Cell | str]] = []
    for stratum in (stratum for stratum in profile.strata[:MOST_STRATA] if stratum.top < DEPTH_M):
        row = tested.get(stratum.bottom)
        cells: list[Cell | str] = [
            _depths(row["top_m"] if row else stratum.top, stratum.bottom),
            material_name(stratum.material).say(body.lang),
            _measured(stratum.n),
            _measured(stratum.d50_mm),
        ]
        untested = Cell(small=_why_untested(stratum, profile).say(body.lang), span=3)
        rows.append([*cells, *(_test_cells(row, factors, body.lang) if row else [untested])])
    header: list[Cell | str] = [
        body.say("Depth (m)", "Profundidad (m)"),
        "Material",
        math_cell("N"),
        math_cell("D_50", unit="(mm)"),
        Cell(body.say("Lower limit", "Límite inferior"), equations=math_cell("A_1 + A_2 * z_s").equations),
        Cell(body.say("Upper limit", "Límite superior"), equations=math_cell("B_1 + B_2 * z_s").equations),
        body.say("Result", "Resultado"),
    ]
    body.table(header, rows, (2.1, 2.0, 0.9, 1.7, 3.5, 3.5, 2.8), "l")
    spans = {"possible": liquefaction.POSSIBLE_D50_MM, "probable": liquefaction.PROBABLE_D50_MM}
    rule = _RULE.say(body.lang).format(**{name: f"{low:g}–{high:g}" for name, (low, high) in spans.items()})
    zone = value.details["table_zone"]
    body.small(
        rule
        + body.say(
            f" The factors are those of Argentina's zone {zone}.", f" Los factores son los de la zona {zone} argentina."
        )
    )


def _test_cells(row: Mapping[str, Any], factors: Mapping[str, float], lang: str) -> list[Cell]:
    numbers = {**factors, "z_s": row["zs_m"]}
    limits = []
    for letter, key in (("A", "probable_below_n"), ("B", "improbable_above_n")):
        step = Step(key, "N", row[key], f"{letter}_1 + {letter}_2 * z_s", numbers)
        limits.append(math_cell(*worked(step, "", with_formula=False)[0].sides[1:]))
    is_clear = row["verdict"] == "improbable"
    return [*limits, Cell(liquefaction.VERDICTS[row["verdict"]].say(lang), flagged=not is_clear, strong=not is_clear)]


def _why_untested(stratum: Stratum, profile: Profile) -> Text:
    if not liquefaction.is_susceptible(stratum):
        return Text("Not tested: it is neither sand nor silt.", "No se evalúa: no es arena ni limo.")
    if stratum.saturated is None and profile.water_table_m is None:
        return Text("Not tested: the water table is not known.", "No se evalúa: no se conoce el nivel freático.")
    return Text("Not tested: it is not saturated.", "No se evalúa: no está saturado.")

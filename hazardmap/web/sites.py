"""The handlers that answer for one site."""

from __future__ import annotations

from hazardmap import report
from hazardmap.assess.site.answer import Answer, Spectrum
from hazardmap.assess.site.component import calculate_component
from hazardmap.assess.site.forces import calculate_forces
from hazardmap.assess.site.hazard import calculate_hazard
from hazardmap.assess.site.request import calculate, look_up
from hazardmap.errors import InputError, MissingDataError
from hazardmap.exports import forces as force_exports
from hazardmap.exports import hazard as hazard_exports
from hazardmap.exports import spectrum as spectrum_exports
from hazardmap.exports.programs import PROGRAMS, program_notes
from hazardmap.exports.wording import site_name
from hazardmap.text import Text, listed, verbatim
from hazardmap.values import plain
from hazardmap.web.call import Call, Reply, json_reply

_SPECTRUM = Text("spectrum", "espectro")
_HAZARD = Text("hazard", "amenaza")
_FORCES = Text("forces", "fuerzas")
_REPORT = Text("report", "memoria")


def _take_location(call: Call) -> tuple[str | None, float | None, float | None]:
    """The location as text, or else the latitude and longitude. The library reads and checks them."""
    location, lat, lon = (call.query.pop(name, None) for name in ("q", "lat", "lon"))
    if (location is None) == (lat is None) or (lat is None) != (lon is None):
        raise InputError(Text("Give either q, or both lat and lon.", "Indique q, o bien lat y lon."))
    return location, lat, lon  # type: ignore[return-value]


def _file_name(what: str, answer: Answer) -> str:
    return f"{what} {site_name(answer.site).split(',')[0]}"


def lookup(call: Call) -> Reply:
    return json_reply(look_up(call.snapshot, *_take_location(call), call.options).to_dict(call.lang))


def _spectrum(call: Call) -> Spectrum:
    result = calculate(call.snapshot, *_take_location(call), call.options)
    if result.missing:
        raise MissingDataError(result.missing)
    return result


def spectrum(call: Call) -> Reply:
    format, style = call.take_format(), call.take_csv_style()
    ordinate, units = call.take("ordinate"), call.take("units")
    result = _spectrum(call)
    content = spectrum_exports.export_spectrum(
        result, format, call.lang, ordinate=ordinate, units=units, csv_style=style
    )
    if format == "json":
        return Reply(content)
    name = _file_name(f"{_SPECTRUM.say(call.lang)} {format if format in PROGRAMS else ''}", result.answer)
    return call.download(content, format, name, spectrum_exports.FORMATS[format][0])


def spectrum_notes(call: Call) -> Reply:
    """What a user must know about a program's file, which the file itself may have no room for."""
    program, ordinate, units = call.take("format"), call.take("ordinate"), call.take("units")
    if program is None:
        raise call.route.parameters["format"].refusal("", verbatim(listed(PROGRAMS)))
    call.take("csv_style")  # taken so that the file's own query serves here too
    result = _spectrum(call)
    units, notes = program_notes(result, program, ordinate, units)
    document = {"format": program, "units": units, "notes": notes, "warnings": result.answer.warnings}
    return json_reply(plain(document, call.lang))


def forces(call: Call) -> Reply:
    format, style = call.take_format(), call.take_csv_style()
    result = calculate_forces(call.snapshot, *_take_location(call), call.options)
    content = force_exports.export_forces(result, format, call.lang, csv_style=style)
    if format == "json":
        return Reply(content)
    return call.download(content, format, _file_name(_FORCES.say(call.lang), result.answer))


def component(call: Call) -> Reply:
    return json_reply(calculate_component(call.snapshot, *_take_location(call), call.options).to_dict(call.lang))


def hazard(call: Call) -> Reply:
    format, style = call.take_format(), call.take_csv_style()
    result = calculate_hazard(call.snapshot, *_take_location(call), call.options)
    content = hazard_exports.export_hazard(result, format, call.lang, style)
    if format == "json":
        return Reply(content)
    return call.download(content, format, _file_name(_HAZARD.say(call.lang), result.answer))


def calculation_report(call: Call) -> Reply:
    format, project = call.take_format(), call.take("project")
    request = report.Request(*_take_location(call), options=call.options, project=project)
    content, _ = report.report_bytes(call.snapshot, request, format, call.lang)
    return call.download(content, format, f"{_REPORT.say(call.lang)} {project or ''}")

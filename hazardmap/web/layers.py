"""The layers over HTTP: their list with legends, their features, their tiles, and the map of an area."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

import shapely

from hazardmap.errors import InputError, MissingDataError
from hazardmap.exports.geojson import feature_collection
from hazardmap.layers.manifest import LayerInfo
from hazardmap.layers.points import overlap
from hazardmap.maps import tiles
from hazardmap.maps.colours import NO_DATA_COLOUR, shaded
from hazardmap.maps.themes.theme import Theme
from hazardmap.text import Text, listed, quoted, verbatim
from hazardmap.values import plain
from hazardmap.web.call import PREFIX, Call, Reply, json_reply

Features = Iterable[tuple[Any, dict[str, Any]]]
VECTOR_KINDS = ("zones", "microzones", "boundaries", "faults")


def _credits(layers: Iterable[LayerInfo], lang: str) -> list[str]:
    credits = (layer.credit_text.say(lang) + (f" ({layer.licence})" if layer.licence else "") for layer in layers)
    return list(dict.fromkeys(credits))


def _legend(theme: Theme, lang: str) -> dict[str, Any]:
    classes = [
        {"id": swatch.id, "label": swatch.label, "colour": swatch.colour, "hatch_colour": shaded(swatch.colour)}
        for swatch in theme.swatches
    ]
    about = {"country": theme.country.id, "title": theme.title, "subtitle": theme.subtitle, "basis": theme.basis}
    return {
        **about,
        "classes": classes,
        "hatched": theme.hatch_label,
        "caveat": theme.caveat,
        "credits": _credits(theme.layers, lang),
    }


def _features_of(call: Call, layers: Iterable[LayerInfo]) -> Features:
    for layer in layers:
        for row in call.snapshot.catalogue.features(layer):
            if geometry := row.get("geometry") or row.get("trace"):
                name = row.get("name") or row.get("label") or "|".join(row.get("zones", ())) or row["path"][-1]
                facts: dict[str, Any] = {key: row[key] for key in ("zones", "length_km", "slip_mm_yr") if key in row}
                yield (
                    geometry,
                    {"name": name, **facts, "code": layer.code, "basis": str(layer.basis), "source": layer.credit},
                )


def _features_of_one(call: Call, layer: LayerInfo, level: int) -> Features:
    return _features_of(call, [layer])


def _boundaries(call: Call, level: int) -> Features:
    from hazardmap.maps.levels import units_at

    for country in call.snapshot.covered:
        for unit in units_at(call.snapshot, country, level):
            yield (
                unit.geometry,
                {"name": unit.path[-1] if unit.path else country.name, "country": country.id, "admin": unit.path},
            )


def _vector_layers(call: Call) -> dict[str, tuple[Text, list[LayerInfo], Callable[[int], Features]]]:
    catalogue = call.snapshot.catalogue
    of_kind = {kind: [layer for layer in catalogue.layers if layer.kind == kind] for kind in (*VECTOR_KINDS, "land")}
    layers: dict[str, tuple[Text, list[LayerInfo], Callable[[int], Features]]] = {
        "land": (
            Text("Land", "Tierra"),
            of_kind["land"],
            lambda _: (
                (row["geometry"], {"name": row[call.lang], "covered": row["covered"]})
                for row in catalogue.features(of_kind["land"][0])
            ),
        ),
        "boundaries": (Text("Boundaries", "Límites"), of_kind["boundaries"], lambda level: _boundaries(call, level)),
        "faults": (
            Text("Active faults", "Fallas activas"),
            of_kind["faults"],
            lambda _: _features_of(call, of_kind["faults"]),
        ),
        "zones": (
            Text("Seismic zones", "Zonas sísmicas"),
            of_kind["zones"],
            lambda _: _features_of(call, of_kind["zones"]),
        ),
    }
    for layer in catalogue.layers:
        if layer.installed and layer.kind in VECTOR_KINDS:
            layers[layer.address] = (
                verbatim(layer.name),
                [layer],
                partial(_features_of_one, call, layer),
            )
    return layers


def listing(call: Call) -> Reply:
    base, snapshot = call.client.root + PREFIX, call.snapshot
    document = {
        "layers": snapshot.catalogue.layers,
        "tiles": [
            {
                "id": layer.id,
                "title": layer.title,
                "url": f"{base}/tiles/{layer.id}/{{z}}/{{x}}/{{y}}.png",
                "missing": layer.missing,
                "legends": [_legend(theme, call.lang) for theme in layer.themes],
            }
            for layer in tiles.tile_layers(snapshot).values()
        ],
        "vectors": [
            {
                "id": name,
                "title": title,
                "url": f"{base}/layers/{name}.geojson",
                "credits": _credits(sources, call.lang),
            }
            for name, (title, sources, _) in _vector_layers(call).items()
        ],
        "no_data_colour": NO_DATA_COLOUR,
        "bounds": {area["country"]: area["geometry"].bounds for area in snapshot.catalogue.coverage()[0]},
    }
    return json_reply(plain(document, call.lang))


def _no_such_layer(name: str, known: Iterable[str]) -> MissingDataError:
    return MissingDataError(
        Text(
            f"There is no layer {quoted(name)}. Valid: {listed(known)}.",
            f"No existe la capa {quoted(name)}. Válido: {listed(known)}.",
        )
    )


def features(call: Call, name: str) -> Reply:
    layers = _vector_layers(call)
    if name not in layers:
        raise _no_such_layer(name, layers)
    box, level, tolerance = call.take("bbox"), call.take("level"), call.take("tolerance")
    _, sources, read = layers[name]
    shown = (
        (shapely.simplify(geometry, tolerance) if tolerance else geometry, properties)
        for geometry, properties in read(1 if level is None else int(level))
        if box is None or overlap(box, geometry.bounds)
    )
    content = feature_collection(shown, members={"attribution": "; ".join(_credits(sources, call.lang))}, digits=6)
    return Reply(content, "application/geo+json")


def tile(call: Call, name: str, z: int, x: int, y: int) -> Reply:
    layers = tiles.tile_layers(call.snapshot)
    if name not in layers:
        raise _no_such_layer(name, layers)
    if z > tiles.DEEPEST_ZOOM or max(x, y) >= 2**z:
        raise MissingDataError(Text("There is no such tile.", "No existe esa tesela."))
    return Reply(tiles.render_tile(call.snapshot, layers[name], z, x, y), "image/png")


def zoning_map(call: Call) -> Reply:
    from hazardmap.maps.area import find_area
    from hazardmap.maps.request import MapRequest

    format, name = call.take_format(), call.take("area")
    if name is None:
        raise InputError(Text("Give area: a name or a box.", "Indique area: un nombre o un recuadro."))
    area, style = find_area(call.snapshot, name[:300], call.take("level")), call.take_csv_style()
    request = MapRequest(call.snapshot, area, call.lang, {**call.query, "csv_style": style})
    content = request.render(format, lambda done, total: call.show_progress(done / total, None))
    return call.download(content, format, f"{request.area.name} {request.theme_name}")

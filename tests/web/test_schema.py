"""schemathesis on our own OpenAPI document, in process."""

import pytest
import schemathesis
from hypothesis import given, settings
from hypothesis import strategies as st
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi import checks

from hazardmap.web import create_app

API = schemathesis.openapi.from_wsgi("/api/v1/openapi.json", create_app(geocoder="off"))
CHECKS = [
    not_a_server_error,
    checks.status_code_conformance,
    checks.content_type_conformance,
    checks.response_schema_conformance,
]
# Random text is seldom a place, so most cases are given a real one and keep a few of their other parameters.
PLACES = {"q": ["Mendoza", "Sucre", "El Alto, BO", "Nicoya", "Soyapango"], "area": ["Sacaba", "Escazú"]}
# Likewise for files, and for the parameters without which a route has nothing to calculate.
FILES = {
    "profile": "thickness,vs,n\n10,200,8\n20,400,30\n",
    "storeys": "elevation,weight\n3,100\n6,80\n",
    "file": "name,lat,lon\nA,-32.89,-68.84\nB,,\n",
}
NEEDED = {
    "/api/v1/component": {"ap": 1, "rp": 2.5, "elevation": 3, "height": 6},
    "/api/v1/spectrum/notes": {"format": "robot"},
}


@pytest.mark.parametrize(
    "operation", [result.ok() for result in API.get_all_operations()], ids=lambda operation: operation.label
)
@settings(max_examples=max(12, settings().max_examples // 40))
@given(data=st.data())
def test_any_request_gets_an_answer_or_a_problem_document(operation, data):
    case = data.draw(operation.as_strategy(generation_mode=data.draw(st.sampled_from(schemathesis.GenerationMode))))
    for name in {parameter.name for parameter in operation.query} & set(PLACES):
        if place := data.draw(st.sampled_from([*PLACES[name], None])):
            case.query = dict(list((case.query or {}).items())[: data.draw(st.integers(0, 3))]) | {name: place}
            case.query |= NEEDED.get(operation.path, {})
    if operation.method.upper() == "POST" and data.draw(st.sampled_from([True, True, False])):
        form = operation.definition.raw["requestBody"]["content"]["multipart/form-data"]["schema"]
        case.body, case.media_type = FILES[next(iter(form["properties"]))], "text/csv"
    case.call_and_validate(checks=CHECKS)

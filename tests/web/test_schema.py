"""schemathesis on our own OpenAPI document, in process."""

import pytest
import schemathesis
from hypothesis import given, settings
from hypothesis import strategies as st
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi import checks

from hazardmap.web import create_app

API = schemathesis.openapi.from_wsgi("/api/v1/openapi.json", create_app())
CHECKS = [
    not_a_server_error,
    checks.status_code_conformance,
    checks.content_type_conformance,
    checks.response_schema_conformance,
]
# Random text is seldom a place, so most cases are given a real one and keep a few of their other parameters.
PLACES = {"q": ["Mendoza", "Sucre", "El Alto, BO", "Nicoya", "Soyapango"], "area": ["Sacaba", "Escazú"]}


@pytest.mark.parametrize(
    "operation", [result.ok() for result in API.get_all_operations()], ids=lambda operation: operation.path
)
@settings(max_examples=max(12, settings().max_examples // 40))
@given(data=st.data())
def test_any_request_gets_an_answer_or_a_problem_document(operation, data):
    case = data.draw(operation.as_strategy(generation_mode=data.draw(st.sampled_from(schemathesis.GenerationMode))))
    for name in {parameter.name for parameter in operation.query} & set(PLACES):
        if place := data.draw(st.sampled_from([*PLACES[name], None])):
            case.query = dict(list((case.query or {}).items())[: data.draw(st.integers(0, 3))]) | {name: place}
    case.call_and_validate(checks=CHECKS)

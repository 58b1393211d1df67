"""The routes for hazard, forces, components, uploads and progress, and the server's settings."""

import io

import pytest

from hazardmap.web import create_app

SITE = "q lat lon crs code vs30 soil water_table borehole profile_columns lang audience"
LIST = "crs layer lat_column lon_column location_column vs30_column soil_column"
# Each operation's method, path, form fields and parameters.
OPERATIONS = {
    "lookupWithFiles": ("post", "lookup", "profile", SITE),
    "spectrumWithFiles": ("post", "spectrum", "profile", f"{SITE} format"),
    "spectrumNotes": ("get", "spectrum/notes", "", f"{SITE} format ordinate units"),
    "reportWithFiles": ("post", "report", "profile storeys", f"{SITE} format project"),
    "hazard": ("get", "hazard", "", f"{SITE} return_period format csv_style"),
    "hazardWithFiles": ("post", "hazard", "profile", SITE),
    "forces": ("post", "forces", "storeys profile", f"{SITE} format csv_style category r system storey_sheet"),
    "component": ("get", "component", "", f"{SITE} type ap rp ip elevation height weight"),
    "componentWithFiles": ("post", "component", "profile", SITE),
    "batch": ("post", "batch", "file", LIST),
    "previewBatch": ("post", "batch/preview", "file", f"{LIST} rows"),
    "readProfile": ("post", "profile", "profile", "water_table borehole profile_columns"),
    "readStoreys": ("post", "storeys", "storeys", "storey_columns storey_sheet"),
    "getProgress": ("get", "progress/{id}", "", "id"),
}
LOG, STOREYS = b"thickness,vs\n30,300\n", b"elevation,weight\n3,100\n6,80\n"


@pytest.fixture(scope="module")
def client():
    return create_app(geocoder="off", workers=1, queue=4).test_client()


@pytest.mark.parametrize("name", OPERATIONS)
def test_operations(client, name):
    method, path, fields, parameters = OPERATIONS[name]
    operation = client.get("/api/v1/openapi.json").json["paths"][f"/api/v1/{path}"][method]
    assert operation["operationId"] == name
    assert set(parameters.split()) <= {parameter["name"] for parameter in operation["parameters"]}
    if fields:
        form = operation["requestBody"]["content"]["multipart/form-data"]["schema"]
        assert set(fields.split()) <= set(form["properties"])


@pytest.mark.parametrize(
    ("path", "body", "keys"),
    [
        ("hazard?q=Soyapango", None, "site codes warnings hazard"),
        ("component?q=Mendoza&ap=1&rp=2.5&elevation=3&height=6", None, "site codes warnings component"),
        ("spectrum/notes?q=Mendoza&format=robot", None, "format units notes warnings"),
        ("progress/never-sent", None, "state ahead fraction rows"),
        ("lookup?q=Mendoza", LOG, "site codes warnings profile"),
        ("forces?q=Mendoza", STOREYS, "site codes warnings storeys"),
        ("profile", LOG, "name strata columns warnings cells sheets more problem"),
        ("storeys", STOREYS, "name storeys columns warnings cells sheets more problem"),
        ("batch/preview", b"lat,lon\n-33,-68\n", "header rows columns roles sheets sites more needs_crs problem"),
        ("batch?format=json", b"lat,lon\n-33,-68\n", "input_columns result_columns columns rows"),
    ],
)
def test_documents(client, path, body, keys):
    response = client.open(f"/api/v1/{path}", method="POST" if body else "GET", data=body)
    assert response.status_code == 200
    assert set(keys.split()) <= set(response.json)


def test_files_as_form_fields(client):
    files = {"profile": (io.BytesIO(LOG), "log.csv"), "storeys": (io.BytesIO(STOREYS), "storeys.csv")}
    document = client.post("/api/v1/forces?q=Mendoza&audience=page", data=files).json
    assert document["vs30"]["value"] == 300
    assert set(document["storeys"][0]) >= {"elevation", "weight", "force", "shear", "overturning"}


def test_flags_of_serve(cli):
    assert {"--open", "--workers", "--queue", "--geocoder"} <= set(cli("serve", "--help").out.split())

"""Our parsers give an answer or one of our errors, whatever they are fed. FUZZ_EXAMPLES=20000 runs longer."""

import json
import math
from contextlib import suppress
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import hazardmap
from hazardmap.api import snapshot_of
from hazardmap.ingest.importers.fault_attributes import azimuth, estimate
from hazardmap.ingest.importers.labels import source_band
from hazardmap.ingest.importers.point_tables import read_metadata
from hazardmap.location.parse import parse_location
from hazardmap.reading.cells import number
from tests.support import PERIODS

ODD = [
    "",
    " ",
    "\n",
    "\r",
    ",",
    ";",
    '"',
    "\t",
    "\0",
    "-",
    ".",
    "0",
    "-1",
    "9" * 30,
    "1e999",
    "1e-320",
    "nan",
    "inf",
    "٣",
    "²",
    "ñ",
    "\ufeff",
    "=1",
    "#",
    "lat",
    "(",
    "[]",
    "null",
    "{}",
]
fewer = settings(max_examples=max(12, settings().max_examples // 10))


def jumble(*pieces):
    return st.lists(st.sampled_from([*ODD, *pieces]) | st.text(max_size=2), max_size=12).map("".join)


@st.composite
def spoilt(draw, sample):
    """A sound file with a few pieces cut out, put in or swapped."""
    for _ in range(draw(st.integers(1, 4))):
        start = draw(st.integers(0, len(sample)))
        sample = (
            sample[:start] + draw(st.sampled_from(ODD)) + sample[start + draw(st.sampled_from([0, 1, 1, 2, 5, 40])) :]
        )
    return sample.encode(draw(st.sampled_from(["utf-8", "utf-8", "utf-16", "cp1252"])), "replace")


@given(
    jumble(
        "32",
        "68",
        ".89",
        "°",
        "'",
        "S",
        "W",
        "O",
        "E",
        "N",
        "19K",
        "590716",
        "8175565",
        "geo:",
        "http://a/@",
        "POINT",
        ")",
        "San",
        "lon",
    ),
    st.sampled_from([None, "crtm05", "posgar94", "4326", "utm19s"]),
)
def test_locations(text, crs):
    with suppress(hazardmap.HazardMapError):
        assert json.dumps(hazardmap.lookup(text, crs=crs).to_dict(), allow_nan=False)


@given(
    st.floats(-90, 90), st.floats(-180, 180), st.sampled_from(["{} {}", "{}; {}", "({}, {})"]), st.sampled_from(".,")
)
def test_written_coordinates_read_back(lat, lon, form, mark):
    position = parse_location(form.format(*(f"{degrees:.6f}".replace(".", mark) for degrees in (lat, lon))))
    assert (position.lat, position.lon) == pytest.approx((lat, lon), abs=1e-6)


@given(st.data())
def test_options(data):
    names = data.draw(st.lists(st.sampled_from(sorted(set(snapshot_of(None).options) - {"profile"})), max_size=4))
    values = st.sampled_from(
        [
            *ODD,
            "1",
            "1.5",
            "2",
            "6",
            "0.001",
            "30",
            "400",
            "II",
            "IV",
            "S3",
            "SF",
            "marco",
            "sv-marn",
            ",".join("1" * 14),
        ]
    )
    with suppress(hazardmap.HazardMapError):
        spectrum = hazardmap.spectrum(
            data.draw(st.sampled_from(["Mendoza", "Sucre", "Nicoya", "Soyapango", "Villa María"])),
            **{name: data.draw(values) for name in names},
        )
        assert json.dumps(spectrum.to_dict(), allow_nan=False)
        assert (spectrum.design > 0).all()


@given(jumble("0.5", "1", ")", "<", ">", "None", "e", "NE", "sur") | st.floats() | st.integers())
def test_fault_attributes_and_numbers(cell):
    assert estimate(cell) is None or 0 <= estimate(cell) < math.inf
    assert azimuth(cell) is None or 0 <= azimuth(cell) <= 360
    assert not math.isinf(number(cell))


@given(jumble("PGA", "SA(", ")", "0.2", "~", "poe-", "investigation_time=", "50.0", "imt=", "'", "e-9"))
def test_openquake_headers(text):
    time, _ = read_metadata([[text]])
    found = source_band(text, time or 50)
    assert found.years is None or 0 < found.years < math.inf


FILES = {
    "sites": (
        "a.csv",
        "id;lat;lon;vs30;suelo;lugar\n1;-32,89;-68,84;300;;\n2;13,7;-89,2;;CD;\n3;;;;;Sucre\n",
        ["batch", "a.csv", "-o", "out.gpkg"],
    ),
    "projected": (
        "a.csv",
        "x,y\n491228,1098004\n1098004,491228\n",
        ["batch", "a.csv", "--crs", "crtm05", "-o", "out.xlsx"],
    ),
    "parcels": (
        "a.geojson",
        '{"type":"FeatureCollection","features":[{"type":"Feature","properties":{"vs30":300},'
        '"geometry":{"type":"Polygon","coordinates":[[[-68.8,-32.8],[-68.7,-32.8],[-68.7,-32.9],[-68.8,-32.8]]]}}]}',
        ["batch", "a.geojson", "-o", "out.geojson"],
    ),
    "profile": (
        "a.csv",
        "desde,hasta,vs,n,su,suelo,d50,saturado\n0,5,150,8,,arena,0.2,si\n5,30,300,R,90,arcilla,,no\n",
        ["spectrum", "Salta", "--profile", "a.csv", "--json"],
    ),
    "map": (
        "a.csv",
        "#,investigation_time=50.0\nlon,lat,PGA-0.1\n-69,-31,0.1\n-68,-31,0.2\n-69,-32,0.3\n-68,-32,0.4\n",
        ["data", "add", "pga", "a.csv"],
    ),
    "curves": (
        "a.csv",
        '# investigation_time=1.0, imt="PGA"\nlon,lat,poe-0.1,poe-0.5\n-69,-31,0.1,0.001\n-68,-31.2,0.1,0.001\n'
        "-68.5,-32,0.1,0.001\n",
        ["data", "add", "pga", "a.csv"],
    ),
    "zones": (
        "a.csv",
        "provincia,canton,distrito,zona\nAlajuela,San Carlos,,II\n,,Quesada,III\n",
        ["data", "add", "zones", "a.csv"],
    ),
    "faults": (
        "a.geojson",
        '{"type":"Feature","properties":{"name":"F","dip":"(60,,)","dip_dir":"S","slip_rate":2},'
        '"geometry":{"type":"LineString","coordinates":[[-89,13.7],[-88.9,13.8]]}}',
        ["data", "add", "faults", "a.geojson"],
    ),
    "fed": ("a.csv", "zona,sitio,T,1,6\nIII,S3,0,1,1\n,,0.1,2.5,0.75\n,,2,0.6,0.1\n", ["data", "add", "fed", "a.csv"]),
    "fn": (
        "a.csv",
        "T,roca,C,D\n" + "".join(f"{period},0.1,1.2,1.5\n" for period in PERIODS),
        ["data", "add", "fn", "a.csv"],
    ),
}
AFTERWARDS = [
    ["lookup", "-31.5", "-68.5", "--json"],
    ["spectrum", "Quesada, CR", "--json"],
    ["lookup", "Soyapango", "--sn", ",".join("1" * 14), "--json"],
]


@pytest.mark.parametrize("kind", FILES)
@fewer
@given(data=st.data())
def test_files(home, cli, kind, data):
    name, sample, command = FILES[kind]
    Path(name).write_bytes(data.draw(spoilt(sample)))
    installs = command[0] == "data"
    result = cli(*command, *(["--name", "fuzzed", "--replace"] if installs else []))
    assert result.status == 0 or (result.status in (2, 3) and "Error: " in result.err)
    if installs and result.status == 0:
        assert {cli(*each).status for each in AFTERWARDS} <= {0, 3}

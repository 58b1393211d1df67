from pathlib import Path

import pandas as pd
import pytest
from pytest import approx

import hazardmap
from hazardmap.reading.storeys import read_storeys

pytestmark = pytest.mark.usefixtures("home")
BUILDING = [(4, 1500), (7, 1200), (10, 900)]


def read(text, **options):
    Path("pisos.csv").write_text(text, encoding="utf-8")
    return read_storeys("pisos.csv", **options)


def levels(building):
    return [(approx(storey.elevation), approx(storey.weight)) for storey in building.storeys]


@pytest.mark.parametrize(
    "text",
    [
        "elevation,weight\n4,1500\n7,1200\n10,900",
        "Peso (kN);Cota (m)\n900;10\n1200;7\n1500;4\nTotal;",
        "Piso\tAltura de piso (m)\tPeso sísmico (t)\n3\t3\t900\n2\t3\t1200\n1\t4\t1500",
        "Nivel;Altura;W\nAzotea;3;900\nPiso 2;3;1200\nPiso 1;4;1500",
        "Nivel;Altura;Peso\n1;4;1500\n2;7;1200\n3;10;900",
        "storey,storey_height,weight\n1,4,1500\n2,3,1200\n3,3,900\n,10,3600",
        "Story,Height,Elevation,Weight\n,mm,mm,kN\nStory3,3000,10000,900\nStory2,3000,7000,1200\nStory1,4000,4000,1500\nBase,0,0,0",
        "Nivel;Peso\n+10,00;900\n+7,00;1.200\n+4,00;1.500",
        "Nivel (m);Peso (kN);Peso acumulado (kN)\n10;900;900\n7;1200;2100\n4;1500;3600",
        "Piso;hi (m);Wi (kN);Wi*hi\n1;4;1500;6000\n2;7;1200;8400\n3;10;900;9000",
        "Cota;Peso propio;Sobrecarga;Peso total\n4;1300;200;1500\n7;1000;200;1200\n10;800;100;900",
        "cota (cm);masa (t)\n400;1500\n700;1200\n1000;900",
        'cota,peso\n4,"1,500"\n7,"1,200"\n10,900',
        "cota;peso\n4 m;1500 kN\n7 m;1,2 MN\n10 m;900 kN",
    ],
)
def test_layouts_of_one_building(text):
    assert levels(read(text)) == BUILDING


def test_a_frame():
    frame = pd.DataFrame({"Height": [3.0, 3, 4], "weight": [900, 1200, 1500]}, pd.Index([3, 2, 1], name="storey"))
    assert levels(read_storeys(frame)) == BUILDING


def test_what_was_read_and_assumed_is_said():
    building = read("storey height (ft),weight (kips)\n10,300\n10,200")
    assert levels(building) == [(3.048, 300), (6.096, 200)]
    assert [(column["role"], column["unit"]) for column in building.columns] == [
        ("storey_height", "ft"),
        ("weight", "kip"),
    ]
    assert [warning.id for warning in building.warnings] == ["storey-order-assumed"]
    assert [warning.id for warning in read("cota;peso\n0;50\n3;100").warnings] == ["base-level-left-out"]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("cota;peso\n3;100\n6;-100", "pisos.csv:3: the weight cannot be “-100”"),
        ("cota;peso\n3;100\n6;", "pisos.csv:3: the weight"),
        ("cota;peso\n3;100\n6;100\n6;80", "pisos.csv:4: two levels stand at 6 m.*row 3"),
        ("altura;peso\n3;100\n6;100\n6;80\n9;80", "pisos.csv:4: two levels"),
        ("cota;peso\n-3;100\n3;100", "pisos.csv:2: the elevation"),
        ("cota;peso\n753;100\n756;100", "pisos.csv:2.*from the base"),
        ("cota;peso\n3;mucho", "pisos.csv:2.*mucho"),
        ("cota;altura de piso;peso\n3;3;100\n6;4;100", "pisos.csv:3: the storey's height is 4"),
        ("altura;peso\n5;100\n3;100", "--storey-columns"),
        ("cota;Peso X;Peso Y\n3;100;200", "--storey-columns"),
        ("cota;masa\n3;10", "is a mass"),
        ("cota;peso (kN/m2)\n3;10", "no unit"),
        ("nivel;peso\n1;100", "elevation or a storey height"),
    ],
)
def test_a_faulty_table_is_refused(text, cause):
    with pytest.raises(hazardmap.InputError, match=cause):
        read(text)


def test_the_option_settles_a_doubt():
    assert levels(read("altura;peso\n5;100\n3;80", columns="storey_height=altura")) == [(5, 100), (8, 80)]
    assert levels(read("cota;Peso X;Peso Y\n3;100;200", columns="Peso Y")) == [(3, 200)]

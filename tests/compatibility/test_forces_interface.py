"""Calls for forces and components that programs may make. Add to these; never edit one to fit a change."""

import pandas as pd
import pytest

import hazardmap

FLAGS = {
    "forces": "storeys storey-columns storey-sheet nonstructural fit masonry-walls redundancy storey-count output "
    "format json csv-style soil system category period",
    "component": "type ap rp ip elevation height weight category soil json",
}


@pytest.mark.parametrize("command", FLAGS)
def test_flags(cli, command):
    assert {f"--{flag}" for flag in FLAGS[command].split()} <= set(cli(command, "--help").out.split())


def test_forces():
    storeys = pd.DataFrame({"elevation": [3, 6], "weight": [100, 100]})
    forces = hazardmap.forces("Mendoza", soil="SD", r=4, storeys=storeys)
    document = forces.to_dict("en")
    assert (forces.base_shear, forces.storeys[0].shear) == (50, 50)
    assert {"site", "codes", "warnings", "storeys", "building", "columns", "provisions"} <= set(document)
    assert {"elevation", "weight", "force", "shear", "overturning"} <= set(document["storeys"][0])
    assert {"base_shear", "minimum_modal_shear", "drift_limit", "drift_amplification"} <= set(
        document["codes"][0]["values"]
    )


def test_component():
    component = hazardmap.component("Mendoza", soil="SD", ap=1, rp=1.5, elevation=12, height=12, weight=10)
    document = component.to_dict("en")
    assert (component.fp_ratio, component.fp) == (0.8, 8)
    assert {"fp_ratio", "fp", "fp_bound"} <= set(document["codes"][0]["values"])
    assert {"elevations", "fp_ratio"} <= set(document["component"]["over_height"])

import pytest

from hazardmap.reading import units


@pytest.mark.parametrize(
    ("quantity", "spellings", "worth"),
    [
        (units.VELOCITY, ["m/s", "m/seg", "M/S", "m s-1", "m·s⁻¹", "metros/segundo", "mts/s", "m/sec."], 1),
        (units.VELOCITY, ["ft/s", "ft/sec", "pies/s", "pies por segundo", "feet per second", "fps"], 0.3048),
        (units.ACCELERATION, ["m/s2", "m/s²", "m/s^2", "m/s/s", "m s-2", "m/seg2"], 1 / 9.80665),
        (units.ACCELERATION, ["gal", "Gals", "cm/s2"], 1 / 980.665),
        (units.SLIP_RATE, ["cm/año", "cm/yr", "cm/a", "cm por año"], 10),
        (units.STRESS, ["kg/cm2", "kgf/cm²", "Kg/cm^2", "kp/cm2"], 98.0665),
        (units.STRESS, ["t/m2", "Tn/m²", "ton/m2"], 9.80665),
        (units.GRAIN_SIZE, ["µm", "um", "micras"], 0.001),
    ],
)
def test_spellings_of_a_unit(quantity, spellings, worth):
    assert [quantity.factors.get(quantity.named(each)) for each in spellings] == pytest.approx([worth] * len(spellings))


def test_a_unit_belongs_to_its_quantity():
    assert [units.VELOCITY.named("cm"), units.LENGTH.named("m/s"), units.ACCELERATION.named("m/s")] == [None] * 3

import pytest

from hazardmap.audience import without_flags


@pytest.mark.parametrize(
    ("message", "lang", "worded"),
    [
        ("Give --vs30 or --soil.", "en", "Give «Vs30» or «soil class»."),
        ("Indique --lat-column.", "es", "Indique «columna de latitud»."),
        ("No map. Run `hazardmap data add pga FILE`. Or give --s0.", "en", "No map. Or give «S0»."),
        ("Give --vs30, or install one: `hazardmap data add vs30 FILE`.", "en", "Give «Vs30»."),
        ("--soil cannot be “--x”.", "en", "«soil class» cannot be “--x”."),
        ("Add --crs, such as --crs crtm05.", "en", "Add «coordinate system», such as crtm05."),
        ("pisos.csv:2: el peso es negativo.", "es", "pisos.csv, fila 2: el peso es negativo."),
        ("Calle 5--Norte", "es", "Calle 5--Norte"),
    ],
)
def test_messages_without_flags_or_commands(message, lang, worded):
    assert without_flags(message, lang) == worded

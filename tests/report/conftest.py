import io
from pathlib import Path

import pytest
from PIL import Image

import hazardmap
from tests.support import write_rows


@pytest.fixture
def files(home):
    """A borehole and a building of three storeys, in the working directory."""
    write_rows("storeys.csv", [("level", "elevation (m)", "weight (kN)"), (1, 4, 1200), (2, 7, 1000), (3, 10, 800)])
    write_rows(
        "log.csv",
        [
            ("top (m)", "bottom (m)", "Vs (m/s)", "N", "material", "D50 (mm)"),
            (0, 2, 160, 8, "arcilla café", ""),
            (2, 10, 200, 24, "arena fina", 0.2),
            (10, 20, 400, 40, "grava", ""),
            (20, 30, 500, 50, "arena", 0.5),
        ],
    )


@pytest.fixture
def no_pictures(monkeypatch):
    """Drawing takes most of a report's time, and tests of its words and numbers need none."""
    blank = io.BytesIO()
    Image.new("RGB", (74, 29), "white").save(blank, "png")
    for name in (
        "soil_section.borehole_figure",
        "spectrum_section.plot_spectrum",
        "forces_section.forces_figure",
    ):
        monkeypatch.setattr(f"hazardmap.report.{name}", lambda *_, **__: blank.getvalue())
    monkeypatch.setattr("hazardmap.report.inputs_section.location_map", lambda *_: None)


@pytest.fixture
def report_page(files, no_pictures):
    def write(location, lang="en", **options):
        hazardmap.write_report(location, "report.html", lang=lang, **options)
        return Path("report.html").read_text(encoding="utf-8")

    return write

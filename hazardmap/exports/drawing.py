"""matplotlib with one style, used by one thread at a time."""

from __future__ import annotations

import io
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import matplotlib
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

INK, MUTED, ACCENT = "#1d2b36", "#5b6b78", "#0b5a8a"
# Okabe and Ito's colours, which colour-blind readers tell apart.
LINE_COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#7f7f7f")
_STYLE: dict[Any, Any] = {
    "font.family": "DejaVu Sans",
    "font.size": 8,
    "text.parse_math": False,  # a user's "$x$" is a name, not a formula
    "text.color": INK,
    "axes.edgecolor": MUTED,
    "axes.labelcolor": INK,
    "xtick.color": MUTED,
    "ytick.color": MUTED,
    "hatch.linewidth": 0.45,
    "pdf.fonttype": 42,
    "svg.fonttype": "none",
    "svg.hashsalt": "hazardmap",
}
# The style and the fonts are global state.
_LOCK = threading.RLock()


@contextmanager
def styled() -> Iterator[None]:
    """Within the block, figures get our style, and no other thread draws."""
    with _LOCK, matplotlib.rc_context(_STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        yield


def new_figure(width_in: float, height_in: float, **settings: Any) -> Figure:
    """A figure of this size in inches, which needs no screen."""
    figure = Figure(figsize=(width_in, height_in), **settings)
    FigureCanvasAgg(figure)
    return figure


def picture(figure: Figure, format: str, dpi: float = 200) -> bytes:
    """The figure as the bytes of a PNG, SVG or PDF file."""
    buffer = io.BytesIO()
    figure.savefig(
        buffer, format=format, dpi=dpi, metadata={"svg": {"Date": None}, "pdf": {"CreationDate": None}}.get(format)
    )
    return buffer.getvalue()

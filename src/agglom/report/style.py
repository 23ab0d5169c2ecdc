"""The one look of every print figure."""

from textwrap import shorten
from typing import Any

import matplotlib
from matplotlib import rcsetup
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.transforms import Bbox

from agglom.report.fonts import font_families

COLUMN = 3.4
PAGE = 6.9
"""Widths in inches."""

# Okabe and Ito's palette, which stays distinct under the common kinds of colour blindness.
BLUE = "#0072b2"
VERMILION = "#d55e00"
GREEN = "#009e73"
ORANGE = "#e69f00"
SKY = "#56b4e9"
PURPLE = "#cc79a7"
INK = "#222222"
GREY = "#777777"
PALE = "#e9e9e9"
PALETTE = (BLUE, VERMILION, GREEN, ORANGE, PURPLE, SKY)
MARKERS = ("o", "s", "^", "D", "v", "P")
CURVE_NAMES = {"K": "K-density", "L": "L-density", "M": "M function", "m": "m function"}
ESTIMATOR_COLOURS = {"K": BLUE, "L": VERMILION, "M": GREEN, "m": PURPLE}

_SETTINGS: dict[Any, Any] = {
    "font.family": font_families(),
    "font.size": 8,
    "axes.titlesize": 8.5,
    "axes.titlelocation": "left",
    "figure.titlesize": 9,
    "legend.fontsize": 7,
    "legend.frameon": False,
    "xtick.labelsize": 7,
    "ytick.labelsize": 7,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.linewidth": 0.6,
    "axes.titley": 1.0,  # Finding a title's place would measure every tick again.
    "axes.prop_cycle": rcsetup.cycler(color=PALETTE),
    "axes.formatter.limits": (-5, 7),
    "lines.linewidth": 1.2,
    "pdf.fonttype": 42,
    "svg.hashsalt": "agglom",  # Its ids are then the same from run to run.
    "text.parse_math": False,  # A dollar sign in a name is a dollar sign.
}


def styled() -> Any:
    """The context in which figures are drawn and saved."""
    return matplotlib.rc_context(_SETTINGS)


def canvas(width: float, height: float, rows: int = 1, columns: int = 1, **options: Any) -> Any:
    """A figure and its axes."""
    figure = Figure(figsize=(width, height), layout="constrained")
    return figure, figure.subplots(rows, columns, **options)


def laid_out(figure: Figure, dpi: int) -> Bbox:
    """Fix the layout and give the tight box. `savefig` would draw each format twice for that."""
    figure.set_dpi(dpi)
    renderer = FigureCanvasAgg(figure).get_renderer()
    if engine := figure.get_layout_engine():
        engine.execute(figure)
    figure.set_layout_engine(None)
    return figure.get_tightbbox(renderer).padded(0.03)


def headline(figure: Any, text: str) -> None:
    """Of a figure, or of its top subfigure."""
    letters = int(figure.get_figure(root=True).get_figwidth() * 13)
    line = " ".join(text.split())
    fitted = shorten(line, letters, placeholder="…") if " " in line[:letters] else line[:letters]
    figure.suptitle(fitted, x=0.01, ha="left")


def plain_log(axis: Any) -> None:
    """Label a logarithmic axis with short, ordinary numbers, since mathematical text is off."""
    axis.get_major_locator().set_params(numticks=5)
    axis.set_major_formatter(lambda value, _: _short(value))
    axis.set_minor_formatter(lambda value, _: "")


def _short(value: float) -> str:
    for size, mark in ((1e9, "bn"), (1e6, "M"), (1e3, "k")):
        if value >= size:
            return f"{value / size:g}{mark}"
    return f"{value:g}"

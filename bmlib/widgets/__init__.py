"""Figures, tables, sliders and answer boxes, for Jupyter and for the published book."""

from bmlib.widgets.drawing import Drawing
from bmlib.widgets.explorer import explore, new_runs
from bmlib.widgets.figures import Colour, figure
from bmlib.widgets.function_check import check_function
from bmlib.widgets.marking import Answer
from bmlib.widgets.pictures import draw_coverage, draw_intervals, draw_path
from bmlib.widgets.questions import ask
from bmlib.widgets.tables import table

__all__ = [
    "Answer",
    "Colour",
    "Drawing",
    "ask",
    "check_function",
    "draw_coverage",
    "draw_intervals",
    "draw_path",
    "explore",
    "figure",
    "new_runs",
    "table",
]

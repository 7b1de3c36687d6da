"""The book's plot style, and figures that carry their own alt text."""

import base64
import html
import io
import os
import threading
from functools import lru_cache
from typing import Any, Literal

import matplotlib as mpl
from cycler import cycler
from matplotlib.backends.backend_agg import FigureCanvasAgg, RendererAgg
from matplotlib.figure import Figure
from PIL import Image

# The book's build sets this variable: there will be no kernel behind the page.
STATIC_PAGE_VARIABLE = "BMLIB_STATIC_PAGE"

INCHES_WIDE = 6  # any wider, and a phone would shrink the labels too far
DOTS_PER_INCH = 160
CSS_PIXELS_PER_INCH = 100
PALETTE_SIZE = 64  # enough for line plots, and a fifth of the bytes of full colour


class Colour:
    """One meaning for each colour, from Okabe and Ito's colour-blind-safe palette.

    Attributes
    ----------
    DATA
        Blue: what a simulation produced, or an interval that covers.
    TRUTH
        Black: an exact answer, or a promise such as 95%.
    MISS
        Orange: an interval that misses, or a method that misleads.
    ESTIMATE
        Green: something computed from the data, such as an average.
    RIVAL
        Pink: a second method or process, for comparison.
    MUTED
        Grey: background, and data that is deleted.

    References
    ----------
    Okabe and Ito (2002). Color Universal Design.

    Examples
    --------
    >>> from bmlib.widgets import Colour
    >>> Colour.DATA
    '#0072B2'
    """

    DATA = "#0072B2"
    TRUTH = "#000000"
    MISS = "#D55E00"
    ESTIMATE = "#009E73"
    RIVAL = "#CC79A7"
    MUTED = "#999999"


STYLE: dict[Any, Any] = {
    "font.size": 11,
    "axes.titlesize": 11,
    "axes.titlelocation": "left",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.prop_cycle": cycler(
        color=[Colour.DATA, Colour.ESTIMATE, Colour.RIVAL, Colour.MISS]
    ),
    "lines.linewidth": 1.6,
    "lines.markersize": 5,
    "legend.frameon": False,
    "legend.fontsize": 10.5,
}


class BookFigure(Figure):
    """A figure that shows itself at the end of a cell. Its label is its alt text."""

    def _ipython_display_(self) -> None:
        from IPython.display import display

        if on_static_page():
            display({"text/html": image_tag(self)}, raw=True)
        else:
            shown = {"width": display_width(self), "alt": self.get_label()}
            png = base64.b64encode(encode(self, "png")).decode()
            data = {"image/png": png, "text/plain": f"Figure: {self.get_label()}"}
            display(data, metadata={"image/png": shown}, raw=True)


def figure(
    alt: str, rows: int = 1, columns: int = 1, *, height: float = 3.2, **options: Any
) -> tuple[Figure, Any]:
    """A figure in the book's style and its axes, like `matplotlib.pyplot.subplots`.

    The style stays in force for later plots.

    Parameters
    ----------
    alt
        Describes the picture to a reader who cannot see it.
    rows, columns
        How many plots down and across.
    height
        In inches.
    **options
        Passed to `Figure.subplots`, such as ``sharey=True``.

    Returns
    -------
    Figure
        End a cell with it to show it.
    Axes
        The axes to draw on, or an array of them if there are several plots.

    Examples
    --------
    >>> from bmlib.widgets import figure
    >>> fig, ax = figure("A straight line.")
    >>> lines = ax.plot([0, 1], [0, 1])
    """
    mpl.rcParams.update(STYLE)
    fig = BookFigure(figsize=(INCHES_WIDE, height), layout="constrained")
    fig.set_label(alt)
    return fig, fig.subplots(rows, columns, **options)


def on_static_page() -> bool:
    """Whether the output is bound for a page with no kernel."""
    return os.environ.get(STATIC_PAGE_VARIABLE) == "1"


def display_width(fig: Figure) -> int:
    """The figure's width on screen, in CSS pixels."""
    return round(fig.get_figwidth() * CSS_PIXELS_PER_INCH)


def encode(fig: Figure, image_format: Literal["png", "webp"]) -> bytes:
    """The figure as a small lossless image."""
    fig.set_dpi(DOTS_PER_INCH)
    canvas = _SharedCanvas(fig)
    canvas.draw()  # type: ignore[no-untyped-call]
    pixels = bytes(canvas.buffer_rgba())  # type: ignore[no-untyped-call]
    image = Image.frombytes("RGBA", canvas.get_width_height(), pixels).convert("RGB")
    output = io.BytesIO()
    _with_few_colours(image).save(output, image_format, lossless=True, method=2)
    return output.getvalue()


class _SharedCanvas(FigureCanvasAgg):
    """Figures of one size share a renderer, which remembers the text it has measured."""

    def get_renderer(self) -> RendererAgg:
        width, height = self.get_width_height(physical=True)
        return _renderer(width, height, self.figure.dpi, threading.get_ident())


@lru_cache(maxsize=4)
def _renderer(width: int, height: int, dpi: float, thread: int) -> RendererAgg:
    return RendererAgg(width, height, dpi)  # type: ignore[no-untyped-call]


def _with_few_colours(image: Image.Image) -> Image.Image:
    image = image.quantize(PALETTE_SIZE, Image.Quantize.FASTOCTREE)
    # Quantising averages the paper with pale edges; put it back to pure white.
    channels = image.getpalette() or []
    image.putpalette([255 if level > 250 else level for level in channels])
    return image


def data_uri(fig: Figure) -> str:
    """The figure as an address that holds the image itself, so no file is needed."""
    return "data:image/webp;base64," + base64.b64encode(encode(fig, "webp")).decode()


def image_tag(fig: Figure, source: str | None = None) -> str:
    """An HTML image of the figure; `source` is its `data_uri`, if already made."""
    height = round(fig.get_figheight() * CSS_PIXELS_PER_INCH)
    return (
        f'<img class="bm-figure" src="{source or data_uri(fig)}" '
        f'alt="{html.escape(str(fig.get_label()))}" '
        f'width="{display_width(fig)}" height="{height}">'
    )

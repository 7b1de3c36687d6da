"""Schematics: boxes, arrows and labels, in the book's colours."""

from typing import Any

from matplotlib.axes import Axes
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from matplotlib.patches import Circle, Rectangle

from bmlib.widgets.figures import Colour, figure

WIDTH = 100  # in the drawing's own units
INCHES_WIDE = 5  # narrower than a plot, so that a phone shrinks it less
FONT_SIZE = 12.5
TINT = 0.2  # how much of a colour shows in a fill, so that black text reads on it


class Drawing:
    """A sheet 100 units wide, with its origin at the bottom left. End a cell with it.

    A letter is about 2 units wide, and a line of text 4.5 units high.

    Parameters
    ----------
    alt
        Describes the picture to a reader who cannot see it.
    height
        The sheet's height, in the same units as its width.

    Attributes
    ----------
    figure
        The matplotlib Figure, which is what `explore` needs.
    axes
        The sheet, for anything else that matplotlib can draw.

    Examples
    --------
    >>> from bmlib.widgets import Drawing
    >>> drawing = Drawing("Customers arrive at a server.", height=20)
    >>> drawing.arrow((10, 10), (40, 10))
    >>> drawing.box(40, 4, 25, 12, "server")
    """

    def __init__(self, alt: str, height: float = 50) -> None:
        self.figure: Figure
        self.axes: Axes
        self.figure, self.axes = figure(alt)
        self.figure.set_layout_engine("none")
        self.figure.set_size_inches(INCHES_WIDE, INCHES_WIDE * height / WIDTH)
        self.axes.set(position=(0, 0, 1, 1), xlim=(0, WIDTH), ylim=(0, height))
        self.axes.set_axis_off()

    def _ipython_display_(self) -> None:
        self.figure._ipython_display_()  # type: ignore[attr-defined]

    def text(
        self, x: float, y: float, text: str, colour: str = Colour.TRUTH, **style: Any
    ) -> None:
        """Write a label.

        Parameters
        ----------
        x, y
            Its centre.
        text, colour
            What it says, and in which `Colour`.
        **style
            Passed to `Axes.text`, such as ``ha="left"``.

        Examples
        --------
        >>> from bmlib.widgets import Drawing
        >>> Drawing("A label.").text(50, 25, "warm-up")
        """
        style = {"ha": "center", "va": "center", "size": FONT_SIZE, **style}
        self.axes.text(x, y, text, color=colour, **style)

    def box(
        self,
        x: float,
        y: float,
        width: float,
        height: float,
        text: str = "",
        colour: str = Colour.DATA,
    ) -> None:
        """Draw a tinted rectangle.

        Parameters
        ----------
        x, y, width, height
            Its bottom left corner, and its size.
        text, colour
            The label at its centre, and the `Colour` of its edge.

        Examples
        --------
        >>> from bmlib.widgets import Drawing
        >>> Drawing("A server.").box(40, 20, 25, 12, "server")
        """
        self.axes.add_patch(Rectangle((x, y), width, height, **_tinted(colour)))
        self.text(x + width / 2, y + height / 2, text)

    def circle(
        self, x: float, y: float, radius: float, text: str = "", colour: str = Colour.DATA
    ) -> None:
        """Draw a tinted disc, such as a customer.

        Parameters
        ----------
        x, y, radius
            Its centre and size.
        text, colour
            The label at its centre, and the `Colour` of its edge.

        Examples
        --------
        >>> from bmlib.widgets import Drawing
        >>> Drawing("The first customer.").circle(50, 25, 4, "1")
        """
        self.axes.add_patch(Circle((x, y), radius, **_tinted(colour)))
        self.text(x, y, text)

    def arrow(
        self,
        start: tuple[float, float],
        end: tuple[float, float],
        colour: str = Colour.TRUTH,
        *,
        heads: str = "->",
        bend: float = 0,
    ) -> None:
        """Draw an arrow.

        Parameters
        ----------
        start, end, colour
            Its two ends, and its `Colour`.
        heads
            ``"->"``, ``"<->"``, or ``"-"`` for a plain line.
        bend
            How far it bows to its right, as a fraction of its length.

        Examples
        --------
        >>> from bmlib.widgets import Drawing
        >>> Drawing("An arrow to the right.").arrow((10, 25), (90, 25))
        """
        style = {"arrowstyle": heads, "connectionstyle": f"arc3,rad={bend}", "lw": 1.4}
        style |= {"color": colour, "shrinkA": 0, "shrinkB": 0, "mutation_scale": 13}
        self.axes.annotate("", end, start, arrowprops=style, annotation_clip=False)

    def span(
        self, left: float, right: float, y: float, text: str, *, above: bool = False
    ) -> None:
        """Mark a stretch with a labelled bracket.

        Parameters
        ----------
        left, right, y
            The bracket's ends, and its height on the sheet.
        text
            Its label.
        above
            Whether the bracket is above what it marks, with its label on top.

        Examples
        --------
        >>> from bmlib.widgets import Drawing
        >>> Drawing("One batch of a run.").span(10, 40, 25, "batch")
        """
        outward = 1 if above else -1
        ends = y - 1.2 * outward
        self.axes.plot([left, left, right, right], [ends, y, y, ends], Colour.TRUTH, lw=1)
        self.text((left + right) / 2, y + outward, text, va="bottom" if above else "top")


def _tinted(colour: str) -> dict[str, Any]:
    fill = tuple(1 - TINT * (1 - level) for level in to_rgb(colour))
    return {"facecolor": fill, "edgecolor": colour, "lw": 1.2}

"""Sliders from one definition: live in Jupyter, and pre-drawn on a static page."""

import base64
import html
import inspect
import itertools
import json
import math
import sys
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from importlib.resources import files
from typing import Any

import ipywidgets
from matplotlib.figure import Figure

from bmlib.checks import as_count
from bmlib.widgets.controls import (
    RunButton,
    button_html,
    caption,
    label,
    slider,
    slider_html,
)
from bmlib.widgets.figures import data_uri, display_width, encode, image_tag, on_static_page
from bmlib.widgets.frame_layout import FrameLayout

MOST_FRAMES = 400  # a static page holds every combination, at 10 to 30 kB each


@dataclass(frozen=True)
class NewRuns:
    """What `new_runs` returns."""

    on_page: int

    def __iter__(self) -> Iterator[int]:
        return iter(range(self.on_page))


def new_runs(on_page: int = 4) -> NewRuns:
    """In place of a slider's choices: a "New run" button that counts 0, 1, 2 and so on.

    Use the number in `draw` to seed its simulation.

    Parameters
    ----------
    on_page
        How many runs a static page holds before it starts again. Jupyter has no limit.

    Returns
    -------
    NewRuns
        A value for one of the keywords of `explore`.

    Examples
    --------
    >>> import numpy as np
    >>> from bmlib.widgets import explore, figure, new_runs
    >>> def draw(n=10, run=0):
    ...     fig, ax = figure("Noise.")
    ...     ax.plot(np.random.default_rng(run).normal(size=n))
    ...     return fig
    >>> explore(draw, n=[10, 100], run=new_runs())
    Explorer with sliders for n, and a button for a new run
    """
    return NewRuns(as_count(on_page, "on_page", at_least=2))


def explore(draw: Callable[..., Figure], /, **choices: Iterable[Any]) -> "Explorer":
    """A picture with one slider for each keyword. Make it the last line of a cell.

    Parameters
    ----------
    draw
        Takes one value for each keyword and returns a matplotlib Figure. A slider starts
        at that parameter's default, or else at its first choice.
    **choices
        The values that each slider steps through, or `new_runs()` for a button.

    Returns
    -------
    Explorer
        It shows itself as live sliders in Jupyter, and as pre-drawn ones on a static page.

    Examples
    --------
    >>> from bmlib.widgets import explore, figure
    >>> def draw(slope=2):
    ...     fig, ax = figure(f"A line of slope {slope}.")
    ...     ax.plot([0, 1], [0, slope])
    ...     return fig
    >>> explore(draw, slope=[1, 2, 3])
    Explorer with sliders for slope
    """
    return Explorer(draw, choices)


class Explorer:
    """What `explore` returns. It shows itself in the form that suits where it is."""

    def __init__(
        self, draw: Callable[..., Figure], choices: dict[str, Iterable[Any]]
    ) -> None:
        if not choices:
            raise ValueError(
                "Give at least one slider, such as explore(draw, n=[10, 100])."
            )
        try:
            arguments = inspect.signature(draw).bind(**choices)
        except TypeError as error:
            raise ValueError(
                f"The sliders do not fit draw's parameters: {error}."
            ) from None
        self._draw = draw
        self._buttons = [n for n, given in choices.items() if isinstance(given, NewRuns)]
        self._choices = {name: _as_choices(name, given) for name, given in choices.items()}
        self._start = tuple(
            _starting_position(name, values, arguments.signature)
            for name, values in self._choices.items()
        )

    def __repr__(self) -> str:
        names = [caption(name) for name in self._choices if name not in self._buttons]
        parts = [f"sliders for {', '.join(names)}"] * bool(names)
        parts += ["a button for a new run"] * bool(self._buttons)
        return "Explorer with " + ", and ".join(parts)

    def _repr_mimebundle_(self, **_: Any) -> dict[str, Any]:
        if on_static_page():
            return {"text/html": self.html(), "text/plain": repr(self)}
        widget = self.widget()
        # The still picture is for viewers that cannot run widgets.
        still = base64.b64encode(widget.children[-1].value).decode()
        return {**widget._repr_mimebundle_(), "image/png": still, "text/plain": repr(self)}

    def widget(self) -> Any:
        """Live ipywidgets: the controls, then a line for errors, then the picture."""
        controls = [
            RunButton(start) if name in self._buttons else slider(name, values, start)
            for (name, values), start in zip(
                self._choices.items(), self._start, strict=True
            )
        ]
        first = self._figure(self._start)
        problem = ipywidgets.HTML()
        picture = ipywidgets.Image(value=encode(first, "png"), width=display_width(first))

        def redraw(change: Any) -> None:
            try:
                fig = self._figure(tuple(control.value for control in controls))
                picture.value, problem.value = encode(fig, "png"), ""
            except Exception as error:  # Jupyter would hide it, and the slider look dead
                problem.value = html.escape(f"Could not draw this: {error!r}")
                raise

        for control in controls:
            control.observe(redraw, names="value")
        return ipywidgets.VBox([*controls, problem, picture])

    def html(self) -> str:
        """Self-contained HTML: native sliders over a frame for every combination."""
        sizes = [len(values) for values in self._choices.values()]
        if math.prod(sizes) > MOST_FRAMES:
            raise ValueError(
                f"These sliders have {math.prod(sizes)} combinations, and a static page "
                f"can hold {MOST_FRAMES}; give them fewer choices."
            )
        frames, picture, layout = [], "", FrameLayout()
        for positions in itertools.product(*map(range, sizes)):
            fig = self._figure(positions)
            layout.adopt(fig)
            frames.append({"src": data_uri(fig), "alt": str(fig.get_label())})
            if positions == self._start:
                picture = image_tag(fig, frames[-1]["src"])
        sliders = "".join(
            (button_html if name in self._buttons else slider_html)(name, values, start)
            for (name, values), start in zip(
                self._choices.items(), self._start, strict=True
            )
        )
        data = json.dumps(frames).replace("<", "\\u003c")  # no text can close the script
        script = files(__package__).joinpath("explorer.js").read_text(encoding="utf-8")
        return (
            f'<div class="bm-explorer">{sliders}{picture}'
            f'<script type="application/json">{data}</script>'
            f"<script>{script}</script></div>"
        )

    def _figure(self, positions: tuple[int, ...]) -> Figure:
        chosen = zip(self._choices.items(), positions, strict=True)
        settings = {
            name: i if name in self._buttons else values[i] for (name, values), i in chosen
        }
        fig = self._draw(**settings)
        if not isinstance(fig, Figure):
            raise ValueError(f"draw must return a Figure, not {fig!r}; add `return fig`.")
        if pyplot := sys.modules.get("matplotlib.pyplot"):
            pyplot.close(fig)  # or pyplot would keep every frame, and show them all
        if not fig.get_label():
            described = (f"{caption(name)} {label(v)}" for name, v in settings.items())
            fig.set_label("Plot for " + ", ".join(described))
        return fig


def _as_choices(name: str, given: Iterable[Any]) -> list[Any]:
    values = (
        list(given) if isinstance(given, Iterable) and not isinstance(given, str) else []
    )
    if len(values) < 2:
        raise ValueError(f"The slider {name} needs a list of at least 2 choices.")
    return values


def _starting_position(name: str, values: list[Any], signature: inspect.Signature) -> int:
    parameter = signature.parameters.get(name)
    if parameter is not None and parameter.default in values:
        return values.index(parameter.default)
    return 0

"""Answer boxes from one definition: live in Jupyter, and offline on a static page."""

import html
import json
from dataclasses import dataclass
from importlib.resources import files
from typing import Any

import ipywidgets

from bmlib.widgets.figures import on_static_page
from bmlib.widgets.marking import RIGHT, RULES, Answer


def ask(exercise: str, *answers: Answer) -> "Questions":
    """A box for each answer, which says whether a reply is right. End a cell with it.

    Parameters
    ----------
    exercise
        A name such as "4.1", under which a published page remembers the reader's progress.
    *answers
        An `Answer` for each box, with different labels.

    Returns
    -------
    Questions
        It shows itself as the boxes, in Jupyter or on a static page.

    Examples
    --------
    >>> from bmlib.widgets import Answer, ask
    >>> ask("2.1", Answer("mean", 5.8), Answer("half-width", 0.289))
    Answer boxes for exercise 2.1: mean; half-width
    """
    if not answers or not all(isinstance(answer, Answer) for answer in answers):
        raise ValueError('Give at least one Answer, as in ask("2.1", Answer("mean", 5.8)).')
    if len({answer.label for answer in answers}) < len(answers):
        raise ValueError("Two answers have the same label; give each its own.")
    return Questions(str(exercise), answers)


@dataclass(frozen=True, repr=False)
class Questions:
    """What `ask` returns. It shows itself in the form that suits where it is."""

    exercise: str
    answers: tuple[Answer, ...]

    def __repr__(self) -> str:
        labels = "; ".join(answer.label for answer in self.answers)
        return f"Answer boxes for exercise {self.exercise}: {labels}"

    def _repr_mimebundle_(self, **_: Any) -> dict[str, Any]:
        if on_static_page():
            return {"text/html": self.html(), "text/plain": repr(self)}
        return {**self.widget()._repr_mimebundle_(), "text/plain": repr(self)}

    def widget(self) -> Any:
        """Live ipywidgets: a row for each answer."""
        rows = [_live_row(answer) for answer in self.answers]
        return ipywidgets.Box(rows, layout={"flex_flow": "column"})

    def html(self) -> str:
        """Self-contained HTML: a form for each answer."""
        script = files(__package__).joinpath("questions.js").read_text(encoding="utf-8")
        return (
            '<div class="bm-questions tex2jax_ignore mathjax_ignore" '
            f'data-exercise="{html.escape(self.exercise)}" '
            f'data-rules="{html.escape(json.dumps(RULES))}">'
            f"{''.join(map(_form, self.answers))}<script>{script}</script></div>"
        )


def _live_row(answer: Answer) -> Any:
    box = ipywidgets.Text(
        description=answer.label,
        continuous_update=False,  # so it is marked on Enter, and not half-way through
        style={"description_width": "initial"},
        layout={"width": f"{14 + 0.55 * len(answer.label):.0f}em", "max_width": "95%"},
    )
    button = ipywidgets.Button(description="Check", layout={"width": "6em"})
    response = ipywidgets.HTML()

    def mark(_: Any) -> None:
        said = answer.respond(box.value)
        response.value = f"{'✓' if said == RIGHT else '✗'} {html.escape(said)}"

    box.observe(mark, names="value")
    button.on_click(mark)
    return ipywidgets.HBox([box, button, response], layout={"flex_flow": "row wrap"})


def _form(answer: Answer) -> str:
    label, bands = html.escape(answer.label), html.escape(json.dumps(answer._bands()))
    return (
        f'<form data-label="{label}" data-bands="{bands}"><label><span>{label}</span> '
        '<input type="text" autocomplete="off" spellcheck="false"></label> '
        '<button>Check</button> <output aria-live="polite"></output></form>'
    )

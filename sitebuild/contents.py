"""What the notebooks' prose numbers, and where on the site each thing is."""

import re
from dataclasses import dataclass
from pathlib import Path

import nbformat

NUMBERED = {
    "equation": r"\\tag\{(\d+\.\d+)\}",
    "section": r"^## (\d+\.\d+) ",
    "exercise": r"^### Exercise (\d+\.\d+)",
    "theorem": r"^> \*\*Theorem (\d+\.\d+)",
    "lemma": r"^> \*\*Lemma (\d+\.\d+)",
    "corollary": r"^> \*\*Corollary (\d+\.\d+)",
}
TITLES = {"chapter": r"\A# (\d+)\. ", "appendix": r"\A# ([A-Z])\. "}


@dataclass(frozen=True)
class Contents:
    """The Markdown of every notebook, by page."""

    prose: dict[str, str]

    @classmethod
    def read(cls, sources: dict[str, Path]) -> "Contents":
        """From each page's source file."""
        return cls(
            {
                page: "\n\n".join(
                    cell.source
                    for cell in nbformat.read(path, as_version=4).cells
                    if cell.cell_type == "markdown"
                )
                for page, path in sorted(sources.items())
                if path.suffix == ".ipynb"
            }
        )

    def targets(self) -> dict[tuple[str, str], tuple[str, str]]:
        """For each kind and number, such as ("lemma", "2.1"), its page and anchor."""
        found = {}
        for page, text in self.prose.items():
            for kind, pattern in (NUMBERED | TITLES).items():
                for number in re.findall(pattern, text, re.MULTILINE):
                    anchor = "" if kind in TITLES else anchor_of(kind, number)
                    found[kind, number] = page, anchor
        return found


def anchor_of(kind: str, number: str) -> str:
    """Such as "equation-4-13". For an exercise, Sphinx makes the same from its heading."""
    return f"{kind}-{number.replace('.', '-')}"

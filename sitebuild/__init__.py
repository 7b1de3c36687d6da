"""The Sphinx extension for a site, with slides, that needs no kernel and no network."""

import os
from typing import Any

from sphinx.application import Sphinx

from bmlib.widgets.figures import STATIC_PAGE_VARIABLE
from sitebuild import (
    downloads,
    folds,
    fresh_outputs,
    links,
    lookup,
    mathjax,
    notices,
    references,
    reflow,
    slides,
    theme,
)
from sitebuild.kernels import quieten_kernels


def setup(app: Sphinx) -> dict[str, Any]:
    """Called by Sphinx, because `_config.yml` names this package."""
    os.environ[STATIC_PAGE_VARIABLE] = "1"  # the notebooks' kernels inherit it
    quieten_kernels()
    for part in (
        fresh_outputs,
        references,
        folds,
        reflow,
        mathjax,
        theme,
        slides,
        downloads,
        links,
        notices,
        lookup,
    ):
        part.setup(app)
    return {"parallel_read_safe": True}

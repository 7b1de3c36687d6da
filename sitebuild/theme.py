"""The theme's options, and mends to what it and Sphinx write.

Setting `html_theme_options` in `_config.yml` would replace those that Jupyter Book makes
from the rest of that file, and so lose the repository and its launch buttons.
"""

import re
from typing import Any

from sphinx.application import Sphinx
from sphinx.config import Config

from sitebuild.styles import HERE

OPTIONS = {
    "use_fullscreen_button": False,
    "navigation_with_keys": False,  # the arrow keys belong to the sliders
}
LINK_FROM_SOURCE = re.compile(
    r'(<div class="viewcode-block" id="([\w.]+)">\s*<a [^>]*href=")([^"#]*)#([\w.]+)'
)


def setup(app: Sphinx) -> None:
    """Adjust the options before the theme reads them."""
    app.connect("config-inited", _configure)
    app.connect("html-page-context", _mend_page)


def _configure(app: Sphinx, config: Config) -> None:
    config.templates_path = [str(HERE / "templates" / "theme"), *config.templates_path]
    options = config.html_theme_options
    options.update(OPTIONS)
    if options.get("repository_url"):
        options["use_repository_button"] = True
    else:
        options["launch_buttons"] = {}  # the theme fails if they have nothing to launch


def _mend_page(
    app: Sphinx, page: str, template: str, context: dict[str, Any], doctree: object
) -> None:
    def back_to_entry(link: re.Match[str]) -> str:
        # Sphinx supposes that all of a module's names are documented under one prefix.
        known = app.env.get_domain("py").data["objects"]
        module = page.removeprefix("_modules/").replace("/", ".")
        names = [f"{prefix}.{link[2]}" for prefix in (module, "bmlib", "bmlib.widgets")]
        anchor = next((known[name].node_id for name in names if name in known), link[4])
        return f"{link[1]}{link[3]}#{anchor}"

    if "body" in context:
        # A screen reader should say the words on the fold, "Show the code".
        body = context["body"].replace(' aria-label="Toggle hidden content"', "")
        context["body"] = LINK_FROM_SOURCE.sub(back_to_entry, body)

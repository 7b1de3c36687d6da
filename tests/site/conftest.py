"""Serves the built book under a sub-path, to a browser that can reach nothing else."""

import os
import re
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest
from playwright.sync_api import expect, sync_playwright

from sitebuild.browser import NO_CHROMIUM, find_chromium, launch
from tests.helpers import ROOT
from tests.site.checks import HTML

expect.set_options(timeout=30_000)  # as for actions; a chapter is slow to typeset


def cannot_run(reason):
    (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)


class QuietHandler(SimpleHTTPRequestHandler):
    def log_message(self, *_):
        pass


@pytest.fixture(scope="session")
def site():
    if not (HTML / "index.html").exists():
        cannot_run("The book has not been built. Run `make book`.")
    server = ThreadingHTTPServer(
        ("127.0.0.1", 0), partial(QuietHandler, directory=HTML.parent)
    )
    threading.Thread(target=server.serve_forever, daemon=True).start()
    yield f"http://127.0.0.1:{server.server_port}/html/"
    server.shutdown()


@pytest.fixture(scope="session")
def browser():
    if not find_chromium():
        cannot_run(NO_CHROMIUM)
    with sync_playwright() as playwright:
        yield launch(playwright)


@pytest.fixture
def visit(browser, site):
    """Opens a page. The test fails if the page asks for anything outside, errs or warns."""
    problems = []
    context = browser.new_context()

    def refuse(route):
        problems.append(f"outside request: {route.request.url}")
        route.abort()

    def complain(message):
        if message.type in ("warning", "error"):
            problems.append(f"console: {message.text}")

    def open_page(address, width=1280, height=720, scheme="light"):
        page = context.new_page()
        page.emulate_media(color_scheme=scheme)
        page.on("console", complain)
        page.set_viewport_size({"width": width, "height": height})
        page.on("pageerror", lambda error: problems.append(f"script error: {error}"))
        page.on(
            "response", lambda r: r.status >= 400 and problems.append(f"missing: {r.url}")
        )
        page.goto(address if "://" in address else site + address)
        page.evaluate("async () => { await window.MathJax?.startup?.promise }")
        return page

    # With a pattern, the site's own files need not wait for Python to let each through.
    outside = re.compile(f"^(?!{re.escape(site)}|{re.escape(ROOT.as_uri())})")
    context.route(outside, refuse)
    yield open_page
    context.close()
    assert not problems

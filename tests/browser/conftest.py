"""A real Chromium, whose pages may neither log an error nor ask anything of another origin."""

import shutil
from os import environ
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect, sync_playwright

PATIENCE_MS = 30_000


@pytest.fixture(scope="session")
def browser():
    """`HICATS_CHROMIUM`, else the `chromium` on the path, else Playwright's own."""
    expect.set_options(timeout=PATIENCE_MS)
    with sync_playwright() as playwright:
        path = environ.get("HICATS_CHROMIUM") or shutil.which("chromium")
        browser = playwright.chromium.launch(executable_path=path)
        yield browser
        browser.close()


@pytest.fixture
def open_page(browser):
    """Opens an address in a fresh profile. Console errors that mention `tolerated` are part of the test."""
    contexts, faults = [], []

    def open_page(url, tolerated=None, **options):
        context = browser.new_context(viewport={"width": 1366, "height": 900}, **options)
        contexts.append(context)

        def on_request(request):
            address = urlsplit(request.url)
            if address.scheme != "data" and address[:2] != urlsplit(url)[:2]:
                faults.append(f"Asked for {request.url}")

        def on_message(message):
            if message.type == "error" and not (tolerated and tolerated in message.text):
                faults.append(message.text)

        context.on("request", on_request)
        context.on("console", on_message)
        context.on("weberror", lambda thrown: faults.append(thrown.error.stack))
        page = context.new_page()
        page.goto(url)
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert faults == []

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.browser import chromium
from tests.browser.driver import PATIENCE_S, Dashboard, serving

expect.set_options(timeout=PATIENCE_S * 1000)


@pytest.fixture(scope="session")
def server_url():
    with serving() as url:
        yield url


@pytest.fixture(scope="session")
def browser():
    with sync_playwright() as playwright:
        yield chromium.launch(playwright)


@pytest.fixture
def dashboard(browser, server_url):
    """A new user's tab at 1280 × 720. A console error or a request to another host fails the test."""
    with browser.new_context(viewport={"width": 1280, "height": 720}) as context:
        tab = Dashboard(context.new_page(), server_url)
        yield tab
    assert tab.faults == []

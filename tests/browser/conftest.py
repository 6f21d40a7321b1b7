from urllib.parse import urljoin

import pytest
from playwright.sync_api import expect, sync_playwright

import hump
from tests.browser import chromium
from tests.browser.driver import PATIENCE_S, Dashboard, serving

expect.set_options(timeout=PATIENCE_S * 1000)


@pytest.fixture(scope="session")
def server_url():
    hump.plan_train(hump.random_train(cuts=1))  # so that no test waits for the kernels of humping to compile
    with serving() as url:
        yield url


@pytest.fixture(scope="session")
def window(tmp_path_factory):
    """A context for each test would open a window and compile every script anew."""
    profile, size = tmp_path_factory.mktemp("profile"), {"width": 1280, "height": 720}
    with (
        sync_playwright() as playwright,
        chromium.launch_window(playwright, profile, viewport=size) as opened,
    ):
        yield opened


@pytest.fixture(scope="session")
def browser(window):
    """For a test that needs a context of its own, with a cold cache."""
    return window.browser


@pytest.fixture
def dashboard(window, server_url):
    """A new user's tab at 1280 × 720. A console error or a request to another host fails the test.

    Only the cache outlasts it, so set routes and scripts on the page, and not on its context.
    """
    tab = Dashboard(window.new_page(), server_url)
    try:
        yield tab
    finally:
        _forget_user(window, server_url)
    assert tab.faults == []


def _forget_user(window, url):
    """Session storage and history go with the tabs. A job left running would hold up the next test's."""
    blank, *tabs = window.pages
    window.set_offline(False)
    for page in tabs:
        jobs = page.evaluate("window.hump?.tab?.get('jobs') ?? []")
        page.close()
        for _, run in jobs:
            window.request.post(f"{url}api/job", data={"id": run["id"], "cancel": True})
    window.unroute_all()
    window.clear_permissions()
    session = window.new_cdp_session(blank)
    stored = {"origin": urljoin(url, "/").rstrip("/"), "storageTypes": "cookies,local_storage,indexeddb"}
    session.send("Storage.clearDataForOrigin", stored)
    session.detach()

from playwright.sync_api import expect

from tests.browser.driver import Dashboard, serving


def test_the_dashboard_works_under_a_prefix(browser, monkeypatch):
    """A request outside the prefix is one of the tab's faults."""
    monkeypatch.setenv("DASH_URL_BASE_PATHNAME", "/lab/hump/")
    with serving() as url, browser.new_context() as context:
        assert url.endswith("/lab/hump/")
        tab = Dashboard(context.new_page(), url)
        with tab.open().changing_scenario():
            tab.page.get_by_label("Replicas").fill("10,000")
        assert tab.scenario().replicas == 10_000
        assert tab.go("s-curves").plotted("s-curves")
        assert tab.export("s-curves", "csv")[1]
        expect(tab.go("train").page.locator("#train-grid .ag-row").first).to_be_attached()
        assert tab.rest().page.url.startswith(url)
        assert tab.faults == []

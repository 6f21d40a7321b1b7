"""The dashboard in a real browser: a slider's move to the finished redraw, and a warm start."""

import statistics
import time
from collections.abc import Iterator
from importlib import import_module

from playwright.sync_api import sync_playwright

from benchmarks.measure import Figure

_MOVES = 30
# From the key's own event, to the end of the frame that shows the last of the view's plots.
_NEXT_REDRAW_MS = """() => { window.redraw = new Promise(done => {
    addEventListener("keydown", key => addEventListener("drawn", () =>
        requestAnimationFrame(() => setTimeout(() => done(performance.now() - key.timeStamp))),
    {once: true, capture: true}), {once: true, capture: true});
})}"""
_FIRST_DRAWN = """addEventListener("drawn", () => window.firstMs ??= performance.now(), true)"""


def measure(series_s: float) -> Iterator[Figure]:
    chromium, driver = (import_module(f"tests.browser.{name}") for name in ("chromium", "driver"))
    with driver.serving():  # compiles, if need be
        pass
    started_s = time.perf_counter()
    with driver.serving() as url, sync_playwright() as playwright:
        yield Figure("a warm start of the server, until it listens", time.perf_counter() - started_s, "s")
        page = chromium.launch(playwright).new_page(viewport={"width": 1280, "height": 720})
        page.add_init_script(_FIRST_DRAWN)
        dashboard = driver.Dashboard(page, url).open()
        first_s = page.evaluate("firstMs") / 1000
        yield Figure("then the first plots, with nothing in the browser's cache", first_s, "s", "at most", 2)
        for view in ("rolling", "s-curves", "modes", "intervals"):
            slider, times_ms = dashboard.open(view).page.get_by_role("slider", name="V2"), []
            for _ in range(_MOVES):
                page.evaluate(_NEXT_REDRAW_MS)
                slider.press("ArrowLeft")
                times_ms.append(page.evaluate("redraw"))
                dashboard.settle()
            name, median_ms = f"a slider's move to the redraw, median: {view}", statistics.median(times_ms)
            yield Figure(name, median_ms, "ms", "at most", 100 if view == "rolling" else 150)

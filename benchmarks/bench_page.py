"""The dashboard in a real browser: a slider's move to the finished redraw, and a warm start."""

import statistics
import time
from collections.abc import Iterator
from contextlib import ExitStack
from importlib import import_module

from playwright.sync_api import sync_playwright

from benchmarks.measure import Figure
from hump import Mode, Scenario

_MOVES = 30
_MOVED = [("overview", slider, None) for slider in ("V1", "V2", "Point of observation")]
_MOVED += [(view, "V1", None) for view in ("rolling", "s-curves", "modes", "intervals")]
_LOOKING_FAR = Scenario(mode=Mode(v1=6, v2=5.4), at_m=300)  # where V2 changes the S-curves themselves
# From the key's own event to the end of the frame with the plots in sight.
_NEXT_REDRAW_MS = """() => { window.redraw = (async () => {
    const key = await new Promise(done => addEventListener("keydown", done, {once: true, capture: true}));
    const painted = done => requestAnimationFrame(() => setTimeout(done));
    await new Promise(done => addEventListener("drawn", () => painted(done), {once: true, capture: true}));
    return performance.now() - key.timeStamp;
})()}"""
_FIRST_DRAWN = """addEventListener("drawn", () => window.firstMs ??= performance.now(), true)"""
_UNTIL_DASH_MS = 'performance.getEntries().find(entry => entry.name.endsWith("_dash-layout")).startTime'


def measure(series_s: float) -> Iterator[Figure]:
    chromium, driver = (import_module(f"tests.browser.{name}") for name in ("chromium", "driver"))
    with driver.serving():  # compiles, if need be
        pass
    started_s = time.perf_counter()
    with driver.serving() as url, ExitStack() as stack:
        yield Figure("a warm start of the server, until it listens", time.perf_counter() - started_s, "s")
        browser = chromium.launch(stack.enter_context(sync_playwright()))
        page = browser.new_page(viewport={"width": 1280, "height": 720})
        page.add_init_script(_FIRST_DRAWN)
        dashboard = driver.Dashboard(page, url).open("overview")
        first_s = page.evaluate("firstMs") / 1000
        yield Figure("then the first plots, with an empty browser cache", first_s, "s", "at most", 1.5)
        yield Figure("  of which loading the libraries", page.evaluate(_UNTIL_DASH_MS) / 1000, "s")
        reloaded_s = dashboard.open("overview").page.evaluate("firstMs") / 1000
        yield Figure("the first plots after a reload", reloaded_s, "s")
        for view, moved, scenario in [*_MOVED, ("s-curves", "V2", _LOOKING_FAR)]:
            slider, times_ms = (
                dashboard.open(view, scenario=scenario).page.get_by_role("slider", name=moved),
                [],
            )
            for _ in range(_MOVES):
                page.evaluate(_NEXT_REDRAW_MS)
                slider.press("ArrowLeft")
                times_ms.append(page.evaluate("redraw"))
                dashboard.settle()
            name = f"{view}: a move of {moved} to the redrawn window, median"
            yield Figure(name, statistics.median(times_ms), "ms", "at most", 80)

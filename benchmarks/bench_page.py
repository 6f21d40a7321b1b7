"""The dashboard in a real browser: a slider's move to the finished redraw, and a warm start."""

import statistics
import subprocess
import time
from collections.abc import Iterator
from importlib import import_module
from pathlib import Path
from tempfile import TemporaryDirectory
from urllib.request import Request, urlopen

from playwright.sync_api import Playwright, sync_playwright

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
_UNTIL_DASH_MS = 'performance.getEntries().find(entry => entry.name.endsWith("_dash-layout")).startTime'
_LEFT_ALONE_S = 5  # for the browser to start, and then for the page to load


def _first_visit_ms(playwright: Playwright, program: list[str], url: str) -> list[float]:
    """Until the first plots, and until Dash asks for the page, in a browser that nothing is attached to.

    A debugger such as Playwright has V8 parse a library again whenever that catches an error of its own.
    """
    with TemporaryDirectory(ignore_cleanup_errors=True) as profile:
        options = ["--headless", "--no-sandbox", "--window-size=1280,860", "--remote-debugging-port=0"]
        command = [*program, *options, f"--user-data-dir={profile}", "about:blank"]
        with subprocess.Popen(command, stderr=subprocess.DEVNULL) as browser:
            try:
                time.sleep(_LEFT_ALONE_S)
                control = f"http://127.0.0.1:{Path(profile, 'DevToolsActivePort').read_text().split()[0]}"
                urlopen(Request(f"{control}/json/new?{url}", method="PUT")).close()
                time.sleep(_LEFT_ALONE_S)
                pages = playwright.chromium.connect_over_cdp(control).contexts[0].pages
                page = next(page for page in pages if page.url.startswith(url))
                page.wait_for_function("hump.firstDrawnMs")
                return page.evaluate(f"[hump.firstDrawnMs, {_UNTIL_DASH_MS}]")
            finally:
                browser.terminate()


def measure(series_s: float) -> Iterator[Figure]:
    chromium, driver = (import_module(f"tests.browser.{name}") for name in ("chromium", "driver"))
    with driver.serving():  # compiles, if need be
        pass
    started_s = time.perf_counter()
    with driver.serving() as url, sync_playwright() as playwright:
        yield Figure("a warm start of the server, until it listens", time.perf_counter() - started_s, "s")
        first_ms, libraries_ms = _first_visit_ms(playwright, [chromium.find(), *chromium.QUIET], url)
        yield Figure("the first plots, with an empty browser cache", first_ms / 1000, "s", "at most", 1.5)
        yield Figure("  of which loading the libraries", libraries_ms / 1000, "s")
        page = chromium.launch(playwright).new_page(viewport={"width": 1280, "height": 720})
        dashboard = driver.Dashboard(page, url)
        for name in ("the same under a debugger", "and after a reload there"):
            yield Figure(name, dashboard.open("overview").page.evaluate("hump.firstDrawnMs") / 1000, "s")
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

"""A real server, and a browser tab on it, for tests and benchmarks."""

import os
import re
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import parse_qs, urlencode, urlsplit

from hump.files.scenario.link import decode_link, encode_link

ROOT = Path(__file__).parent.parent.parent
PATIENCE_S = float(os.environ.get("HUMP_PATIENCE_S", 60))
_START_S = 600  # a first start compiles


@contextmanager
def serving(*words, port=0, cwd=ROOT):
    """The address of a server in a process of its own: `hump serve`, or `python WORDS`."""
    with tempfile.TemporaryDirectory() as folder, (log := Path(folder, "log")).open("wb") as file:
        command = [sys.executable, *(words or ("-m", "hump", "serve")), "--port", str(port)]
        process = subprocess.Popen(command, cwd=cwd, stdout=file, stderr=file)
        try:
            deadline = time.monotonic() + _START_S
            while not (found := re.search(r"http://\S+/(?= )", log.read_text(errors="replace"))):
                assert process.poll() is None and time.monotonic() < deadline, log.read_text(errors="replace")
                time.sleep(0.02)
            yield found[0]
        finally:
            process.terminate()
            process.wait()
            if "Traceback" in (said := log.read_text(errors="replace")):
                print(said, file=sys.stderr)


class Dashboard:
    """`page` is Playwright's. `faults` gathers console errors and requests to other hosts."""

    def __init__(self, page, url):
        self.page, self.url, self.faults = page, url, []
        page.set_default_timeout(PATIENCE_S * 1000)
        page.on("console", lambda message: message.type == "error" and self.faults.append(message.text))
        page.on("pageerror", lambda error: self.faults.append(str(error)))
        own = (url, f"blob:{url}", "data:")
        page.on("request", lambda request: request.url.startswith(own) or self.faults.append(request.url))

    def open(self, page="rolling", *, scenario=None, pinned=None, **keys):
        """`keys` are those of the address: lang="uk", large=1, topic="…"."""
        tokens = {key: encode_link(given) for key, given in (("s", scenario), ("pin", pinned)) if given}
        self.page.goto(f"{self.url}?{urlencode({'page': page} | tokens | keys)}")
        return self.settle()

    def go(self, name):
        """Click a page's name, "en", "uk" or "projector" in the navigation."""
        before = self.page.locator("main > div").get_attribute("id")
        link = self.page.locator(f"#to-{name}")
        if not link.is_visible():
            self.page.locator("nav .group", has=link).hover()
        link.click()
        self.page.locator(f'main > div:not([id="{before}"])').wait_for(state="attached")
        return self.settle()

    def settle(self):
        """Wait for the shell, and for the scenario's view if the page has one, with no pause for its end."""
        self.page.wait_for_function(
            """() => document.querySelector("main") && !hump.catchUp() && location.search.includes("s=")
                && !document.querySelector('[data-view]:not([aria-busy="false"]), [data-view] > [aria-busy]')
                && [hump.visit.s, "needs-a-file"].includes(new URLSearchParams(location.search).get("s"))"""
        )
        return self

    def rest(self):
        """Wait until no callback is on its way: a page's parts come in any order."""
        self.page.wait_for_function("() => !document.querySelector('._dash-loading-callback')")
        return self.settle()

    @contextmanager
    def changing_scenario(self):
        """Wait, after the block, until what it did has reached the plots and the address bar."""
        before = self.page.evaluate("hump.visit.s")
        yield
        self.page.wait_for_function("before => hump.visit.s !== before", arg=before)
        self.settle()

    @contextmanager
    def redrawing(self, name):
        """Wait, after the block, until the plot has new data. Its canvas stays, with the old, until then."""
        data = f'document.querySelector(`[data-name="{name}"] .canvas`)?.data'
        before = self.page.evaluate(f"JSON.stringify({data})")
        yield
        self.page.wait_for_function(f"before => (JSON.stringify({data}) ?? before) !== before", arg=before)

    def address(self):
        return {
            key: values[0]
            for key, values in parse_qs(urlsplit(self.page.evaluate("location.href")).query).items()
        }

    def scenario(self):
        return decode_link(self.settle().address()["s"])

    def card(self, name):
        """A plot's card by its figure's name, a table's by `table-NAME`; also "notes" and "downloads"."""
        return self.page.locator(f'main [data-name="{name}"]')

    def plotted(self, name):
        """The traces on screen, each with its `name`, `x` and `y`."""
        self.card(name).locator(".main-svg").first.wait_for()
        return (
            self.card(name)
            .locator(".canvas")
            .evaluate("p => p._fullData.map(({name, x = [], y = []}) => ({name, x: [...x], y: [...y]}))")
        )

    def click_plot(self, name, x, y):
        """Click where the first panel's axes read `x` and `y`."""
        self.plotted(name)
        canvas = self.card(name).locator(".canvas")
        canvas.evaluate("plot => plot.scrollIntoView({block: 'center'})")
        left, top = canvas.evaluate(
            """(plot, [x, y]) => {
                const box = plot.getBoundingClientRect(), {xaxis, yaxis} = plot._fullLayout;
                return [box.left + xaxis._offset + xaxis.d2p(x), box.top + yaxis._offset + yaxis.d2p(y)];
            }""",
            [x, y],
        )
        self.page.mouse.click(left, top)

    def download(self, button):
        """The name and content of the file that a click on `button` saves."""
        with self.page.expect_download(timeout=180_000) as started:
            button.click()
        return started.value.suggested_filename, Path(started.value.path()).read_bytes()

    def export(self, name, format, **look):
        """A plot's file through its dialog; `look` has the fields of `Look`."""
        self.card(name).locator("[data-export]").click()
        dialog = self.page.get_by_role("dialog")
        for key, value in look.items():
            if key in ("style", "titles"):
                dialog.locator(f'[name="{key}"][value="{str(value).lower()}"]').check()
            elif key == "font":
                dialog.locator("[name=font]").select_option(value)
            else:
                dialog.locator(f'[name="{key}"]').fill(str(value))
        saved = self.download(dialog.get_by_role("button", name=format.upper()))
        self.page.keyboard.press("Escape")
        return saved

    def upload(self, id, name, content):
        file = {"name": name, "mimeType": "application/octet-stream", "buffer": content}
        self.page.locator(f"#{id} input[type=file]").set_input_files(file)

    @property
    def notice(self):
        return self.page.locator("#notices .notice")

"""Finds the browser for the tests. `python -m tests.browser.chromium` also installs one where it can."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

SETTING = "HUMP_BROWSER"
_NAMES = ("chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome")
_ON_MACOS = ("Google Chrome.app/Contents/MacOS/Google Chrome", "Chromium.app/Contents/MacOS/Chromium")
_ON_WINDOWS = ("Google/Chrome/Application/chrome.exe", "Chromium/Application/chrome.exe")
QUIET = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"]
_ADVICE = (
    "The browser tests need Chrome or Chromium. Install one (Debian: sudo apt-get install chromium; "
    f"macOS: brew install --cask google-chrome; Windows: winget install Google.Chrome), "
    f"or set {SETTING} to its path."
)


def find() -> str | None:
    if chosen := os.environ.get(SETTING):
        return shutil.which(chosen)
    windows = filter(None, map(os.environ.get, ("PROGRAMFILES", "PROGRAMFILES(X86)", "LOCALAPPDATA")))
    places = [
        Path(root, app) for root in ("/Applications", Path.home() / "Applications") for app in _ON_MACOS
    ]
    places += [Path(root, program) for root in windows for program in _ON_WINDOWS]
    return next(filter(None, (shutil.which(str(place)) for place in (*_NAMES, *places))), None)


def _options():
    if not (path := find()):
        raise RuntimeError(_ADVICE)
    return {"executable_path": path, "args": QUIET}


def launch(playwright):
    return playwright.chromium.launch(**_options())


def launch_window(playwright, profile, **options):
    """One window, whose tabs share the cache of files and compiled scripts in the folder `profile`."""
    return playwright.chromium.launch_persistent_context(profile, **_options(), **options)


def main() -> None:
    is_root = hasattr(os, "geteuid") and os.geteuid() == 0
    if not find() and not os.environ.get(SETTING) and is_root and shutil.which("apt-get"):
        unattended = os.environ | {"DEBIAN_FRONTEND": "noninteractive"}
        for words in (
            ["update"],
            ["install", "--yes", "--no-install-recommends", "chromium", "fonts-dejavu-core"],
        ):
            subprocess.run(["apt-get", "--quiet", *words], env=unattended, check=False)
    if not find():
        sys.exit(_ADVICE)
    print(f"Browser: {find()}")


if __name__ == "__main__":
    main()

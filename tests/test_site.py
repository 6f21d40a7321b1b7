"""The manual builds as a site, with no warning, and needs no other host."""

import re
import subprocess
import sys
from pathlib import Path

import pytest

import hump

ROOT = Path(__file__).parent.parent
LOADED = re.compile(r"""(?:<link[^>]+href=|\ssrc=|url\(|@import\s)["']?((?:https?:)?//[^"')\s]+)""")
pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    """A warning is a broken link, a docstring that does not parse, or a page that the README leaves out."""
    folder = tmp_path_factory.mktemp("site")
    command = [sys.executable, "-m", "sphinx", "-qW", "-c", "docs/site", ".", folder]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return folder


def test_every_page_is_in_the_navigation(site):
    listed = re.findall(
        r'toctree-l1[^>]*><a [^>]*href="docs/([^"]+)\.html"', (site / "README.html").read_text("utf-8")
    )
    assert sorted(listed) == sorted(page.stem for page in (ROOT / "docs").glob("*.md"))


def test_the_reference_has_every_export_and_the_methods_of_results(site):
    entries = set(
        re.findall(r'<dt [^>]*id="hump\.([\w.]+)"', (site / "docs" / "api.html").read_text("utf-8"))
    )
    assert entries >= {*hump.__all__, "Result.figure", "ResultFigure.to_plotly"} - {"__version__"}


def test_nothing_is_loaded_from_another_host(site):
    files = [*site.rglob("*.html"), *site.rglob("*.css")]
    assert len(files) > 20
    assert [address for file in files for address in LOADED.findall(file.read_text("utf-8"))] == []

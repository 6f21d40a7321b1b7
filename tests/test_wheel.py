"""A wheel, away from the checkout, has all that the dashboard needs."""

import re
import subprocess
import sys
from pathlib import Path
from urllib.request import urlopen
from zipfile import ZipFile

import pytest

from tests.browser.driver import ROOT, serving

# Python starts in the unpacked wheel, which comes before the checkout on its path.
SERVE = """
import os, sys, hump.cli
assert hump.cli.__file__.startswith(os.getcwd())
sys.modules["layouts"] = None
sys.exit(hump.cli.main(["serve", *sys.argv[1:]]))
"""


@pytest.mark.slow
def test_a_wheel_serves_the_dashboard_with_its_styles_and_scripts(tmp_path):
    subprocess.run(
        [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path], cwd=ROOT, check=True
    )
    with ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        assert {Path(name).parts[0].split("-")[0] for name in wheel.namelist()} == {"hump"}
        assert {"hump/py.typed", "hump/__init__.pyi", "hump/assets/plotly/LICENSE"} <= set(wheel.namelist())
        wheel.extractall(tmp_path / "site")
    with serving("-c", SERVE, cwd=tmp_path / "site") as url:
        linked = set(re.findall(r"assets/([\w./-]+)", urlopen(url).read().decode()))
        assert linked == {
            path.relative_to(ROOT / "assets").as_posix() for path in (ROOT / "assets").rglob("*.*")
        }
        for name in linked:
            assert urlopen(f"{url}assets/{name}").read() == (ROOT / "assets" / name).read_bytes()

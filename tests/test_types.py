"""What an editor or mypy sees of hump in a user's script."""

import re
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

import pytest

import hump

ROOT = Path(__file__).parent.parent
TYPES = {
    "hump.roll().points[0].speed_m_s.mean": "float",
    "hump.domain().fast": "Mode | None",
    "hump.example_hump().route(1)": "Route",
    "hump.Scenario().replace(seed=2).cut.wagons": "int",
    "hump.plan_train(hump.load_train('train.csv')).safe": "bool | None",
    "hump.run_study('five-zones')": "Study",
    "hump.simulate_station()": "StationResult",
}
MISTAKES = ["hump.rol()", "hump.roll(hump.Cut())", "hump.Cut(wagon=2)", "hump.sweep().points"]


@pytest.mark.slow
def test_a_script_sees_real_types_and_its_mistakes(tmp_path):
    shown = [*TYPES, *(f"hump.{name}" for name in hump.__all__)]
    lines = ["import hump", *(f"reveal_type({one})" for one in shown), *MISTAKES]
    (tmp_path / "script.py").write_text("\n".join(lines))
    # With the project's own settings, so that the cache of `make lint` serves.
    command = [sys.executable, "-m", "mypy", tmp_path / "script.py"]
    printed = subprocess.run(command, cwd=ROOT, capture_output=True, text=True).stdout
    revealed = re.findall(r'Revealed type is "(.*)"', re.sub(r"\b(\w+\.)+(?=\w)", "", printed))
    seen = dict(zip(shown, revealed, strict=True))
    assert {one: seen[one] for one in TYPES} == TYPES
    assert [one for one, kind in seen.items() if kind == "Any" or kind.endswith("-> Any")] == []
    assert [lines[int(at) - 1] for at in re.findall(r"script\.py:(\d+): error", printed)] == MISTAKES


def test_importing_hump_loads_nothing_of_it():
    script = "import sys, hump; print(*(name for name in sys.modules if name.startswith(('hump.', 'numpy'))))"
    assert subprocess.check_output([sys.executable, "-c", script], cwd=ROOT).split() == []


def test_no_export_has_the_name_of_a_module():
    """Importing the module would put it in the export's place."""
    assert [name for name in hump.__all__ if find_spec(f"hump.{name}")] == []

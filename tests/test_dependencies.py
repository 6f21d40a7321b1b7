"""What is declared is what is imported."""

import ast
import re
import sys
import tomllib
from pathlib import Path

ROOT = Path(__file__).parent.parent
EXTRAS = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["optional-dependencies"]
REQUIRED = (ROOT / "requirements.txt").read_text().split()
OURS = {"app", "benchmarks", "hump", "layouts", "tests"}


def declared(requirements):
    return {re.match(r"[\w-]+", line)[0].replace("-", "_") for line in requirements}


def imported(*patterns):
    modules = set()
    for file in (file for pattern in patterns for file in ROOT.glob(pattern)):
        for node in ast.walk(ast.parse(file.read_bytes())):
            if isinstance(node, ast.Import):
                modules.update(alias.name for alias in node.names)
            elif isinstance(node, ast.ImportFrom) and not node.level:
                modules.add(node.module)
    packages = {module.partition(".")[0] for module in modules} - OURS - sys.stdlib_module_names
    return {{"PIL": "pillow"}.get(package, package.lower()) for package in packages}


def test_the_product_declares_what_it_imports_and_nothing_else():
    used = imported("app.py", "hump/**/*.py", "layouts/**/*.py")
    assert used == declared(REQUIRED + EXTRAS["cluster"])


def test_the_tests_import_only_what_is_declared():
    assert imported("tests/**/*.py", "benchmarks/**/*.py") <= declared(REQUIRED + EXTRAS["test"])


def test_the_site_imports_only_what_is_declared():
    assert imported("docs/site/*.py") <= declared(REQUIRED + EXTRAS["docs"])


def test_every_requirement_has_a_lowest_version():
    assert [line for line in REQUIRED if ">=" not in line] == []

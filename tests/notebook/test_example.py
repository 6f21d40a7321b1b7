"""The example notebook runs in a real kernel."""

from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

ROOT = Path(__file__).parents[2]
RICH = {"text/html", "image/png", "application/vnd.plotly.v1+json"}


def notebook():
    return nbformat.read(ROOT / "docs" / "example.ipynb", as_version=4)


def code_cells(book):
    return [cell for cell in book.cells if cell.cell_type == "code"]


def test_it_is_stored_without_outputs():
    assert {(len(cell.outputs), cell.execution_count) for cell in code_cells(notebook())} == {(0, None)}


@pytest.mark.slow
def test_every_cell_shows_a_table_or_a_figure_and_no_warning(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path))
    monkeypatch.setenv("JUPYTER_DATA_DIR", str(tmp_path))  # so that the kernel is this Python's
    _imports, *cells = code_cells(NotebookClient(notebook(), timeout=600, startup_timeout=300).execute())
    for cell in cells:
        assert cell.outputs and all(RICH & set(output.get("data", ())) for output in cell.outputs), (
            cell.source
        )

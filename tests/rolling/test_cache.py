"""The kernel cache, on a small kernel of its own."""

import os
import sys
import tempfile
from importlib import import_module

import pytest
from numba.core.caching import IndexDataCacheFile

from hump.kernels import cache

SOURCE = "from hump.kernels.layout import kernel\n\n@kernel\ndef double(x):\n    return 2 * x\n"


def zeroed_inside(data):
    middle = len(data) // 2
    return data[: middle - 200] + bytes(400) + data[middle + 200 :]


@pytest.fixture
def start(tmp_path, monkeypatch):
    """Loads and calls the kernel as a new process would, and says whether it came from the disk."""
    monkeypatch.setattr(cache, "folder", lambda: tmp_path)
    (tmp_path / "small_kernel.py").write_text(SOURCE)
    monkeypatch.syspath_prepend(tmp_path)

    def from_disk():
        sys.modules.pop("small_kernel", None)
        double = import_module("small_kernel").double
        assert double(21) == 42
        return bool(double.stats.cache_hits)

    return from_disk


@pytest.mark.parametrize("suffix", ["nbi", "nbc"])
@pytest.mark.parametrize("damage", [lambda _: b"", lambda data: bytes(len(data)), zeroed_inside])
def test_a_damaged_file_is_compiled_again_and_mended(start, tmp_path, suffix, damage):
    start()
    (file,) = tmp_path.rglob(f"*.{suffix}")
    file.write_bytes(damage(file.read_bytes()))
    assert [start(), start()] == [False, True]


def test_a_full_disk_costs_only_the_cache(start, monkeypatch):
    def full(*_):
        raise OSError("No space left on device")

    monkeypatch.setattr(IndexDataCacheFile, "_open_for_write", full)
    assert [start(), start()] == [False, False]


def test_a_forbidden_folder_is_tried_once(tmp_path, monkeypatch):
    tried = []

    def forbidden(path, *_, **__):
        tried.append(path)
        raise PermissionError

    monkeypatch.setenv("HUMP_CACHE_DIR", str(tmp_path / "forbidden"))
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    monkeypatch.setattr(tempfile, "TemporaryFile", lambda **_: pytest.fail("on Windows it would not return"))
    monkeypatch.setattr(os, "open", forbidden)
    assert cache.folder.__wrapped__().parent == tmp_path
    assert len(tried) == 1

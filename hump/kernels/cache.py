"""Where compiled kernels are kept. It loads without numba, so a command can listen for compiling."""

import hashlib
import os
import secrets
import tempfile
from collections.abc import Callable
from functools import cache
from pathlib import Path

before_compiling: list[Callable[[], None]] = []  # each is called once, and dropped


@cache
def folder() -> Path:
    """A writable folder named by the kernels' source: numba alone misses a change in an imported module."""
    name = _named_by_source(Path(__file__).parent)
    try:
        if chosen := os.environ.get("HUMP_CACHE_DIR"):
            root = Path(chosen)
        else:
            home = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA")
            root = Path(home or Path.home() / ".cache") / "hump"
        (root / name).mkdir(parents=True, exist_ok=True)
        probe = root / name / secrets.token_hex(6)
        probe.touch(exist_ok=False)  # in a forbidden folder on Windows, `tempfile` retries almost for ever
        probe.unlink()
    except (OSError, RuntimeError):
        return Path(tempfile.mkdtemp(prefix=f"hump-{name}-"))
    return root / name


def folder_for(source_file: str) -> Path:
    """A package inside this one has a folder of its own, so that a change there spares the others."""
    package = Path(source_file).parent
    return folder() / _named_by_source(package) if package.parent == Path(__file__).parent else folder()


def _named_by_source(package: Path) -> str:
    source = b"".join(path.read_bytes() for path in sorted(package.glob("*.py")))
    return f"{package.name}-{hashlib.sha256(source).hexdigest()[:16]}"

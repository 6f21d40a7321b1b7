"""Where compiled kernels are kept. It loads without numba, so a server can say that it will compile."""

import hashlib
import os
import sys
import tempfile
from functools import cache
from importlib.metadata import version
from pathlib import Path


@cache
def folder() -> Path:
    """A writable folder named by the kernels' source: numba alone misses a change in an imported module."""
    source = b"".join(path.read_bytes() for path in sorted(Path(__file__).parent.glob("*.py")))
    # Another install or interpreter compiles for itself, so its folder must not look warm.
    install = repr((__file__, sys.version, version("numba"))).encode()
    name = f"kernels-{hashlib.sha256(source + install).hexdigest()[:16]}"
    try:
        if chosen := os.environ.get("HUMP_CACHE_DIR"):
            root = Path(chosen)
        else:
            home = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA")
            root = Path(home or Path.home() / ".cache") / "hump"
        (root / name).mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=root / name).close()
    except (OSError, RuntimeError):
        return Path(tempfile.mkdtemp(prefix=f"hump-{name}-"))
    return root / name


def is_warm() -> bool:
    return any(folder().rglob("*safe_commands*.nbc"))

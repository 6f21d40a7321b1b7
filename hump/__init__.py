"""Wagons rolling off a marshalling hump, with uncertain properties.

The public API is the names in `__init__.pyi`. Editors read their types from there, and each loads on first
use, so that importing hump costs nothing.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
__all__.remove("cli")  # `hump.cli.main` works after a plain `import hump`, but is the command and no export

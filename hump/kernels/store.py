"""numba's disk cache, made to survive a crash or a full disk: what cannot be read is compiled again."""

import pickle
import zlib
from contextlib import suppress
from typing import Any

from numba.core.caching import CompileResultCacheImpl, FunctionCache
from numba.core.compiler import CompileResult
from numba.core.serialize import dumps


class _Checksummed(CompileResultCacheImpl):
    """Zeros in the midst of machine code would unpickle well, and crash only when they ran."""

    def reduce(self, compiled: CompileResult) -> tuple[int, bytes]:
        data = dumps(super().reduce(compiled))
        return zlib.crc32(data), data

    def rebuild(self, context: Any, stored: tuple[int, bytes]) -> CompileResult:
        checksum, data = stored
        if zlib.crc32(data) != checksum:
            raise ValueError("damaged kernel")
        return super().rebuild(context, pickle.loads(data))


class Store(FunctionCache):
    _impl_class = _Checksummed

    def load_overload(self, signature: Any, context: Any) -> CompileResult | None:
        try:
            return super().load_overload(signature, context)
        except Exception:  # a damaged pickle raises many kinds
            try:
                self.flush()
            except OSError:
                self.disable()
            return None

    def save_overload(self, signature: Any, compiled: CompileResult) -> None:
        with suppress(OSError):
            super().save_overload(signature, compiled)

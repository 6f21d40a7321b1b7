"""Random numbers of any law from random bits, by a table of its quantiles.

The table's cells halve in width towards either tail, as floats do, so a float's own bits index it.
"""

import numpy as np

from hump.kernels.layout import f32, inlined, kernel

_CELL_BITS = 6  # 64 cells to an octave of probability: interpolation is good to about 1e-5 of an sd
_REST_BITS = 23 - _CELL_BITS
_FIRST_CELL = int(f32(0.5).view(np.uint32)) >> _REST_BITS
_CELLS = np.arange(_FIRST_CELL, _FIRST_CELL + (32 << _CELL_BITS) + 2, dtype=np.uint32)
# The table holds the quantiles at TAILS in row 0, and at 1 − TAILS in row 1.
TAILS = (_CELLS << _REST_BITS).view(f32).astype(float) / 2**32


@kernel
def look_up(bits: np.ndarray, bits_of: np.ndarray, tables: np.ndarray, table_of: np.ndarray) -> np.ndarray:
    """The quantiles at (bits + ½) / 2³², for uint32. Each row has its own row of bits and its table."""
    values = np.empty((len(bits_of), bits.shape[1]), f32)
    for row in range(len(values)):
        _fill(values[row], values[row].view(np.uint32), bits[bits_of[row]], tables[table_of[row]])
    return values


@inlined
def _fill(values: np.ndarray, places: np.ndarray, bits: np.ndarray, table: np.ndarray) -> None:
    """`places` is the memory of `values`, read as integers."""
    for i in range(len(bits)):
        values[i] = f32(np.int32(min(bits[i], np.uint32(~bits[i])))) + f32(0.5)
    for i in range(len(bits)):
        side, cell = np.uint64(bits[i] >> 31), np.uint64((places[i] >> _REST_BITS) - _FIRST_CELL)
        covered = f32(places[i] & (2**_REST_BITS - 1)) * f32(2.0**-_REST_BITS)
        values[i] = table[side, cell] + covered * (table[side, cell + np.uint64(1)] - table[side, cell])

"""Random numbers of any law from random bits, by a table of its quantiles.

The table's cells halve in width towards either tail, as floats do, so a float's own bits index it.
"""

import numpy as np

from hump.kernels.layout import f32, inlined, kernel

u32, u64 = np.uint32, np.uint64
_CELL_BITS = 6  # 64 cells to an octave of probability: interpolation is good to about 1e-5 of an sd
_REST_BITS = 23 - _CELL_BITS
_FRACTION = f32(2.0**-_REST_BITS)
_FIRST_CELL = int(f32(0.5).view(u32)) >> _REST_BITS
_CELLS = np.arange(_FIRST_CELL, _FIRST_CELL + (32 << _CELL_BITS) + 2, dtype=u32)
# The table holds the quantiles at TAILS in row 0, and at 1 − TAILS in row 1.
TAILS = (_CELLS << _REST_BITS).view(f32).astype(float) / 2**32


@kernel
def draw_bits(state: np.ndarray, bits: np.ndarray, rows: np.ndarray) -> None:
    """Fill the `rows` of uint32 `bits` in turn with what NumPy's SFC64 gives from this state.

    NumPy cannot write them in place, and a second array of new memory costs more than the drawing does.
    """
    a, b, c, counter = state
    for row in rows:
        pairs = bits[row].view(u64)
        for i in range(len(pairs)):
            pairs[i] = drawn = a + b + counter
            a, b = b ^ (b >> u64(11)), c + (c << u64(3))
            c, counter = ((c << u64(24)) | (c >> u64(40))) + drawn, counter + u64(1)


@kernel
def look_up(bits: np.ndarray, tables: np.ndarray, table_of: np.ndarray) -> np.ndarray:
    """Turn uint32 into the quantiles at (bits + ½) / 2³², in place. Each row has its table."""
    values = bits.view(f32)
    for row in range(len(bits)):
        _locate(bits[row])
        _interpolate(bits[row], tables[table_of[row]].ravel(), values[row])
    return values


@inlined
def _locate(bits: np.ndarray) -> None:
    """Replace each number by its place in a table's two rows: a cell, and `_REST_BITS` of a fraction."""
    for i in range(len(bits)):
        tail = f32(f32(np.int32(min(bits[i], u32(~bits[i])))) + f32(0.5))
        bits[i] = tail.view(u32) + (((bits[i] >> 31) * len(TAILS) - _FIRST_CELL) << _REST_BITS)


@inlined
def _interpolate(places: np.ndarray, table: np.ndarray, values: np.ndarray) -> None:
    for i in range(len(places)):
        cell, covered = u64(places[i] >> _REST_BITS), f32(places[i] & (2**_REST_BITS - 1)) * _FRACTION
        values[i] = table[cell] + covered * (table[cell + u64(1)] - table[cell])

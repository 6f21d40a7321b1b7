"""The table `track,aim_point_m`, which says how full the tracks are when humping starts."""

from functools import partial
from typing import NamedTuple

from hump.files.tables.cells import Cell, cell_metres, vocabulary
from hump.files.tables.sheets import read_table
from hump.files.tables.sources import Content, Source, read_source
from hump.files.train.row import read_track
from hump.files.train.words import TRACK_HEADERS
from hump.humping.settings import check_aim_point
from hump.model import Hump
from hump.model.hump import hump_or_default
from hump.text import InputError, Text

COLUMNS = ("track", "aim_point_m")
_HEADERS = TRACK_HEADERS | vocabulary(
    aim_point_m="aim point, aiming point, aim, точка прицілювання, прицілювання, "
    "точка прицеливания, прицеливание"
)


class OccupationReading(NamedTuple):
    aim_points_m: dict[int, float]  # by track
    notes: tuple[Text, ...]  # what was passed over


def load_occupation(path: Source, hump: Hump | None = None) -> OccupationReading:
    """Read how full the tracks are when humping starts.

    Parameters
    ----------
    path
        A path, an open file or a DataFrame, with the columns `track` and `aim_point_m`.
    hump
        The yard whose tracks it names. None is the reference hump.

    Returns
    -------
    OccupationReading
        `aim_points_m` by track, for the `occupation` of `simulate_humping`, and `notes`.

    Examples
    --------
    >>> import pandas as pd
    >>> hump.load_occupation(pd.DataFrame({"track": [3], "aim_point_m": [450]})).aim_points_m
    {3: 450.0}
    """
    return read_occupation(read_source(path), hump_or_default(hump))


def read_occupation(data: Content, hump: Hump) -> OccupationReading:
    """From a file's content or pasted text. A track left out or blank keeps the hump's aim point."""
    table = read_table(data, _HEADERS, COLUMNS).without(lambda record: record.is_remark(*COLUMNS, "m"))
    table.header.check_unit("aim_point_m", "m")
    aim_points_m, rows = {}, dict[int, int]()
    for record in table.records:
        track = record.need("track", partial(read_track, hump))
        if rows.setdefault(track, record.row.number) != record.row.number:
            raise record.error(Text("humping.track_twice", track=track, row=rows[track]), "track")
        if (at_m := record.read("aim_point_m", partial(_aim_point_m, hump, track))) is not None:
            aim_points_m[track] = at_m
    if not rows:
        raise InputError(Text("humping.no_tracks"))
    if not aim_points_m:
        raise table.header.error(Text("humping.no_aim_points"), "aim_point_m")
    return OccupationReading(aim_points_m, tuple(table.notes))


def _aim_point_m(hump: Hump, track: int, cell: Cell) -> float:
    return check_aim_point(hump, track, cell_metres(cell))

"""The way in to a fit. It is light to import, so that a bad log is refused before numba and SciPy load."""

import os
from pathlib import Path
from typing import TYPE_CHECKING

from hump.files.speed_log.log_file import EXAMPLE_NAME, check_enough, example_log, read_log
from hump.files.tables.sources import Source, read_source
from hump.model import Hump, Scenario, Weather
from hump.model.hump import hump_or_default
from hump.model.speed_log import SPEED_ERROR, USUAL_SPEED_ERROR_M_S, SpeedLog
from hump.model.value import check_type
from hump.text import InputError, Text, about_field, quoted
from hump.work import Progress

if TYPE_CHECKING:
    from hump.calibration.result import Calibration


def calibrate(
    log: "Source | None" = None,
    hump: Hump | None = None,
    *,
    speed_error_m_s: float = USUAL_SPEED_ERROR_M_S,
    weather: Weather | None = None,
    seed: int = 1,
    progress: Progress | None = None,
) -> "Calibration":
    """Fit the resistance laws and the retarders' exit errors to a log of measured speeds.

    Parameters
    ----------
    log
        A table with a row for each cut: a path or an open file (CSV, text or XLSX), or a DataFrame. None is a
        generated log of the reference hump.
    hump
        The yard where the speeds were measured. None is the reference hump.
    speed_error_m_s
        The standard deviation of a reading's error, m/s.
    weather
        It holds where the log gives none. None is calm air at 15 °C.
    seed
        It deals the rows out for the check. The fitted figures do not depend on it.
    progress
        To watch or cancel the work.

    Returns
    -------
    Calibration

    Examples
    --------
    >>> yard = hump.calibrate().fitted_hump
    >>> round(yard.resistance_laws.L.mean, 1)
    2.2
    """
    hump, weather, progress = hump_or_default(hump), weather or Weather(), progress or Progress()
    check_type(weather, Weather, "weather")
    with about_field("speed_error_m_s"):
        speed_error_m_s = SPEED_ERROR(speed_error_m_s)
    with about_field("seed"):
        seed = Scenario.limits("seed")(seed)
    with about_field("log"):
        content = example_log() if log is None else read_source(log)
    name = EXAMPLE_NAME if log is None else file_name(log)
    read = read_log(content, hump, weather, name, progress.part(0, 0.1))
    return fit_log(read, hump, speed_error_m_s, seed, progress.part(0.1, 1))


def file_name(source: object) -> str:
    """Without its folder, which a hump file that is passed on should not tell."""
    return quoted(Path(source).name, 80) if isinstance(source, str | os.PathLike) else ""


def fit_log(
    log: SpeedLog, hump: Hump, speed_error_m_s: float, seed: int, progress: Progress
) -> "Calibration":
    """As `calibrate`, of a log that has been read for this hump."""
    from hump.calibration.courses import Courses
    from hump.calibration.evidence import stretches
    from hump.calibration.exit_errors import exit_errors
    from hump.calibration.passes import fit_resistance
    from hump.calibration.result import Calibration

    courses, with_stretches = Courses(hump, log.points_m), []
    # Like cuts side by side share their course.
    cuts = sorted(log.cuts, key=courses.key)
    for place, cut in enumerate(cuts):
        progress.step(0.1 * place / len(cuts), Text("calibration.rolling"))
        with_stretches += [cut] if stretches(cut, courses.of(cut)) else []
    resistance = fit_resistance(with_stretches, courses, speed_error_m_s, seed, progress.part(0.1, 0.85))
    impossible = {one.row for one in resistance.set_aside}
    sound = [cut for cut in cuts if cut.row not in impossible]
    check_enough(len(sound), (*log.summary.set_aside, *resistance.set_aside))
    progress.step(0.85, Text("calibration.exits"))
    exits = exit_errors(sound, courses, resistance.fit.parameters, speed_error_m_s, progress.part(0.85, 1))
    if not with_stretches and not any(one.commanded for one in exits if one):
        raise InputError(Text("calibration.nothing_to_fit"))
    return Calibration(hump, log.summary, speed_error_m_s, seed, resistance, tuple(exits))

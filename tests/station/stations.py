"""Small stations whose work can be followed by hand."""

from hump.station.settings import Station, example_station


def queue(count=1, per_day=24, minutes=30, cv=1, **more):
    """Transit trains in a Poisson stream, with one operation."""
    return Station(
        performers={"crew": {"count": count}},
        trains={"transit": {"role": "transit", "per_day": per_day, "wagons": 50}},
        processes={"transit": {"inspect": {"minutes": minutes, "cv": cv, "needs": "crew"}}},
        **more,
    )


def timetabled(performers, process, *times, wagons=50):
    """Transit trains at fixed times, with fixed durations."""
    return Station(
        cv=0,
        warm_up_days=0,
        performers=performers,
        trains={"transit": {"role": "transit"}},
        processes={"transit": process},
        timetable=[{"time": time, "train": "transit", "wagons": wagons} for time in times],
    )


def changed(path, value, station=None):
    """The example with one value set, by its dotted path."""
    document = table = (station or example_station()).to_dict()
    *parents, key = path.split(".")
    for parent in parents:
        table = table[parent]
    table[key] = value
    return Station(**document)


def schedule(result, day=1):
    return sorted(
        (bar.number, bar.start_min, bar.end_min, bar.operation, bar.performer)
        for bar in result.bars(day)
        if bar.operation
    )

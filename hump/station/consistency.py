"""Whether the tables of a station fit together. Each error says where in the file the fault lies."""

from typing import TYPE_CHECKING

from hump.model.value import Within
from hump.station.parts import Arrival, Traffic
from hump.station.process import FORMATION, WAYS, Process, check_process, known
from hump.text import InputError, Text

if TYPE_CHECKING:
    from hump.station.settings import Station


def check_station(station: "Station") -> None:
    if station.simulated and station.humping:
        raise InputError(Text("humping_station.both"), ("simulated",))
    for name, process in station.processes.items():
        check_process(process, station.performers, "processes", name)
    for name, traffic in station.trains.items():
        _check_traffic(station, name, traffic)
    for index, arrival in enumerate(station.timetable):
        try:
            check_arrival(station, arrival)
            if station.timetable_days:
                Within(1, station.timetable_days, whole=True)(arrival.day)
        except InputError as error:
            raise InputError(error.reason, ("timetable", index, *(error.where or ["day"]))) from None
    if station.previous:
        before = station.previous.station
        leaving = [name for name, traffic in before.trains.items() if traffic.role != "break_up"]
        for source, kind in station.previous.sends.items():
            known(source, [*leaving, *before.destinations], "previous", "sends")
            known(kind, station.trains, "previous", "sends", source)


def _check_traffic(station: "Station", name: str, traffic: Traffic) -> None:
    where = ("trains", name)
    if name in station.destinations:
        raise InputError(Text("station_input.name_taken"), where)
    if traffic.role != "transit":
        if not any(destination.share for destination in station.destinations.values()):
            raise InputError(Text("station_input.no_destinations"), ("destinations",))
        _required(station, FORMATION)
    for key in ("process",) if traffic.role == "two_group" else ("drop", "pick_up"):
        if getattr(traffic, key) is not None:
            raise InputError(Text("station_input.not_for_role", role=traffic.role), (*where, key))
    if traffic.role != "two_group":
        known(traffic.process or name, station.processes, *where, "process")
        return
    if traffic.drop is None or traffic.pick_up is None:
        raise InputError(Text("input.missing"), (*where, "pick_up" if traffic.drop else "drop"))
    known(traffic.pick_up, station.destinations, *where, "pick_up")
    _check_core(traffic.drop[1], traffic.wagons[0], *where)
    for way in WAYS:
        if sum(not operation.after for operation in _required(station, way).values()) != 1:
            raise InputError(Text("station_input.one_entry"), ("processes", way))


def _required(station: "Station", process: str) -> Process:
    if process not in station.processes:
        raise InputError(Text("input.missing"), ("processes", process))
    return station.processes[process]


def _check_core(drop: int, wagons: int, *where: str) -> None:
    if drop >= wagons:
        raise InputError(Text("station_input.no_core", drop=drop, wagons=wagons), (*where, "drop"))


def check_arrival(station: "Station", arrival: Arrival) -> None:
    known(arrival.train, station.trains, "train")
    role, drop = station.trains[arrival.train].role, arrival.drop or 0
    if role != "two_group" and drop:
        raise InputError(Text("station_input.not_for_role", role=role), ("drop",))
    if role == "two_group" and not drop:
        raise InputError(Text("input.missing"), ("drop",))
    _check_core(drop, arrival.wagons)
    for destination in arrival.to:
        known(destination, station.destinations, "to")
    given, sorted_here = sum(arrival.to.values()), arrival.wagons if role == "break_up" else drop
    if arrival.to and given != sorted_here:
        raise InputError(Text("station_input.destination_sum", given=given, needed=sorted_here), ("to",))

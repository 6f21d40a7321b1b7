"""What a notebook shows of a station."""

from hump.station.names import named
from hump.station.settings import Station
from hump.text import Label, Text
from hump.text.display import Card, Field, Listing


def station_name(station: Station) -> Label:
    return station.name or Text("notebook.station")


def station_card(station: Station) -> Card:
    kinds, performers, places = station.trains, station.performers, station.destinations
    traffic = [
        Field(Text("station.column_train"), [named(name) for name in kinds]),
        Field(Text("notebook.per_day"), [kind.per_day for kind in kinds.values()]),
        Field(Text("train.wagons"), ["–".join(map(str, sorted({*kind.wagons}))) for kind in kinds.values()]),
    ]
    staff = [
        Field(Text("station.column_performer"), [named(name) for name in performers]),
        Field(Text("station.column_count"), [performer.count for performer in performers.values()]),
    ]
    destinations = [
        Field(Text("notebook.destination"), [named(name) for name in places]),
        Field(Text("notebook.share"), [place.share for place in places.values()]),
        Field(Text("notebook.train_wagons"), [place.train_wagons for place in places.values()]),
    ]
    sentences = [Text("station.illustrative")] if station.is_illustrative else []
    if station.timetable:
        days = station.timetable_period_days
        sentences.append(Text("notebook.timetable", trains=len(station.timetable), days=days))
    if station.previous:
        sentences.append(Text("notebook.previous", name=station_name(station.previous.station)))
    listings = [
        Listing(Text("notebook.traffic"), traffic),
        Listing(Text("notebook.performers"), staff),
        Listing(Text("notebook.destinations"), destinations),
    ]
    return Card(station_name(station), sentences, listings)

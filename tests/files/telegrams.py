"""Made-up consist telegrams, written from the format's description and with none of the reader's code."""

from typing import NamedTuple

from hypothesis import strategies as st

DOUBLED = [0, 2, 4, 6, 8, 1, 3, 5, 7, 9]


def numbered(stem):
    """Seven digits and their check digit."""
    total = sum(DOUBLED[int(digit)] for digit in stem[::2]) + sum(map(int, stem[1::2]))
    return stem + next(str(digit) for digit in range(10) if (total + digit) % 10 == 0)


class Car(NamedTuple):
    number: str = numbered("6000001")
    load: int = 60
    destination: str = "40010"
    note: str = ""
    tare: int = 235  # 0.1 t
    length: int = 100  # 0.14 m


def telegram(cars, message="904", flag=1):
    gross, length = -(-sum(10 * c.load + c.tare for c in cars) // 10), -(-sum(c.length for c in cars) // 100)
    lines = [f"(:{message} 3000 2417 3000 12 4000 {flag} 14 05 08 30 {length:03} {gross:05} 0 0000 0 0"]
    for serial, c in enumerate(cars, 1):
        start = f" {serial:02} {c.number} 0022 {c.load:03} {c.destination} 16100 1234 0 0 0 0 00/00 00000"
        end = (
            f"000 {c.note:6} {c.tare:04} {c.length:04} 0700"
            if message == "904"
            else f"{c.tare // 10:03} {c.note}"
        )
        lines.append(f"{start} {end}".rstrip())
    return "\n".join(lines) + ":)\n"


def cars(load=None, tare=None, length=None):
    """Usual wagons, unless wider ranges are given."""
    car = st.builds(
        Car,
        number=st.integers(2_000_000, 9_999_999).map(str).map(numbered),
        load=st.integers(*load or (0, 55)),
        destination=st.sampled_from(["40010", "04520", "41100", "00070"]),
        note=st.sampled_from(["", "000000", "ОХР", "Ш 12", "1234", "ремонт", "1/2"]),
        tare=st.integers(*tare or (300, 530)),
        length=st.integers(*length or (120, 186)),
    )
    return st.lists(car, min_size=1, max_size=8)


CARS = [
    Car(),
    Car(numbered("5900002"), 0, "04520", "ОХР", 241, 86),
    Car(numbered("2000003"), 22, "41100", "000000", 240, 106),
    Car(numbered("7900004"), 120, "40010", "", 488, 151),
]
TELEGRAM = telegram(CARS)
TABLE = "destination,track\n40010,11\n4520,22\n41100,3\n"

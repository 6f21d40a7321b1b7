"""The headers and values of a train's file, in English, Ukrainian and Russian."""

from hump.files.tables.cells import fold, vocabulary

HEADERS = vocabulary(
    track="track, track no, track number, track #, destination track, sorting track, колія, № колії, "
    "номер колії, колія призначення, сортувальна колія, путь, № пути, номер пути, путь назначения, "
    "сортировочный путь",
    type="type, kind, wagon type, car type, рід, рід вагона, рід вагону, рід вагонів, тип, тип вагона, "
    "тип вагону, род, род вагона, род вагонов",
    mass_t="mass, weight, wagon mass, wagon weight, mass per wagon, weight per wagon, маса, вага, "
    "маса вагона, маса вагону, вага вагона, вага вагону, масса, вес, масса вагона, вес вагона",
    gross_t="gross, gross mass, gross weight, брутто, маса брутто, вага брутто, масса брутто, вес брутто",
    tare_t="tare, tare mass, tare weight, тара, тара вагона, маса тари, вага тари, масса тары, вес тары",
    net_t="net, net mass, net weight, cargo mass, cargo weight, нетто, маса нетто, вага нетто, маса вантажу, "
    "вага вантажу, масса нетто, вес нетто, масса груза, вес груза",
    cut_mass_t="cut mass, cut weight, total mass, total weight, маса відчепа, маса відчепу, вага відчепа, "
    "вага відчепу, загальна маса, масса отцепа, вес отцепа, общая масса, общий вес",
    category="category, cat, weight category, категорія, вагова категорія, категория, весовая категория",
    wagons="wagons, cars, count, quantity, number of wagons, wagon count, вагонів, вагони, кількість, "
    "кількість вагонів, к-сть, к-сть вагонів, число вагонів, вагонов, вагоны, количество, "
    "количество вагонов, кол-во, кол-во вагонов, число вагонов",
    length_m="length, wagon length, довжина, довжина вагона, довжина вагону, длина, длина вагона",
    resistance_n_kn="resistance, resistance_n_kn, w0, w0 N/kN, w0 Н/кН, опір, опір Н/кН, сопротивление, "
    "сопротивление Н/кН",
    destination="destination, призначення, назначение",
    axles="axles, осі, осей, вісність, кількість осей, оси, осность, количество осей, число осей",
    number="number, wagon, wagon number, wagon no, wagon #, wagon id, car number, номер, вагон, № вагона, "
    "№ вагону, номер вагона, номер вагону, інвентарний номер, инвентарный номер",
    do_not_hump="do not hump, don't hump, no hump, no humping, dnh, не спускати, не розпускати, "
    "з гірки не спускати, не спускати з гірки, заборона розпуску, заборона спуску, не спускать, "
    "не распускать, с горки не спускать, не спускать с горки, запрет роспуска, зсг",
    v1="v1, v 1, command v1, команда v1",
    v2="v2, v 2, command v2, команда v2",
    v3="v3, v 3, command v3, команда v3",
)

TRACK_HEADERS = {word: column for word, column in HEADERS.items() if column == "track"}
DESTINATION_HEADERS = TRACK_HEADERS | vocabulary(
    destination="destination, dest, destination code, destination station, station code, esr, призначення, "
    "код призначення, станція призначення, код станції, код станції призначення, єср, назначение, "
    "код назначения, станция назначения, код станции, код станции назначения, еср"
)

TYPES = vocabulary(
    gondola="gondola, open, open wagon, пв, піввагон, напіввагон, полувагон",
    covered="covered, covered wagon, box, boxcar, кр, критий, критий вагон, крытый, крытый вагон",
    flat="flat, flat wagon, flatcar, flat car, platform, пл, платформа",
    tank="tank, tank wagon, tank car, tanker, цс, цистерна",
    hopper="hopper, hopper wagon, хп, хопер, хоппер",
    refrigerated="refrigerated, refrigerated wagon, refrigerator, reefer, рф, реф, рефрижератор, "
    "рефрижераторний, рефрижераторний вагон, ізотермічний, рефрижераторный, рефрижераторный вагон, "
    "изотермический",
    other="other, others, інший, інші, ін, інш, пр, прочий, прочие, другой",
)

CATEGORY_NAMES = vocabulary(
    L="L, Л, легка, легкая",
    LS="LS, ЛС, легко-середня, легко-средняя",
    S="S, С, середня, средняя",
    ST="ST, СТ, середньо-важка, средне-тяжелая",
    T="T, важка, тяжелая",
)

COMMAND_WORDS = vocabulary(
    free="free, без гальмування, вільно, без торможения, свободно",
    full="full, повна потужність, повне, повне гальмування, полная мощность, полное, полное торможение",
    aim="aim, прицільне, прицільна, прицільно, прицельная, прицельно",
)

MARKS = vocabulary(
    yes="yes, y, true, 1, x, +, так, да, істина, истина", no="no, n, false, 0, ні, нет, хибність, ложь"
)
TICKS = {"✓": "yes", "✔": "yes", "*": "yes", "!": "yes", "×": "yes", "-": "no", "–": "no", "—": "no"}


def says_not_to_hump(remark: object) -> bool:
    return HEADERS.get(fold(remark)) == "do_not_hump"

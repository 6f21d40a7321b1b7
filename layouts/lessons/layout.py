"""A lesson is a link: a view, a scenario, and the lesson's name as the topic. So it needs no callback."""

from dash import html
from dash.development.base_component import Component

from hump.lessons import Lesson, lessons
from hump.text import Text

from ..shared import Visit, address, attributes, hint, row

TRIED = "-tried"  # ends the topic after “Show me”, if the thing to try is no part of the scenario


def layout(visit: Visit) -> Component:
    cards = [_card(visit, lesson) for lesson in lessons().values()]
    return html.Div([html.P(visit.say(Text("lesson.intro"))), html.Div(cards)], className="lessons")


def lesson_of(visit: Visit) -> Lesson | None:
    return lessons().get(visit.topic.removesuffix(TRIED))


def open_lesson(visit: Visit) -> list[Component]:
    """Nothing, unless the address names a lesson. The task stays on screen while the plots scroll."""
    if (lesson := lesson_of(visit)) is None:
        return []
    later = list(lessons().values())[_number(lesson) :]
    links = [
        _link(visit, "again", _address(lesson)),
        _link(visit, "next", _address(later[0])) if later else _link(visit, "all", address("lessons")),
        _copy_button(visit, lesson, "button quiet"),
        _link(visit, "close", address(topic="")),
    ]
    head = row(_heading(visit, lesson), *links)
    story = html.Section([head, html.P(visit.rich(lesson.text("story")))], className="lesson story")
    show = _link(visit, "show", _address(lesson, tried=True))
    steps = [_step(visit, lesson, "try", show), _step(visit, lesson, "look")]
    return [story, html.Div(steps, className="lesson task")]


def _card(visit: Visit, lesson: Lesson) -> Component:
    opener = _link(visit, "open", _address(lesson), "button primary")
    view = hint(visit, Text(f"page_view.{lesson.view}"))
    return html.Article(
        [
            _heading(visit, lesson),
            html.P(visit.rich(lesson.text("story"))),
            row(opener, _copy_button(visit, lesson, "button"), view),
        ],
        className="card",
        id=f"lesson-{lesson.name}",
    )


def _number(lesson: Lesson) -> int:
    return list(lessons()).index(lesson.name) + 1


def _heading(visit: Visit, lesson: Lesson) -> Component:
    return html.H2(visit.say(Text("lesson.numbered", number=_number(lesson), title=lesson.title)))


def _step(visit: Visit, lesson: Lesson, part: str, *after: Component) -> Component:
    return html.P([html.B(visit.say(Text(f"lesson.{part}"))), " ", *visit.rich(lesson.text(part)), *after])


def _address(lesson: Lesson, *, tried: bool = False) -> str:
    topic = lesson.name + TRIED if tried and lesson.tried == lesson.scenario else lesson.name
    return address(lesson.view, topic, lesson.tried if tried else lesson.scenario, lesson.pinned)


def _link(visit: Visit, word: str, href: str, look: str = "button quiet") -> Component:
    return html.A(visit.say(Text(f"lesson.{word}")), href=href, className=look)


def _copy_button(visit: Visit, lesson: Lesson, look: str) -> Component:
    link = f"{_address(lesson)}&lang={visit.lang}"
    data = attributes(data_copy=link, data_copied=visit.say(Text("lesson.copied")))
    return html.Button(visit.say(Text("lesson.copy")), type="button", className=look, **data)

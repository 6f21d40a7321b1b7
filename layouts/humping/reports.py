"""The humpings as the page shows them and exports them."""

from dataclasses import replace

from hump.cli.simulate import RULE_FLAGS
from hump.figures.humping.gallery import simulation_figures, summary_figures
from hump.figures.humping.replay import diagram, final_yard
from hump.files.train.train_file import write_train
from hump.humping.report import Simulation
from hump.humping.settings import Rules, check_which
from hump.text import about_field

from ..shared import Report, Visit, reported
from ..shared.reports import key_parts
from ..train.reports import plan_flags
from .layout import RUN
from .order import Asked, occupation_text
from .runs import result_of, settings_in, trade_of


@reported("humping")
def all_report(visit: Visit, key: object) -> Report:
    """`key` is [the run's id, the control, the id of the trade's run]."""
    job, control, trade_job = key_parts(key, 3)
    run, result = RUN.result(job), result_of(job, control)
    result = replace(result, traded=(result.tally, trade_of(run, trade_job)))
    whole = _report(run.asked, result, ["--compare", *(["--trade"] if result.trade else [])])
    return replace(whole, make_figures=lambda: summary_figures(result), bundled=lambda: whole)


@reported("humping-one")
def one_report(visit: Visit, key: object) -> Report:
    """`key` is [the run's id, the control, "median", "worst" or a number]."""
    job, control, which = key_parts(key, 3)
    every = result_of(job, control)
    with about_field("number"):
        which = check_which(which, every.humpings)
    one = replace(every, levels={}).only(number := every.number_of(which))
    whole = _report(RUN.result(job).asked, one, ["--replay", str(number)])
    named = which if isinstance(which, str) else ""
    return replace(
        whole,
        make_figures=lambda: [draw(one, one.replay(), named) for draw in (final_yard, diagram)],
        bundled=lambda: whole,
    )


def _report(asked: Asked, result: Simulation, flags: list[str]) -> Report:
    files = {f"train-{number}.csv": write_train(train) for number, train in enumerate(asked.trains, 1)}
    command = ["simulate", *files, *plan_flags(settings_in(asked)), *flags]
    command += ["--control", result.order.level, "--humpings", str(asked.humpings)]
    if (speed_m_s := result.order.hump.humping_speed_m_s) != result.planned_speed_m_s:
        command += ["--humping-speed", str(speed_m_s), "--keep-plan"]
    for name, value in asked.rules:
        command += [RULE_FLAGS[name][0], str(value)] if value != getattr(Rules(), name) else []
    if asked.occupation:
        files["occupation.csv"] = occupation_text(dict(asked.occupation))
        command += ["--occupation", "occupation.csv"]
    return Report(
        [result],
        lambda: simulation_figures(result),
        command=command,
        scenario=asked.scenario,
        files=files,
    )

"""The edits of a standing week that might make room for a visit. None is offered unverified."""

import datetime
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from hhc_core.advise.explain.relaxations import (
    Edit,
    Relaxation,
    eased_rules,
    hours_around,
    single_skills,
    suited_workers,
)
from hhc_core.advise.week.standing_edits import with_new_worker, with_shift
from hhc_core.geo.travel_times import travel_times
from hhc_core.model.day import Day
from hhc_core.model.editing.edits import change_row
from hhc_core.model.tables import Care, Shift, Worker
from hhc_core.model.text.clock import DECIMALS, clock
from hhc_core.model.text.sentences import care_label, counted, date_text, duration_text
from hhc_core.model.week.from_now_on import from_now_on
from hhc_core.model.week.recurrence import away_on, hours_on, rows_on
from hhc_core.model.week.whole import Week, WeekPlan
from hhc_core.solving.explain.reasons import able_workers
from hhc_core.solving.explain.weekly_limits import WeeklyLimits
from hhc_core.solving.problem.compile import compile_day

_MOST_WORKERS = 3
_MINUTES_A_DAY = (15, 30, 60, 120, 240)
_MINUTES_A_WEEK = (30, 60, 120, 240, 480)


@dataclass(frozen=True)
class WeekRelaxation:
    """`edit` gives a sentence and the edited standing week, for any one of the `amounts`."""

    edit: Callable[[int], Edit]
    burden: float  # The least is tried first.
    amounts: tuple[int, ...] = (0,)
    unless: tuple["WeekRelaxation", ...] = ()  # It is needless where one of these helps.


def week_relaxations(
    week: Week, plan: WeekPlan, date: datetime.date, care_id: str
) -> list[WeekRelaxation]:
    day, own = week.days[date], plan.days[date]
    care, workers = day.care[care_id], suited_workers(day, own, day.care[care_id])
    found = [
        *_other_dates(week, date, care),
        *_higher_limits(week, plan, date, care),
        *_of_the_day(week, date, eased_rules(day, own, care_id)),
        *_more_people(week, date, care, workers),
    ]
    return sorted(found, key=lambda relaxation: relaxation.burden)


def _of_the_day(
    week: Week, date: datetime.date, relaxations: list[Relaxation]
) -> Iterator[WeekRelaxation]:
    def carried(relaxation: Relaxation, amount: int) -> Edit:
        sentence, edited = relaxation.edit(amount)
        return sentence, from_now_on(week.standing, date, week.days[date], edited)

    made: dict[Relaxation, WeekRelaxation] = {}
    for each in relaxations:
        smaller = [m for m in _MINUTES_A_DAY if m < each.most] or range(1, each.most)
        unless = tuple(made[other] for other in each.unless)
        made[each] = WeekRelaxation(
            partial(carried, each), each.burden, (*smaller, each.most), unless
        )
        yield made[each]


def _set(standing: Day, table: str, row: Any, **values: Any) -> Day:
    return change_row(standing, table, row, replace(row, **values))


def _other_dates(week: Week, date: datetime.date, care: Care) -> Iterator[WeekRelaxation]:
    if care.id not in week.movable:
        return
    standing, label = week.standing, care_label(week.days[date], care.id)
    row = rows_on(standing.cares, date)[care.id]

    def closer(fewer: int) -> Edit:
        apart = row.min_days_apart - fewer
        when = f"{counted(apart, 'day')} apart" if apart > 1 else "on days in a row"
        return f"Allow {label} {when}.", _set(standing, "cares", row, min_days_apart=apart)

    def any_weekday(_: int) -> Edit:
        return f"Allow {label} on any weekday.", _set(standing, "cares", row, weekdays=())

    if row.min_days_apart > 1:
        yield WeekRelaxation(closer, 0, tuple(range(1, int(row.min_days_apart))))
    if 0 < len(row.weekdays) < 7:
        yield WeekRelaxation(any_weekday, 0)


def _higher_limits(
    week: Week, plan: WeekPlan, date: datetime.date, care: Care
) -> Iterator[WeekRelaxation]:
    """More hours, or one more day. The rest between two days is never shortened."""
    travels = {each: travel_times(day) for each, day in week.days.items()}
    day, standing, travel = week.days[date], week.standing, travels[date]
    limits = WeeklyLimits(week, plan, travels)
    able = able_workers(day, travel, compile_day(day, travel), plan.days[date], care)
    ranked = sorted(able, key=lambda w: (not able[w], limits.added_work(date, w, care)))
    met = {
        standing.worker[w.id]: limits.met(date, w, care) for w in ranked if w.id in standing.worker
    }
    for worker in [w for w in met if {*met[w]} == {"max_week_hours"}][:_MOST_WORKERS]:
        yield WeekRelaxation(partial(_more_work, standing, worker, 0), 5, _MINUTES_A_WEEK)
    for worker in [w for w in met if "max_days" in met[w] and "min_rest" not in met[w]][
        :_MOST_WORKERS
    ]:
        minutes = (0, *_MINUTES_A_WEEK) if worker.max_week_hours is not None else (0,)
        yield WeekRelaxation(partial(_more_work, standing, worker, 1), 25, minutes)


def _more_work(standing: Day, worker: Worker, days: int, minutes: int) -> Edit:
    raised: dict[str, float] = {}
    asks = []
    if days and worker.max_days is not None:
        raised["max_days"] = worker.max_days + days
        asks.append(f"{counted(raised['max_days'], 'day')} a week")
    if minutes and worker.max_week_hours is not None:
        raised["max_week_hours"] = round(worker.max_week_hours + minutes / 60, DECIMALS)
        total = duration_text(60 * raised["max_week_hours"])
        asks.append(f"{duration_text(minutes)} more a week, up to {total}")
    sentence = f"Let {worker.label} work {', and '.join(asks)}."
    return sentence, _set(standing, "workers", worker, **raised)


def _more_people(
    week: Week, date: datetime.date, care: Care, workers: list[Worker]
) -> Iterator[WeekRelaxation]:
    standing, (starts, ends) = week.standing, hours_around(care)
    hours = f"from {clock(starts)} to {clock(ends)}"

    def call_in(worker: Worker, _: int) -> Edit:
        dated: dict[str, Any] = {"first_date": date, "last_date": date}
        shift = Shift(id="", worker=worker.id, shift_start=starts, shift_end=ends, **dated)
        return f"Call in {worker.label} on {date_text(date)}, {hours}.", with_shift(standing, shift)

    def hire(skill: str, _: int) -> Edit:
        edited = with_new_worker(
            standing, date, skill=skill, shift=(starts, ends), weekdays=[date.weekday()]
        )
        return f"Find one more worker ({skill}) on {date:%A}s, {hours}.", edited

    # Leave is never taken back: only those who have no shift on that date are asked.
    free = standing.worker.keys() - hours_on(standing, date).keys() - away_on(standing, date)
    for worker in [w for w in workers if w.id in free][:_MOST_WORKERS]:
        yield WeekRelaxation(partial(call_in, worker), 120)
    for skill in single_skills(care):
        yield WeekRelaxation(partial(hire, skill), 300)

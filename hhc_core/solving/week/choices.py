"""The dates among which the search may choose, for each movable care."""

import datetime
from collections.abc import Mapping
from dataclasses import dataclass

from hhc_core.model.plan import Plan
from hhc_core.model.week.whole import Week
from hhc_core.solving.replanning.pinning import pinned_cares

Dates = list[datetime.date]


@dataclass(frozen=True)
class Choice:
    done: Dates  # The kept dates that have it.
    dates: Dates  # The open dates that it may take.
    is_held: bool  # It takes all of `dates`, like any other care.


def choices(week: Week, earlier: Mapping[datetime.date, Plan]) -> dict[str, Choice]:
    """A care that is pinned, or planned together with others, has its dates chosen beforehand."""
    kept = {date: week.kept[date][1].visits() for date in week.dates if date in week.kept}
    planned = {date: plan.visits() for date, plan in earlier.items()}
    pinned = {date: pinned_cares(plan) for date, plan in earlier.items()}
    tied = {
        care
        for day in week.days.values()
        for care, together in day.planned_together.items()
        if len(together) > 1
    }
    tied.update(care for night in week.overnight for care in night.rule.cares)
    found = {}
    for care, movable in week.movable.items():
        done = [date for date, visits in kept.items() if care in visits]
        dates = [
            date
            for date, day in week.days.items()
            if care in day.planned_together and movable.spread([date], done)
        ]
        with_pins = [date for date in dates if care in pinned.get(date, ())]
        if is_held := bool(care in tied or with_pins):
            taken: Dates = []
            for wish in (with_pins, [d for d in dates if care in planned.get(d, ())], dates):
                taken += movable.spread(set(wish) - set(taken), done + taken)
            dates = sorted(taken)
        found[care] = Choice(done, dates, is_held)
    return found

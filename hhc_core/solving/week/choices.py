"""The dates among which the search may choose, for each movable care."""

import datetime
from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass

from hhc_core.model.plan import Plan
from hhc_core.model.tables import TIMED_KINDS
from hhc_core.model.week.whole import Week
from hhc_core.solving.replanning.pinning import pinned_cares

Dates = list[datetime.date]


@dataclass(frozen=True)
class Choice:
    done: Dates  # The kept dates that have it.
    held: Dates  # The open dates that it takes in any case, like any other care.
    free: Dates  # Those among which the search chooses the rest.
    is_tied: bool  # To other cares. None of its dates is free.


def choices(
    week: Week,
    earlier: Mapping[datetime.date, Plan],
    hopeless: Callable[[datetime.date], Collection[str]],
) -> dict[str, Choice]:
    """`hopeless` gives the cares that cannot be planned on a date, even by themselves."""
    kept = {date: week.kept[date][1].visits() for date in week.dates if date in week.kept}
    planned = {date: plan.visits() for date, plan in earlier.items()}
    pinned = {date: pinned_cares(plan) for date, plan in earlier.items()}
    tied, found = set(_tied_cares(week)), {}
    for care, movable in week.movable.items():
        done = [date for date, visits in kept.items() if care in visits]
        dates = [date for date, day in week.days.items() if care in day.planned_together]
        with_pins = [date for date in dates if care in pinned.get(date, ())]
        if care in tied:
            hopeful = [date for date in dates if care not in hopeless(date)]
            known = [date for date in dates if care in planned.get(date, ())]
            held, free = movable.spread(dates, done, (with_pins, hopeful, dates, known)), []
        else:
            held = movable.spread(with_pins, done)
            free = [d for d in dates if d not in held and movable.spread([d], done + held)]
        found[care] = Choice(done, held, free, care in tied)
    return found


def _tied_cares(week: Week) -> Iterator[str]:
    """Those whose presence on a date changes what is asked of others, so it must be known first."""
    for day in week.days.values():
        yield from (care for care, together in day.planned_together.items() if len(together) > 1)
        for rule in day.binding_constraints:
            if rule.kind in TIMED_KINDS and rule.most is not None:
                yield from rule.cares[1:-1]  # Without one, the maximum binds its two neighbours.
    yield from (care for night in week.overnight for care in night.rule.cares)

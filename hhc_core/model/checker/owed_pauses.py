"""Which pauses a plan owes. The planner decides that with its own code, in `model/pauses.py`."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise, permutations

from hhc_core.model.day import Day
from hhc_core.model.itinerary import EPSILON
from hhc_core.model.tables import Pause, Worker
from hhc_core.model.travel import TravelTimes

_MOST_IN_ANY_ORDER = 6


def owed_pauses(day: Day, worker: Worker, travel: TravelTimes) -> list[Pause]:
    """Goes by earliest start, and drops each pause that does not fit with those kept before it."""
    own = [pause for pause in day.pauses if pause.worker == worker.id and not pause.is_optional]
    owed: list[Pause] = []
    for pause in sorted(own, key=lambda pause: pause.earliest_start):
        for order in _orders_to_try(owed, pause):
            if fit_an_empty_day(worker, order, travel):
                owed = list(order)
                break
    return owed


def _orders_to_try(owed: list[Pause], new: Pause) -> Iterator[Sequence[Pause]]:
    """Where all orders are too many, those already owed keep theirs."""
    if len(owed) + 1 <= _MOST_IN_ANY_ORDER:
        yield from permutations([*owed, new])
    else:
        for place in reversed(range(len(owed) + 1)):
            yield [*owed[:place], new, *owed[place:]]


def fit_an_empty_day(
    worker: Worker,
    order: Sequence[Pause],
    travel: TravelTimes,
    *,
    is_out: bool = False,
    is_under_way: bool = False,
) -> bool:
    """Whether a worker with no cares can take these pauses in this order, and be back in time.

    A pause without a place is taken at either end of a drive. So two times are followed: the
    earliest at which the worker is free with the drive still ahead, and with it behind them.
    Once the day `is_under_way`, the first drive takes its time even if commutes are not work.
    """
    places = [pause.place for pause in order if pause.place]
    sites = [worker.origin, *places, worker.destination] if places or is_out else []
    minutes = [travel.minutes(worker, here, there) for here, there in pairwise(sites)]
    if minutes and not worker.commute_is_work:
        minutes[0], minutes[-1] = minutes[0] if is_under_way else 0, 0
    drives = iter(minutes)
    drive = next(drives, 0)
    before_drive, after_drive = worker.shift_start, math.inf
    for pause in order:
        after_drive = _end_of(pause, worker, min(after_drive, before_drive + drive))
        if pause.place:
            drive, before_drive, after_drive = next(drives), after_drive, math.inf
        else:
            before_drive = _end_of(pause, worker, before_drive)
    back = min(after_drive, before_drive + drive)
    return math.isfinite(back) and back <= worker.shift_end + worker.max_overtime + EPSILON


def _end_of(pause: Pause, worker: Worker, free_from: float) -> float:
    """Infinite unless the pause starts inside its window and ends within the shift."""
    start = max(free_from, pause.earliest_start)
    end = start + pause.duration
    is_kept = start <= pause.latest_start + EPSILON and end <= worker.shift_end + EPSILON
    return end if is_kept else math.inf

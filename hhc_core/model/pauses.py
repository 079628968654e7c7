"""Which pauses bind: those that can be taken on a day with no cares."""

import math
from collections.abc import Iterable, Sequence
from itertools import permutations

from hhc_core.model.day import Day
from hhc_core.model.tables import Pause, Worker
from hhc_core.model.travel import TravelTimes

_EPSILON = 1e-6
_MOST_TO_PERMUTE = 6


def binding_pauses(day: Day, travel: TravelTimes) -> dict[str, list[Pause]]:
    """For each worker on duty, the pauses that bind, in a possible order. No optional one does."""
    kept: dict[str, list[Pause]] = {worker.id: [] for worker in day.on_duty}
    for pause in sorted(day.pauses, key=lambda pause: pause.earliest_start):
        if pause.worker in kept and not pause.is_optional:
            worker, earlier = day.worker[pause.worker], kept[pause.worker]
            possible = (o for o in _orders(earlier, pause) if _can_take(worker, o, travel))
            kept[pause.worker] = list(next(possible, earlier))
    return kept


def _orders(earlier: list[Pause], pause: Pause) -> Iterable[Sequence[Pause]]:
    if len(earlier) < _MOST_TO_PERMUTE:
        return permutations([*earlier, pause])
    return ([*earlier[:cut], pause, *earlier[cut:]] for cut in range(len(earlier), -1, -1))


def _can_take(worker: Worker, pauses: Sequence[Pause], travel: TravelTimes) -> bool:
    def finish(time: float, taken: Sequence[Pause]) -> float:
        for pause in taken:
            time = max(time, pause.earliest_start)
            if time > min(pause.latest_start, worker.shift_end - pause.duration) + _EPSILON:
                return math.inf
            time += pause.duration
        return time

    def arrive(time: float, drive: float, between: Sequence[Pause]) -> float:
        cuts = range(len(between) + 1)
        return min(finish(finish(time, between[:cut]) + drive, between[cut:]) for cut in cuts)

    time, here, has_left = worker.shift_start, worker.origin, False
    unplaced: list[Pause] = []
    for pause in pauses:
        if pause.place:
            takes_time, has_left = has_left or worker.commute_is_work, True
            drive = travel.minutes(worker, here, pause.place) if takes_time else 0
            time, here, unplaced = finish(arrive(time, drive, unplaced), [pause]), pause.place, []
        else:
            unplaced.append(pause)
    takes_time = has_left and worker.commute_is_work
    drive = travel.minutes(worker, here, worker.destination) if takes_time else 0
    back = arrive(time, drive, unplaced)
    return back < math.inf and back <= worker.shift_end + worker.max_overtime + _EPSILON

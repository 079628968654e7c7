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
    """For each worker on duty, the pauses that bind, in an order in which they can be taken."""
    kept: dict[str, list[Pause]] = {worker.id: [] for worker in day.on_duty}
    for pause in sorted(day.pauses, key=lambda pause: pause.earliest_start):
        if pause.worker in kept:
            worker, earlier = day.worker[pause.worker], kept[pause.worker]
            possible = (o for o in _orders(earlier, pause) if _can_take(worker, o, travel))
            kept[pause.worker] = list(next(possible, earlier))
    return kept


def _orders(earlier: list[Pause], pause: Pause) -> Iterable[Sequence[Pause]]:
    if len(earlier) < _MOST_TO_PERMUTE:
        return permutations([*earlier, pause])
    return ([*earlier[:cut], pause, *earlier[cut:]] for cut in range(len(earlier), -1, -1))


def _can_take(
    worker: Worker, pauses: Sequence[Pause], travel: TravelTimes, *, is_out: bool = False
) -> bool:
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

    time, here = worker.shift_start, worker.origin
    unplaced: list[Pause] = []
    for pause in pauses:
        if pause.place:
            drive = travel.minutes(worker, here, pause.place)
            time, here, unplaced = finish(arrive(time, drive, unplaced), [pause]), pause.place, []
        else:
            unplaced.append(pause)
    sets_off = is_out or any(pause.place for pause in pauses)
    drive = travel.minutes(worker, here, worker.destination) if sets_off else 0
    back = arrive(time, drive, unplaced)
    return back < math.inf and back <= worker.shift_end + worker.max_overtime + _EPSILON

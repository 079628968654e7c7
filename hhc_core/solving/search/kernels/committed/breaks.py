"""Puts the break into a stretch of work that is too long without it."""

from hhc_core.solving.numba_tools.compiler import inlined, kernel
from hhc_core.solving.search.kernels.committed.layout import insert_break
from hhc_core.solving.search.kernels.state import NONE, ProblemData, SearchState


@kernel
def add_break(data: ProblemData, search: SearchState, worker: int) -> bool:
    """Where the worker waits the most already, and then nearest to the middle of the stretch."""
    items, day, duty, rules = search.items, search.day[0], data.duties[worker], data.rules[0]
    if day.has_break or duty.break_task == NONE or day.overlong_stretches != 1:
        return False
    best, follows_drive, most = NONE, False, (NONE, NONE)
    for place in range(max(0, day.opener), day.closer + 2):
        item = items[place]
        floor = items[place - 1].floor if place else data.nodes[duty.departure].opens
        room = item.ceiling - floor
        is_first, is_last = place == day.opener, place == day.closer + 1
        if room < rules.break_length or ((is_first or is_last) and not duty.commutes):
            continue
        free = items[place - 1].start + items[place - 1].duration if place else floor
        free = item.start - item.drive if is_first else free
        waiting = 0 if is_last else item.start - item.drive - free
        off_centre = abs(2 * free - day.overlong_begins - day.overlong_ends)
        merit = min(waiting, rules.break_length), -off_centre
        for is_after in (False, True):
            stays_inside = not (is_last if is_after else is_first)
            start = free + item.drive * is_after
            if merit > most and stays_inside and _splits_well(data, search, start, waiting):
                best, follows_drive, most = place, is_after, merit
    if best == NONE:
        return False
    rest = insert_break(data, search, worker, best)
    rest.calm_from = day.overlong_ends - rules.break_length - rules.break_after
    if follows_drive:
        rest.drive, items[best + 1].drive = items[best + 1].drive, 0
    day.closer += 1
    return True


@inlined
def _splits_well(data: ProblemData, search: SearchState, start: int, waiting: int) -> bool:
    """Whether both parts can be short enough, with the break at `start` or in the wait after it."""
    day, rules = search.day[0], data.rules[0]
    first_part, second_part = start - day.overlong_begins, day.overlong_ends - start - waiting
    return bool(
        min(first_part, second_part) >= 0 and max(first_part, second_part) <= rules.break_after
    )

"""Cares whose dates the search chooses.

Each possible date has a unit. One that is pending or absent stands for a visit on any date.
"""

from hhc_core.solving.numba_tools.compiler import inlined, kernel
from hhc_core.solving.search.kernels.random_numbers import uniform
from hhc_core.solving.search.kernels.slots import shortlist
from hhc_core.solving.search.kernels.state import NEVER, NONE, ProblemData, SearchState

_PASSED_OVER = 0.2  # The share of dates that are a last resort, since the best may block the rest.


@kernel
def best_date(data: ProblemData, search: SearchState, series: int) -> int:
    """The service of the date on which one more visit looks cheapest, or NONE."""
    best, least = NONE, NEVER
    for date in range(data.rules[0].dates):
        task = data.task_on[series, date]
        if task == NONE or _is_near_another(data, search, series, date):
            continue
        if shortlist(data, search, task, search.slots, NEVER):
            is_passed_over = uniform(search.tally[0]) < _PASSED_OVER
            estimate = search.slots[0].estimate + is_passed_over * (NEVER // 2)
            if estimate < least:
                best, least = task, estimate
    return best


@inlined
def _is_near_another(data: ProblemData, search: SearchState, series: int, date: int) -> bool:
    apart = data.series[series].days_apart
    for other in range(max(0, date - apart + 1), min(data.rules[0].dates, date + apart)):
        if _is_planned(data, search, series, other):
            return True
    return False


@inlined
def _is_planned(data: ProblemData, search: SearchState, series: int, date: int) -> bool:
    task = data.task_on[series, date]
    return bool(task != NONE and search.stops[task].worker != NONE)


@inlined
def is_spare(data: ProblemData, search: SearchState, unit: int) -> bool:
    """For a unit that is not planned: whether it stands for no missing visit."""
    series = data.units[unit].series
    if series == NONE:
        return False
    own_date, visits = data.nodes[data.members[data.units[unit].first_member]].date, 0
    for date in range(data.rules[0].dates):
        is_earlier = date < own_date and data.task_on[series, date] != NONE
        visits += is_earlier or _is_planned(data, search, series, date)
    return bool(visits >= data.series[series].times)

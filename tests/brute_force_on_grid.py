"""The best plan of a tiny day in which a later start may be cheaper, by trying every start.

All the day's times must lie on a grid. The checker alone says what holds and what it costs.
"""

from dataclasses import replace
from functools import cache
from itertools import pairwise, permutations, product

from hhc_core.geo.travel_times import travel_times
from hhc_core.model.checker import judge
from hhc_core.model.plan import BreakStop, CareStop, LeftOut, PauseStop, Plan, Route


def best_score_on_grid(day, grid):
    """The cares left out by priority, and the cost."""
    travel = travel_times(day)
    verdicts = (judge(day, plan, travel) for plan in _plans(day, travel, grid))
    return min((v.figures.left_out, v.figures.cost) for v in verdicts if v.holds)


def _plans(day, travel, grid):
    alone = {worker.id: _alone(day, worker) for worker in day.on_duty}

    @cache
    def routes(worker, visits):
        return _best_routes(alone[worker], travel, visits, grid)

    for chosen in product(*(_ways(day, care, grid) for care in day.active_cares)):
        own = {w: tuple(way[w] for way in chosen if w in way) for w in alone}
        left_out = (care for care, way in zip(day.active_cares, chosen, strict=True) if not way)
        unassigned = tuple(LeftOut(care.id, "") for care in left_out)
        for made in product(*(routes(worker, visits) for worker, visits in own.items())):
            yield Plan(routes=made, unassigned=unassigned)


def _alone(day, worker):
    """The day with nobody else on duty, and no cost for idle time."""
    return replace(
        day,
        workers=tuple(replace(other, active=other is worker) for other in day.workers),
        settings=replace(day.settings, worst_idle_weight=0),
    )


def _steps(first, last, grid):
    return range(int(first), int(last) + 1, grid)


def _ways(day, care, grid):
    """Each is a stop by worker. The empty one leaves the care out."""
    windows = [(care.earliest_start, care.latest_start), *care.other_windows]
    starts = {t for opens, closes in windows for t in _steps(opens, closes + care.max_late, grid)}
    teams = permutations([worker.id for worker in day.on_duty], len(care.skills))
    return [{}] + [
        {worker: CareStop(care.id, start, position) for position, worker in enumerate(team, 1)}
        for team, start in product(teams, sorted(starts))
    ]


def _best_routes(day, travel, visits, grid):
    """For the one worker on duty: the cheapest way to add pauses, for each length of idle time."""
    (worker,), cheapest = day.on_duty, {}
    for stops in _with_pauses(day, worker, visits, grid):
        route = Route(worker.id, stops)
        verdict = judge(day, Plan(routes=(route,)), travel)
        if not any(violation.rule in _ROUTE_RULES for violation in verdict.violations):
            idle, found = verdict.figures.worst_idle, (verdict.figures.cost, route)
            cheapest[idle] = min(cheapest.get(idle, found), found, key=lambda pair: pair[0])
    return [route for _, route in cheapest.values()]


_ROUTE_RULES = {"travel", "shift", "pauses taken", "pause", "break"}
_ROUTE_RULES |= {"max_work", "max_span", "max_visits"}


def _with_pauses(day, worker, visits, grid):
    """Every choice of pauses and their starts in which no two stops overlap."""
    options = [[(stop, day.care[stop.care].duration)] for stop in visits]
    for pause in (pause for pause in day.pauses if pause.worker == worker.id):
        starts = _steps(pause.earliest_start, pause.latest_start, grid)
        options.append([None, *((PauseStop(pause.id, t), pause.duration) for t in starts)])
    if visits and day.settings.break_after is not None:
        starts = _steps(worker.shift_start, worker.shift_end + worker.max_overtime, grid)
        options.append([None, *((BreakStop(t), day.settings.break_minutes) for t in starts)])
    for chosen in product(*options):
        taken = sorted(filter(None, chosen), key=lambda pair: pair[0].start)
        if all(a.start + minutes <= b.start for (a, minutes), (b, _) in pairwise(taken)):
            yield tuple(stop for stop, _ in taken)

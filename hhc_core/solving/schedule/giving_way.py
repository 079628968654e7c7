"""Moves a plan's other stops just enough to make room for one that was moved by hand."""

from collections import deque
from itertools import combinations, pairwise

from hhc_core.model.day import Day
from hhc_core.model.itinerary import EPSILON
from hhc_core.model.plan import CareStop, Plan, Stop
from hhc_core.model.tables import TIMED_KINDS
from hhc_core.model.text.clock import DECIMALS
from hhc_core.model.travel import TravelTimes

Job = tuple[str, str]  # "care" or "pause", and its id.
_Lag = tuple[Job, Job, float]
_MOST_MOVES_A_JOB = 6  # More means that the lags close a cycle, which the checker then reports.


def job_of(stop: Stop) -> Job:
    return ("care", stop.care) if isinstance(stop, CareStop) else ("pause", stop.pause)


def give_way(
    day: Day,
    travel: TravelTimes,
    plan: Plan,
    routes: dict[str, list[Stop]],
    starts: dict[Job, float],
    fixed: set[Job],
) -> None:
    """Pushes stops later, and then pulls others earlier, until the lags hold or windows stop it."""
    limits = {job: _limits(day, plan, job, start) for job, start in starts.items()}
    lags = list(_constraint_lags(day, starts))
    for worker, stops in routes.items():
        if stops:
            lags += _route_lags(
                day, travel, worker, [job_of(stop) for stop in stops], starts, limits
            )
    for direction in (1, -1):
        arcs: dict[Job, list[tuple[Job, float]]] = {job: [] for job in starts}
        for first, second, least in lags:
            source, target = (first, second)[::direction]
            arcs[source].append((target, least))
        pending, moves = deque(starts), dict.fromkeys(starts, 0)
        while pending:
            source = pending.popleft()
            for target, least in arcs[source]:
                opens, closes = limits[target]
                wanted = round(starts[source] + direction * least, DECIMALS)
                wanted = min(wanted, closes) if direction == 1 else max(wanted, opens)
                may_move = target not in fixed and moves[target] < _MOST_MOVES_A_JOB
                if may_move and direction * (wanted - starts[target]) > EPSILON:
                    starts[target], moves[target] = wanted, moves[target] + 1
                    pending.append(target)


def _limits(day: Day, plan: Plan, job: Job, start: float) -> tuple[float, float]:
    if job[0] == "pause":
        pause = day.pause[job[1]]
        opens = pause.earliest_start
        closes = min(pause.latest_start, day.worker[pause.worker].shift_end - pause.duration)
    else:
        care = day.care[job[1]]
        opens, closes = min(
            care.windows, key=lambda window: max(window[0] - start, start - window[1])
        )
        closes += care.max_late if closes == care.due else 0
    return max(opens, plan.repair.now if plan.repair else 0), closes


def _route_lags(
    day: Day,
    travel: TravelTimes,
    worker_id: str,
    jobs: list[Job],
    starts: dict[Job, float],
    limits: dict[Job, tuple[float, float]],
) -> list[_Lag]:
    """Also narrows the limits of the first and last stops to the shift."""
    worker = day.worker[worker_id]
    rows = [day.care[id_] if kind == "care" else day.pause[id_] for kind, id_ in jobs]
    sites = [
        day.care[id_].patient if kind == "care" else day.pause[id_].place for kind, id_ in jobs
    ]
    deadline = worker.shift_end + worker.max_overtime
    ends = [
        worker.shift_start,
        *(starts[j] + row.duration for j, row in zip(jobs, rows, strict=True)),
    ]
    gaps = [
        begin - end for end, begin in zip(ends, [*(starts[j] for j in jobs), deadline], strict=True)
    ]
    drives = [0.0] * len(gaps)
    placed = [
        (-1, worker.origin),
        *((n, s) for n, s in enumerate(sites) if s),
        (len(jobs), worker.destination),
    ]
    for (first, origin), (last, goal) in pairwise(placed):  # Each drive takes its leg's widest gap.
        drives[max(range(first + 1, last + 1), key=gaps.__getitem__)] = travel.minutes(
            worker, origin, goal
        )
    limits[jobs[0]] = max(limits[jobs[0]][0], worker.shift_start + drives[0]), limits[jobs[0]][1]
    last_start = deadline - drives[-1] - rows[-1].duration
    limits[jobs[-1]] = limits[jobs[-1]][0], min(limits[jobs[-1]][1], last_start)
    return [(a, b, rows[n].duration + drives[n + 1]) for n, (a, b) in enumerate(pairwise(jobs))]


def _constraint_lags(day: Day, starts: dict[Job, float]) -> list[_Lag]:
    lags: list[_Lag] = []
    for rule in day.binding_constraints:
        planned = [("care", care) for care in rule.cares if ("care", care) in starts]
        if rule.kind == "no_overlap":
            planned.sort(key=starts.__getitem__)
            lags += [(a, b, day.care[a[1]].duration) for a, b in pairwise(planned)]
        elif rule.kind in TIMED_KINDS:
            for first, second in combinations(planned, 2):
                head = day.care[first[1]].duration if rule.kind == "after" else 0
                lags.append((first, second, head + rule.least))
                if rule.most is not None and (first[1], second[1]) in pairwise(rule.cares):
                    lags.append((second, first, -head - rule.most))
    return lags

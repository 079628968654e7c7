"""The best plan of a tiny day, by trying everything. It uses the checker, and no engine's code."""

from itertools import combinations, pairwise, permutations, product

from hhc_core.geo.travel_times import travel_times
from hhc_core.model.checker import judge
from hhc_core.model.pauses import binding_pauses
from hhc_core.model.plan import CareStop, LeftOut, PauseStop, Plan, Route


def best_score(day):
    """The cares left out by priority, and the cost."""
    travel = travel_times(day)
    verdicts = (judge(day, plan, travel) for plan in _plans(day, travel))
    return min((v.figures.left_out, v.figures.cost) for v in verdicts if v.holds)


def _plans(day, travel):
    cares, pauses = day.active_cares, binding_pauses(day, travel)
    ways = {}
    for teams in product(*([(), *permutations(day.on_duty, len(c.skills))] for c in cares)):
        planned = [care for care, team in zip(cares, teams, strict=True) if team]
        routes = []
        for worker in day.on_duty:
            own = tuple(
                (care, team.index(worker) + 1)
                for care, team in zip(cares, teams, strict=True)
                if worker in team
            )
            if (worker.id, own) not in ways:
                ways[worker.id, own] = list(_ways(day, travel, worker, own, pauses[worker.id]))
            routes.append(ways[worker.id, own])
        left_out = tuple(LeftOut(care.id, "") for care in cares if care not in planned)
        for chosen, links in product(product(*routes), list(_link_orders(day, planned))):
            jobs = [job for order, _ in chosen for job, _ in order]
            lags = [*links, *(lag for _, own in chosen for lag in own)]
            if (start := _earliest(jobs, lags)) is not None:
                made = (
                    Route(worker.id, tuple(_stop(job, place, start[job]) for job, place in order))
                    for worker, (order, _) in zip(day.on_duty, chosen, strict=True)
                )
                yield Plan(routes=tuple(made), unassigned=left_out)


def _stop(job, position, start):
    return CareStop(job.id, start, position) if position else PauseStop(job.id, start)


def _site(job):
    return getattr(job, "patient", None) or job.place


def _ways(day, travel, worker, services, pauses):
    """Each order of a worker's jobs, with each place for the drives among unplaced pauses."""
    if not all(day.is_qualified(worker, care.skills[n - 1]) for care, n in services):
        return
    if not services and not any(pause.place for pause in pauses):
        yield (), []
        return
    for order in permutations([*services, *((pause, 0) for pause in pauses)]):
        jobs = [job for job, _ in order]
        placed = [-1, *(n for n, job in enumerate(jobs) if _site(job)), len(jobs)]
        sites = [worker.origin, *filter(None, map(_site, jobs)), worker.destination]
        drives = [travel.minutes(worker, *leg) for leg in pairwise(sites)]
        for cuts in product(*(range(first + 1, last + 1) for first, last in pairwise(placed))):
            before = dict(zip(cuts, drives, strict=True))
            lags = [(None, jobs[0], worker.shift_start + before.get(0, 0))]
            for n, (first, second) in enumerate(pairwise(jobs), 1):
                lags.append((first, second, first.duration + before.get(n, 0)))
            if _earliest(jobs, lags) is not None:
                yield order, lags


def _link_orders(day, planned):
    lags, either = [], []
    for rule in day.binding_constraints:
        listed = [day.care[care] for care in rule.cares]
        for first, second in combinations([care for care in listed if care in planned], 2):
            head = first.duration if rule.kind == "after" else 0
            if rule.kind == "no_overlap":
                either.append([(first, second, first.duration), (second, first, second.duration)])
            elif rule.kind in ("sync", "gap", "after"):
                lags.append((first, second, head + rule.least))
                if rule.most is not None and (first, second) in pairwise(listed):
                    lags.append((second, first, -head - rule.most))
    for chosen in product(*either):
        yield [*lags, *chosen]


def _earliest(jobs, lags):
    start = {None: 0} | {job: _allowed(job, 0) for job in jobs}
    while broken := [(a, b, lag) for a, b, lag in lags if start[b] < start[a] + lag]:
        first, second, lag = broken[0]
        start[second] = _allowed(second, start[first] + lag)
        if start[second] is None:
            return None
    return start


def _allowed(job, time):
    windows = [(job.earliest_start, job.latest_start)]
    if hasattr(job, "patient"):
        windows = [*job.windows, (job.due, job.due + job.max_late)]
    return min((max(opens, time) for opens, closes in windows if time <= closes), default=None)

"""The ILP of Kergosien, Lenté and Billaut, section 4.1. docs/model.md lists what differs.

`x[k][i, j]` is 1 where worker k goes from i straight to j, and `y[k][i]` where k does i.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from functools import partial
from typing import Any

import mip

from hhc_core.solving.exact.highs import Values, new_model, require
from hhc_core.solving.exact.ilp import improvements
from hhc_core.solving.exact.ilp.floating_pauses import HOME, Stays
from hhc_core.solving.exact.ilp.route_at_work import RouteAtWork
from hhc_core.solving.exact.ilp.working_time import WorkingTime
from hhc_core.solving.exact.start_variables import StartVariables
from hhc_core.solving.options import PaperSwitches
from hhc_core.solving.problem import FORBIDDEN, NOWHERE, Pair, Problem


class PaperModel:
    def __init__(
        self,
        problem: Problem,
        switches: PaperSwitches,
        *,
        serves_all: bool,
        only: Mapping[int, set[Pair]] | None = None,
    ) -> None:
        """`only` keeps each worker to some arcs."""
        self.problem = problem
        self.model = new_model()
        tasks, workers = range(len(problem.tasks)), range(len(problem.duties))
        self.times = StartVariables(self.model, problem, tasks, serves_all=serves_all)  # (7) to (9)
        # Skills and (11): a worker has variables only for what they may do.
        self.stops = [
            [
                i
                for i in tasks
                if problem.fees[i, k] != FORBIDDEN and problem.tasks[i].site != NOWHERE
            ]
            for k in workers
        ]
        arcs = [
            sorted({(HOME, HOME), *only[k]}) if only else self._arcs(k, switches) for k in workers
        ]
        if only:
            self.stops = [sorted({j for _, j in only[k]} - {HOME}) for k in workers]
        self.x = [{arc: self._arc_variable(k, arc) for arc in arcs[k]} for k in workers]
        self.y = [self._continuous_route(k) for k in workers]
        self._each_service_once()
        self._stays = Stays(self.model, problem, self.times, self.y)
        self._time_to_travel()
        overtime = [self._within_shift(k) for k in workers]
        self._same_and_different_workers()
        self.missing = self.times.missing
        self.cost = self._travel_cost() + self._other_costs(overtime)
        self.cost += mip.xsum(self._working_day_cost(k) for k in workers)
        if problem.worst_idle_rate:
            self.cost += problem.worst_idle_rate * self._worst_idle(overtime)
        if switches.window_cuts:
            require(self.model, *improvements.window_cuts(problem, self.y))
        if switches.team_cuts:
            require(self.model, *improvements.team_cuts(problem, self.y))
        self.tie_break = self._corrective_term() if switches.symmetry else None

    def read(self, values: Values) -> tuple[list[list[int]], dict[int, float]]:
        starts, served = self.times.read(values), self.times.served
        routes = []
        for k, duty in enumerate(self.problem.duties):
            visited = {j for (_, j), x in self.x[k].items() if values[x.idx] > 0.5} - {HOME}
            taken = (
                p
                for p in self._stays.floating[k]
                if p in duty.pauses or values[served[p].idx] > 0.5
            )
            routes.append(sorted(visited.union(duty.pauses, taken), key=starts.__getitem__))
        return routes, starts

    def drive(self, k: int, i: int, j: int) -> int:
        return 0 if self._stays_home(k, i, j) else self.problem.drive(k, *self._sites(k, i, j))

    def _travel(self, k: int, i: int, j: int) -> int:
        return 0 if self._stays_home(k, i, j) else self.problem.travel(k, *self._sites(k, i, j))

    def _stays_home(self, k: int, i: int, j: int) -> bool:
        return i == j == HOME and not self.problem.duties[k].is_out

    def _sites(self, k: int, i: int, j: int) -> Pair:
        duty, tasks = self.problem.duties[k], self.problem.tasks
        origin = duty.origin if i == HOME else tasks[i].site
        return origin, duty.destination if j == HOME else tasks[j].site

    def _arc_variable(self, k: int, arc: Pair) -> mip.Var:
        i, j = ("h" if end == HOME else end for end in arc)
        return self.model.add_var(f"x_{k}_{i}_{j}", var_type=mip.BINARY)

    def _arcs(self, k: int, switches: PaperSwitches) -> Iterator[Pair]:
        """The arc from home to home is the day of a worker with nothing to do."""
        tasks = self.problem.tasks
        for i in (HOME, *self.stops[k]):
            for j in (HOME, *self.stops[k]):
                if HOME in (i, j):
                    yield i, j
                elif i != j:
                    arrival = tasks[i].opens + tasks[i].duration + self.drive(k, i, j)
                    if arrival <= tasks[j].closes or not switches.arc_removal:
                        yield i, j

    def _continuous_route(self, k: int) -> dict[int, mip.LinExpr]:
        """Equations (2) and (3): a worker leaves home once, and leaves each stop entered."""
        entering, leaving = defaultdict(list), defaultdict(list)
        for (i, j), x in self.x[k].items():
            leaving[i].append(x)
            entering[j].append(x)
        y = {i: mip.xsum(entering[i]) for i in self.stops[k]}
        require(
            self.model, mip.xsum(leaving[HOME]) == 1, *(y[i] == mip.xsum(leaving[i]) for i in y)
        )
        return y

    def _each_service_once(self) -> None:
        """Equation (1): each planned service, and each pause with a place, is visited once."""
        for i, served in enumerate(self.times.served):
            if self.problem.tasks[i].site != NOWHERE:
                visits = [y[i] for y in self.y if i in y]
                require(self.model, (mip.xsum(visits) if visits else 0) == served)

    def _time_to_travel(self) -> None:
        """Equation (5): between two stops in a row there is time for the drive."""
        used: dict[Pair, list[tuple[float, mip.Var]]] = defaultdict(list)
        for k, arcs in enumerate(self.x):
            for (i, j), x in arcs.items():
                if HOME not in (i, j):
                    used[i, j].append((self.times.minutes(self.drive(k, i, j)), x))
        for (i, j), uses in used.items():
            leaves, arrives = self._stays.leaves[i], self._stays.arrives[j]
            slack = max(0, leaves.latest - arrives.earliest)
            travel = mip.xsum((drive + slack) * x for drive, x in uses)
            require(self.model, arrives.time >= leaves.time + travel - slack)

    def _within_shift(self, k: int) -> mip.Var:
        """Equations (4) and (6): the drives from and to home fit the shift. Returns overtime."""
        sets_off, is_back = self._stays.sets_off[k], self._stays.is_back[k]
        for (i, j), x in self.x[k].items():
            if HOME in (i, j):
                leaves = sets_off if i == HOME else self._stays.leaves[i]
                arrives = is_back if j == HOME else self._stays.arrives[j]
                drive = self.times.minutes(self.drive(k, i, j))
                if (slack := leaves.latest + drive - arrives.earliest) > 0:
                    require(self.model, arrives.time >= leaves.time + drive - slack * (1 - x))
        overtime = self.model.add_var()
        require(
            self.model, overtime >= is_back.time - self.times.minutes(self.problem.duties[k].ends)
        )
        return overtime

    def _same_and_different_workers(self) -> None:
        """Equation (10), for services that need the same worker, and its opposite.

        A team needs no constraint here: its services start together, so no worker can do two.
        """
        served, tasks = self.times.served, self.problem.tasks
        for y in self.y:
            for pair in sorted(self.problem.same_worker):
                for i, j in (pair, pair[::-1]):
                    if i in y:
                        require(self.model, y[i] <= y.get(j, 0) + 1 - served[j])
            for i, j in sorted(self.problem.different_worker):
                if i in y and j in y and tasks[i].id != tasks[j].id:
                    require(self.model, y[i] + y[j] <= 1)

    def _minutes_driven(self, k: int) -> mip.LinExpr:
        return mip.xsum(self.times.minutes(self.drive(k, *arc)) * x for arc, x in self.x[k].items())

    def _travel_cost(self) -> mip.LinExpr:
        """Equation (12), the paper's objective: the cost of all the driving."""
        return mip.xsum(
            duty.travel_rate * self.times.minutes(self._travel(k, *arc)) * x
            for k, duty in enumerate(self.problem.duties)
            for arc, x in self.x[k].items()
        )

    def _other_costs(self, overtime: list[mip.Var]) -> mip.LinExpr:
        problem, minutes = self.problem, self.times.minutes
        terms: list[Any] = [self.times.cost, problem.overtime_rate * mip.xsum(overtime)]
        for k, y in enumerate(self.y):
            terms += [minutes(int(problem.fees[i, k])) * y[i] for i in y if problem.fees[i, k]]
            if problem.balance_rate:
                work = mip.xsum(self.times.duration[i] * y[i] for i in y if i in problem.services)
                excess = self.model.add_var()
                require(self.model, excess >= work - minutes(problem.duties[k].fair_share))
                terms.append(problem.balance_rate * excess)
        return mip.xsum(terms)

    def _working_day_cost(self, k: int) -> Any:
        model, problem, duty = self.model, self.problem, self.problem.duties[k]
        if not duty.has_working_time:
            return 0
        route, sites = RouteAtWork(model, problem, k, self.x[k], self.y[k]), partial(self._sites, k)
        missed = mip.xsum(
            self.times.minutes(problem.tasks[pause].skip_cost) * (1 - self.times.served[pause])
            for pause in duty.optional_pauses
        )
        return missed + WorkingTime(model, problem, self.times, self._stays, k, route, sites).cost

    def _worst_idle(self, overtime: list[mip.Var]) -> mip.Var:
        worst, times = self.model.add_var(), self.times
        for k, duty in enumerate(self.problem.duties):
            sets_off = 1 if duty.is_out else 1 - self.x[k][HOME, HOME]
            taken = self.y[k] | {
                p: sets_off if p in duty.pauses else times.served[p]
                for p in self._stays.floating[k]
            }
            used = self._minutes_driven(k) + mip.xsum(times.duration[i] * taken[i] for i in taken)
            require(self.model, worst >= times.minutes(duty.available) + overtime[k] - used)
        return worst

    def _corrective_term(self) -> mip.LinExpr:
        """The tie-break of section 4.2, which prefers to give long routes to the first workers.

        Dividing by α keeps it between 0 and 1.
        """
        duties = list(enumerate(self.problem.duties))
        alpha = 1 + sum((k + 1) * self.times.minutes(s.deadline - s.starts) for k, s in duties)
        return mip.xsum((k + 1) / alpha * self._minutes_driven(k) for k, _ in duties)

"""What would get a left-out care planned. Each fix comes with the checked plan that shows it."""

import time
from contextlib import suppress
from dataclasses import dataclass, replace

from hhc_core.advise.explain.conflict import require_left_out
from hhc_core.advise.explain.relaxations import Relaxation, relaxations
from hhc_core.advise.reports.changes import visit_changes
from hhc_core.geo.travel_times import travel_times
from hhc_core.model.day import Day
from hhc_core.model.faults import InputError
from hhc_core.model.plan import Plan
from hhc_core.model.schema.cautions import dropped_pauses
from hhc_core.solving.compiled_day import CompiledDay
from hhc_core.solving.problem import FORBIDDEN
from hhc_core.solving.replanning.change_prices import ChangePrices, with_change_prices
from hhc_core.solving.replanning.salvage import repaired, salvage
from hhc_core.solving.search.trials import try_to_complete

_MINUTES_TRIED = (15, 60, 240)
_VISIT_CHANGED = 5  # In the ranking, against a minute that a fix asks for.
_WORKER_CHANGED = 20  # In minutes on the road.
_MINUTE_MOVED = 1  # Where times have a price, or the search would shift visits to save a little.


@dataclass(frozen=True)
class Fix:
    """`plan` holds the care, and every care that was planned before."""

    sentence: str
    day: Day
    plan: Plan


def fixes(day: Day, plan: Plan, care: str, count: int = 4, seconds: float = 10) -> list[Fix]:
    """The least demanding first. It tries no new kind of fix once `seconds` have passed."""
    require_left_out(CompiledDay(day, plan), care)
    deadline, verifier = time.monotonic() + seconds, _Verifier(day, plan, care)
    if found := verifier.search(day) or verifier.search(day, is_steady=False):
        return [verifier.without_an_edit(found)]
    ranked: list[tuple[float, Fix]] = []
    helpful: set[Relaxation] = set()
    for relaxation in relaxations(day, plan, care):
        is_outranked = len(ranked) >= count and ranked[count - 1][0] <= relaxation.burden
        if is_outranked or time.monotonic() > deadline:
            break
        if helpful.intersection(relaxation.unless):
            continue
        with suppress(InputError):  # An edit may contradict what has begun.
            if least := verifier.least(relaxation):
                helpful.add(relaxation)
                minutes, routes = least
                if verifier.holds(day, routes):  # The search had only missed them before.
                    return [verifier.without_an_edit(routes)]
                sentence, edited = relaxation.edit(minutes)
                fix = verifier.fix(sentence, edited, routes)
                upset = _VISIT_CHANGED * (len(visit_changes(plan, fix.plan)) - 1)
                ranked.append((relaxation.burden + minutes + upset, fix))
                ranked.sort(key=lambda entry: entry[0])
    return [fix for _, fix in ranked[:count]]


class _Verifier:
    def __init__(self, day: Day, plan: Plan, care: str) -> None:
        self._day, self._plan, self._care = day, plan, care
        self._travel = travel_times(day)
        self._dropped = len(list(dropped_pauses(day, self._travel)))

    def least(self, relaxation: Relaxation) -> tuple[int, Plan] | None:
        """Finds routes with some slack, and then the fewest minutes that those routes need."""
        steps = dict.fromkeys(min(minutes, relaxation.most) for minutes in _MINUTES_TRIED)
        tried = ((m, self.search(relaxation.edit(m)[1])) for m in steps)
        enough, routes = next(((m, found) for m, found in tried if found), (0, None))
        if routes is None:
            return None
        too_few = 0
        while enough - too_few > 1:
            middle = (enough + too_few) // 2
            if self.holds(relaxation.edit(middle)[1], routes):
                enough = middle
            else:
                too_few = middle
        return enough, routes

    def holds(self, day: Day, routes: Plan) -> bool:
        compiled = self._compiled(day)
        kept = compiled.draft(salvage(compiled.problem, routes))
        return routes.visits().keys() <= kept.visits().keys()

    def search(self, edited: Day, *, is_steady: bool = True) -> Plan | None:
        """Prices on changes keep a fix small, but can hide one that takes several changes."""
        compiled = self._compiled(edited)
        wanted = {*self._plan.visits(), *edited.planned_together[self._care]}
        minute_moved = 0 if compiled.problem.early_is_best else _MINUTE_MOVED
        problem = compiled.problem
        if is_steady:
            problem = with_change_prices(compiled, ChangePrices(_WORKER_CHANGED, minute_moved))
        fees = problem.fees.copy()
        fees[[s for s in problem.services if problem.tasks[s].id not in wanted]] = FORBIDDEN
        none_optional = tuple(replace(unit, weight=unit.weight or 1) for unit in problem.units)
        problem = replace(problem, fees=fees, units=none_optional)
        first = repaired(
            problem, [list(route) for route in compiled.first.routes], compiled.first.starts
        )
        found = compiled.draft(try_to_complete(problem, first))
        loses_a_pause = len(list(dropped_pauses(edited, compiled.travel))) > self._dropped
        return (
            found
            if {*self._plan.visits(), self._care} <= set(found.visits()) and not loses_a_pause
            else None
        )

    def without_an_edit(self, routes: Plan) -> Fix:
        is_optional = self._day.care[self._care].is_optional
        how = "Plan it all the same" if is_optional else "Rearrange other visits"
        return self.fix(f"{how}: no rule needs to change.", self._day, routes)

    def fix(self, sentence: str, edited: Day, routes: Plan) -> Fix:
        compiled = self._compiled(edited)
        return Fix(sentence, edited, compiled.plan(salvage(compiled.problem, routes)))

    def _compiled(self, edited: Day) -> CompiledDay:
        same_staff = [w.id for w in edited.on_duty] == [w.id for w in self._day.on_duty]
        return CompiledDay(edited, self._plan, self._travel if same_staff else None)

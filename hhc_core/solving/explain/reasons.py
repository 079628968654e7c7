"""A true sentence for each care left out. Only what is proven is called impossible."""

from collections.abc import Callable, Iterator, Mapping

import numpy as np

from hhc_core.model.day import Day
from hhc_core.model.itinerary import itineraries
from hhc_core.model.plan import LeftOut, Plan
from hhc_core.model.tables import Care, Constraint, Worker
from hhc_core.model.text.clock import clock, number
from hhc_core.model.text.limits import limit_text, limits_of
from hhc_core.model.text.sentences import (
    care_label,
    constraint_sentence,
    listed,
    start_text,
)
from hhc_core.model.travel import TravelTimes
from hhc_core.model.working_day import WorkingDay, working_day
from hhc_core.solving.explain.obstacles import Obstacles
from hhc_core.solving.problem import Problem
from hhc_core.solving.schedule.insertions import workers_with_room

_MOST_WORKERS_TOLD = 3
_MOST_RULES_TOLD = 2

# What keeps a worker from a care, in words that follow their name. Empty where nothing does.
Hindrance = Callable[[Worker, Care], str]


def explain_left_out(
    day: Day,
    travel: TravelTimes,
    problem: Problem,
    plan: Plan,
    weekly: Hindrance = lambda worker, care: "",
) -> tuple[LeftOut, ...]:
    """`problem` is the day's own, with nothing narrowed. `weekly` knows the rest of the week."""
    visits = plan.visits()
    cares = [care for care in day.active_cares if care.id not in visits]
    if not cares:
        return ()
    obstacles, crowding = Obstacles(day, problem, plan), _Crowding(day, travel, problem, plan)

    def reason(care: Care) -> str:
        told = obstacles.reason(care) or crowding.reason(care, obstacles.able(care), weekly)
        return f"It is optional. {told}" if care.is_optional else told

    return tuple(LeftOut(care.id, reason(care)) for care in cares)


def able_workers(
    day: Day, travel: TravelTimes, problem: Problem, plan: Plan, care: Care
) -> dict[Worker, bool]:
    """Who could do a care with nothing else to do, and whether their day has room for it."""
    able = Obstacles(day, problem, plan).able(care)
    hindered = _Crowding(day, travel, problem, plan).hindered(care, able)
    return {worker: worker.id not in hindered for worker in able}


class _Crowding:
    """What stands in a care's way in one plan, though perhaps not in every plan."""

    def __init__(self, day: Day, travel: TravelTimes, problem: Problem, plan: Plan) -> None:
        self._day = day
        self._problem = problem
        self._visits = plan.visits()
        routes = itineraries(day, plan, travel)
        self._stops = {r.worker.id: [s for s in r.steps if s.kind != "drive"] for r in routes}
        gaps = [gap for w in range(len(problem.duties)) for gap in self._gaps_of(w, travel.index)]
        self._gaps = np.array(gaps, np.int64).reshape(-1, 6)
        self._worked = {route.worker.id: working_day(day, route, travel) for route in routes}

    def reason(self, care: Care, able: list[Worker], weekly: Hindrance) -> str:
        that_day = self.hindered(care, able)
        # Those who are free but for the rest of their week come first: the day does not show why.
        busy = [(w, weekly) for w in able if w.id not in that_day and weekly(w, care)]
        busy += [(w, that_day[w.id]) for w in able if w.id in that_day]
        has_room = len(able) - len(busy) >= len(care.skills)
        told = [f"{w.label} {why(w, care)}" for w, why in busy[:_MOST_WORKERS_TOLD]]
        if untold := len(busy) - len(told):
            told.append(f"{untold} more {'is' if untold == 1 else 'are'} busy too")
        sentence = f"No place was found for a start {start_text(care)}"
        if len(care.skills) > 1:
            sentence += f" with {len(care.skills)} people free together"
        sentences = [f"{sentence}: {listed(told)}." if told else f"{sentence}."]
        together = [self._day.care[id_] for id_ in self._day.planned_together[care.id]]
        if has_room and all(partner.is_optional for partner in together):
            price = number(sum(partner.skip_cost or 0 for partner in together))
            sentences = [f"No way was found to plan it that is worth its price of {price}."]
        if has_room:
            rules = [rule for rule in self._day.binding_constraints if self._binds(rule, care)]
            sentences += [self._rule(rule) for rule in rules[:_MOST_RULES_TOLD]]
        return " ".join(sentences)

    def hindered(self, care: Care, able: list[Worker]) -> dict[str, Hindrance]:
        """By worker's id. Only a few of them are told, so the words are left for later."""
        problem = self._problem
        numbers = workers_with_room(problem, problem.service_index[care.id, 1], self._gaps)
        free = {problem.duties[number].id for number in numbers}
        found: dict[str, Hindrance] = {}
        for worker in able:
            if worker.id not in free and self._stops.get(worker.id):
                found[worker.id] = self._doing
            elif self._at_a_limit(worker, care):
                found[worker.id] = self._at_a_limit
        return found

    def _gaps_of(self, number: int, sites: Mapping[str, int]) -> Iterator[tuple[int, ...]]:
        problem, duty = self._problem, self._problem.duties[number]
        free = duty.origin, duty.starts
        for step in self._stops.get(duty.id, ()):
            yield number, duty.table, *free, sites[step.site], problem.ticks(step.start)
            free = sites[step.site], problem.ticks(step.end)
        yield number, duty.table, *free, duty.destination, duty.deadline

    def _at_a_limit(self, worker: Worker, care: Care) -> str:
        worked = self._worked.get(worker.id)
        return limit_text(worker, limit) if worked and (limit := _limit_met(worked, care)) else ""

    def _doing(self, worker: Worker, care: Care) -> str:
        """The stop nearest to the care's window."""
        middle = (care.earliest_start + care.latest_start + care.duration) / 2
        step = min(self._stops[worker.id], key=lambda s: abs(s.start + s.end - 2 * middle))
        what = (
            f"does {care_label(self._day, step.id)}"
            if step.kind == "care"
            else f"has a {step.kind}"
        )
        return f"{what} at {clock(step.start)}"

    def _binds(self, rule: Constraint, care: Care) -> bool:
        return care.id in rule.cares and (
            rule.kind in ("sync", "all_or_none") or any(c in self._visits for c in rule.cares)
        )

    def _rule(self, rule: Constraint) -> str:
        sentence = constraint_sentence(self._day, rule)
        if rule.kind == "all_or_none":
            return sentence
        if rule.kind == "sync":
            return f"It is planned with its synchronised partners or not at all: {sentence}"
        planned = [
            f"{other} is at {clock(stop.start)} with {self._day.worker[worker].label}"
            for other in rule.cares
            for worker, stop in self._visits.get(other, [])[:1]
        ]
        return (
            f"It must also keep this rule, where {listed(planned, _MOST_WORKERS_TOLD)}: {sentence}"
        )


def least_lengthening(worked: WorkingDay, care: Care) -> float:
    """The minutes that the care would add to a working day, even if it needed no drive."""
    outside = min(
        max(0, opens + care.duration - worked.ends, worked.begins - closes)
        for opens, closes in care.allowed_starts
    )
    return max(outside, care.duration - worked.waiting)


def _limit_met(worked: WorkingDay, care: Care) -> str:
    """A limit that the care would pass, with the rest of the working day as it stands."""
    longer = least_lengthening(worked, care)
    needs = {
        "max_visits": worked.visits + 1,
        "max_span": worked.span + longer,
        "max_work": worked.work + longer,
    }
    worker = worked.worker
    return next((limit for limit in limits_of(worker) if needs[limit] > getattr(worker, limit)), "")

"""Between a week and the search: its WeekProblem, and the way back to a checked plan."""

import datetime
from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache, cached_property

import numpy as np

from hhc_core.geo.legs import travel_of, with_legs
from hhc_core.geo.travel_times import travel_times
from hhc_core.model.day import Day
from hhc_core.model.faults import Fault, InputError
from hhc_core.model.plan import LeftOut, Plan
from hhc_core.model.travel import TravelTimes
from hhc_core.model.week.checker import WeekViolation, judge_week
from hhc_core.model.week.whole import Week, WeekPlan
from hhc_core.model.week.within import within_week
from hhc_core.model.week.within.hours import with_pauses_on_time
from hhc_core.solving.compiled_day import CompiledDay, RefusedPlanError
from hhc_core.solving.numba_tools.records import Array
from hhc_core.solving.problem import FORBIDDEN, Problem
from hhc_core.solving.problem.scale import finest, scale_of
from hhc_core.solving.problem.week import Part, WeekProblem
from hhc_core.solving.replanning.change_prices import ChangePrices, change_cost, with_change_prices
from hhc_core.solving.replanning.pin_conflict import WeekPinConflictError, pin_conflict
from hhc_core.solving.replanning.pinning import pinned_cares
from hhc_core.solving.schedule.timing import idle_schedule
from hhc_core.solving.week.choices import choices
from hhc_core.solving.week.joining import DateProblem, joined, parts_of
from hhc_core.solving.week.overnight import overnight_links
from hhc_core.solving.week.reasons import with_weekly_reasons
from hhc_core.solving.week.ties import Ties
from hhc_core.solving.week.units import week_units
from hhc_core.solving.week.visits import timed_routes, week_visits


class CompiledWeek:
    def __init__(self, week: Week, start_from: WeekPlan | None, prices: ChangePrices) -> None:
        _require_one_break(week)
        self.week, plans = week, start_from.days if start_from else {}
        self._earlier = {d: replace(plans[d], repair=None) for d in week.days if d in plans}
        self._travels = {date: travel_times(day) for date, day in week.days.items()}
        self._travels |= {date: travel_of(*own) for date, own in week.kept_nearby.items()}
        self._choices = choices(week, self._earlier, cache(self._hopeless))
        days = {date: self._day_to_plan(date, self._offered(date)) for date in sorted(week.days)}
        scale = finest(scale_of(days[d], self._travels[d], self._moments(d)) for d in days)
        self.dates = {
            date: CompiledDay(day, self._earlier.get(date), self._travels[date], scale)
            for date, day in days.items()
        }
        dated = [
            DateProblem(date.weekday(), self._priced(own, prices), list(own.travel.index))
            for date, own in self.dates.items()
        ]
        parts = parts_of(dated)
        ties, self.overnight = Ties(week, parts, scale), overnight_links(week, parts, scale)
        fields = joined(dated, parts, ties.persons) | ties.fields(self._choices)
        fields["lags"] |= self.overnight.lags
        fields["same_worker"] |= self.overnight.same_worker
        fields["different_worker"] |= self.overnight.different_worker
        self.pinned = {*self._pinned(parts), *self.overnight.owed}
        units = week_units(week, parts, fields["series"], self.overnight.together, self.pinned)
        shared = ("worst_late_rate", "overtime_rate", "balance_rate", "break_after", "break_length")
        fields |= {name: getattr(parts[0].problem, name) for name in shared}
        self.problem = WeekProblem(
            **fields,
            units=units,
            ticks_per_minute=scale.ticks_per_minute,
            units_per_cost=scale.ticks_per_minute * scale.units_per_weight,
            is_in_week=True,
        )

    def _pinned(self, parts: Sequence[Part]) -> Iterator[int]:
        for part, own in zip(parts, self.dates.values(), strict=True):
            cares, tasks = pinned_cares(own.base), part.problem.tasks
            yield from (part.tasks[s] for s in part.problem.services if tasks[s].id in cares)

    def _is_beyond_mending(self, violation: WeekViolation) -> bool:
        """A visit may find no place although its partner on a kept date is planned."""
        is_owed = violation.rule in ("sync", "all_or_none")
        return is_owed and any(date in self.week.kept for date in violation.dates)

    def _hopeless(self, date: datetime.date) -> set[str]:
        day = self._day_to_plan(date, self.week.movable)
        problem = CompiledDay(day, travel=self._travels[date]).problem
        units = (unit for unit in problem.units if not problem.is_hopeless(unit))
        return day.care.keys() - {problem.tasks[s].id for unit in units for s in unit.services}

    def _offered(self, date: datetime.date) -> set[str]:
        return {care for care, own in self._choices.items() if date in own.held + own.free}

    def _day_to_plan(self, date: datetime.date, movable: Collection[str]) -> Day:
        day = self.week.day_with(date, movable)
        if not self.week.kept_nearby:
            return day
        week = replace(self.week, days={**self.week.days, date: day})
        return within_week(week, date, self._travel_of)

    def _travel_of(self, day: Day, plan: Plan) -> TravelTimes:
        """Each date's is worked out once."""
        kept = (date for date, own in self.week.kept_nearby.items() if own[1] is plan)
        return self._travels[date] if (date := next(kept, None)) else travel_of(day, plan)

    def _moments(self, date: datetime.date) -> list[float]:
        routes = self._earlier[date].routes if date in self._earlier else ()
        starts = [stop.start for route in routes for stop in route.stops]
        return [self.week.standing.settings.min_rest, *starts]

    def _priced(self, compiled: CompiledDay, prices: ChangePrices) -> Problem:
        """A movable visit that changes its date is one change, like one that changes its worker."""
        if not prices:
            return compiled.problem
        problem, here = with_change_prices(compiled, prices), compiled.base.visits()
        known = {care for plan in self._earlier.values() for care in plan.visits()}
        moved = self._choices.keys() & known - here.keys()
        optional = (s for s in problem.services if not problem.unit_of[s].weight)  # Others have it.
        rows = [service for service in optional if problem.tasks[service].id in moved]
        problem.fees[rows] += change_cost(problem, prices) * (problem.fees[rows] != FORBIDDEN)
        return problem

    def left_out(self, visits: Array) -> int:
        """How many required visits the search's rows lack."""
        return self._required - int(self._is_required[visits[:, 0]].sum())

    @cached_property
    def _is_required(self) -> Array:
        """By task. A team counts once."""
        flags = np.zeros(len(self.problem.tasks), bool)
        for part, own in zip(self.problem.parts, self.dates.values(), strict=True):
            leads = (
                part.problem.service_index[c.id, 1]
                for c in own.day.active_cares
                if not c.is_optional
            )
            flags[[part.tasks[lead] for lead in leads]] = True
        return flags

    @cached_property
    def _required(self) -> int:
        days, movable = self.week.days.values(), self.week.movable
        counts = Counter(c.id for day in days for c in day.active_cares if not c.is_optional)
        return sum(
            max(0, movable[care].times - len(self._choices[care].done))
            if care in movable
            else count
            for care, count in counts.items()
        )

    def idle_visits(self) -> Array:
        return week_visits(self.problem, [idle_schedule(p.problem) for p in self.problem.parts])

    def plan(self, visits: Array) -> WeekPlan:
        """Checked. Raises PinConflictError where a pinned care was left out."""
        week, drafts, lost = self.week, {}, {}
        for part, (date, compiled) in zip(self.problem.parts, self.dates.items(), strict=True):
            routes = compiled.routes_at(*timed_routes(part, visits))
            drafts[date] = Plan(routes=routes, pins=compiled.base.pins)
            wanted = pinned_cares(compiled.base) & compiled.day.planned_together.keys()
            if missing := wanted - drafts[date].visits().keys():
                lost[date] = missing
        if lost:
            raise WeekPinConflictError(
                f"{min(lost):%A}: {pin_conflict(self.dates[min(lost)])}", lost
            )
        chosen = self._chosen({date: draft.visits() for date, draft in drafts.items()})
        plans = {date: self._finished(date, draft, chosen[date]) for date, draft in drafts.items()}
        kept = {date: week.kept[date][1] for date in week.dates if date in week.kept}
        verdict = judge_week(week, WeekPlan(days=kept | plans), self._travels)
        broken = {v.rule for v in verdict.violations if not self._is_beyond_mending(v)}
        if broken or verdict.figures is None:
            raise RefusedPlanError(sorted(broken))
        figures = verdict.figures
        plans = {date: replace(plan, cost=figures.days[date].cost) for date, plan in plans.items()}
        plan = WeekPlan(
            days=dict(sorted((kept | plans).items())), cost=figures.cost, familiar=week.met_before
        )
        return with_weekly_reasons(week, plan, self._travels)

    def _chosen(
        self, planned: Mapping[datetime.date, Collection[str]]
    ) -> dict[datetime.date, set[str]]:
        """The movable cares of each date. A visit that is missed goes where it could have been."""
        chosen: dict[datetime.date, set[str]] = {date: set() for date in planned}
        for care, choice in self._choices.items():
            movable = self.week.movable[care]
            dates = choice.held + [date for date in choice.free if care in planned[date]]
            if not choice.is_tied:
                rest = [d for d, day in self.week.days.items() if care in day.planned_together]
                dates += movable.spread(set(rest) - set(dates), choice.done + dates)
                missed = max(0, movable.times - len(choice.done) - len(dates))
                dates += [date for date in rest if date not in dates][:missed]
            for date in dates:
                chosen[date].add(care)
        return chosen

    def _finished(self, date: datetime.date, draft: Plan, chosen: Collection[str]) -> Plan:
        day, travel = self.week.day_with(date, chosen), self._travels[date]
        draft = with_pauses_on_time(day, draft)
        visits = draft.visits()
        left_out = (LeftOut(care.id, "") for care in day.active_cares if care.id not in visits)
        draft = replace(draft, unassigned=tuple(left_out))  # Reasons need the whole week's plan.
        is_complete = all(day.care[entry.care].is_optional for entry in draft.unassigned)
        return with_legs(
            day, replace(draft, complete="found" if is_complete else "unknown"), travel
        )


def _require_one_break(week: Week) -> None:
    """The search has one rule for the break."""
    rules = {
        (day.settings.break_after, day.settings.break_after and day.settings.break_minutes): date
        for date, day in week.days.items()
    }
    if len(rules) > 1:
        one, other, *_ = sorted(rules.values())
        message = f"{one:%A} and {other:%A} have different breaks. To plan them as one week, "
        raise InputError(Fault(f"{message}give them the same.", "settings", None, "break_after"))

"""What would get a left-out visit into the week. Each fix comes with the plan that shows it."""

import datetime
from collections import Counter
from contextlib import suppress
from dataclasses import replace

from hhc_core.advise.week.changed_week import changed_week
from hhc_core.advise.week.relaxations import WeekRelaxation, week_relaxations
from hhc_core.advise.week.trials import Trials, focused, left_out, visit_on
from hhc_core.model.faults import InputError
from hhc_core.model.week.whole import Week, WeekPlan

_MOST_FIXES = 4
# Shares of the time limit: for the week as it is, and for each trial of an edit.
_REARRANGING, _TRIAL = 0.15, 0.02

WeekFix = tuple[str, Week, WeekPlan]


class FixFinder:
    """Each plan that it gives holds the visit, and every visit that was planned before."""

    def __init__(
        self, week: Week, plan: WeekPlan, date: datetime.date, care: str, trials: Trials
    ) -> None:
        self._week, self._plan, self._date, self._care = week, plan, date, care
        self._trials, self._planned = trials, week.as_planned(plan)
        together = week.days[date].planned_together[care]
        self._wanted = Counter(visit_on(week, date, id_) for id_ in together)
        self._given_up = left_out(week, plan) - self._wanted

    def rearranged(self) -> WeekPlan | None:
        """With no edit at all."""
        week = focused(self._week, self._given_up, self._wanted)
        found = self._trials.solve(week, self._plan, _REARRANGING)
        return None if left_out(week, found) else self._verified(self._week, found)

    def fixes(self) -> list[WeekFix]:
        """The least demanding first. It tries no new edit once the time is up."""
        found: dict[WeekRelaxation, WeekFix] = {}
        relaxations = week_relaxations(self._week, self._plan, self._date, self._care)
        # The last resort is the likeliest to help, so it must not be what the time runs out on.
        for relaxation in relaxations[-1:] + relaxations[:-1]:
            if not found.keys() & relaxation.unless:
                with suppress(InputError):  # An edit may contradict the rest of the week.
                    if fix := self._least(relaxation):
                        found[relaxation] = fix
            if self._trials.is_over or len(found) == _MOST_FIXES:
                break
        return [found[relaxation] for relaxation in relaxations if relaxation in found]

    def _least(self, relaxation: WeekRelaxation) -> WeekFix | None:
        """Tries the largest amount, since most edits do not help, and then halves the range."""
        amounts = list(relaxation.amounts)
        if (least := self._tried(relaxation, amounts.pop())) is None:
            return None
        while amounts and not self._trials.is_over:
            middle = len(amounts) // 2
            if smaller := self._tried(relaxation, amounts[middle]):
                least, amounts = smaller, amounts[:middle]
            else:
                amounts = amounts[middle + 1 :]
        sentence, week, routes = least
        return (sentence, week, plan) if (plan := self._verified(week, routes)) else None

    def _tried(self, relaxation: WeekRelaxation, amount: int) -> WeekFix | None:
        sentence, standing = relaxation.edit(amount)
        week = changed_week(self._week, standing)
        part = focused(self._narrowed(week), self._given_up, self._wanted)
        found = self._trials.solve(part, self._plan, _TRIAL)
        return None if left_out(part, found) else (sentence, week, found)

    def _narrowed(self, week: Week) -> Week:
        """One date is far quicker to plan than seven. A movable visit may need them all."""
        if self._care in week.movable:
            return week
        kept = {**week.kept, **self._planned}
        del kept[self._date]
        return replace(week, days={self._date: week.days[self._date]}, kept=kept)

    def _verified(self, week: Week, routes: WeekPlan) -> WeekPlan | None:
        plan = self._trials.restate(week, routes)
        visits = (
            sum(self._care in own.visits() for own in each.days.values())
            for each in (self._plan, plan)
        )
        is_gained = next(visits) < next(visits)
        return plan if is_gained and not left_out(week, plan) - self._given_up else None

"""What a question about the week is answered with."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any

from hhc_core.advise.week.changes import WeekChange, pin_notices, week_changes
from hhc_core.advise.week.trials import left_out, visit_on
from hhc_core.checking import check_week
from hhc_core.model.checker import Figures
from hhc_core.model.faults import Fault, InputError
from hhc_core.model.text.figures import difference_text
from hhc_core.model.text.sentences import care_label, short_date
from hhc_core.model.week.cautions import left_without_a_date
from hhc_core.model.week.checker import WeekTotals
from hhc_core.model.week.whole import Week, WeekPlan


@dataclass(frozen=True, kw_only=True)
class Proposal:
    """An edit of the standing week, and a checked plan for the week that it gives."""

    sentence: str
    week: Week
    plan: WeekPlan
    added_money: float  # In this week: pay, day costs, mileage and unworked contract hours.
    effect: str  # “€12.40 more, 18 min more travel”.
    changes: tuple[WeekChange, ...]
    left_out: tuple[str, ...]  # Each visit that is newly left out, with its reason.
    notices: tuple[str, ...]  # The pins that give way.


@dataclass(frozen=True)
class Answer:
    """A “no” means that no way was found. It is never a proof."""

    is_yes: bool
    headline: str
    details: tuple[str, ...] = ()
    proposals: tuple[Proposal, ...] = ()


class Baseline:
    """The week and its plan before a question's edit."""

    def __init__(self, week: Week, plan: WeekPlan) -> None:
        """Raises InputError unless the plan holds: the price of mending it would be mixed in."""
        self.week, self.plan = week, plan
        self.totals = totals_of(week, plan)
        self.left_out = left_out(week, plan)

    def proposal(
        self, sentence: str, week: Week, plan: WeekPlan, yardstick: WeekTotals | None = None
    ) -> Proposal:
        """It is priced against the baseline, unless there is another `yardstick`."""
        before, after = yardstick or self.totals, totals_of(week, plan)
        currency = week.standing.settings.currency
        return Proposal(
            sentence=sentence,
            week=week,
            plan=plan,
            added_money=round(after.money - before.money, 2),
            effect=difference_text(_as_one_day(before), _as_one_day(after), currency),
            changes=tuple(week_changes(week, self.plan, plan)),
            left_out=tuple(self.newly_left_out(week, plan)),
            notices=tuple(pin_notices(week, self.plan, plan)),
        )

    def newly_left_out(self, week: Week, plan: WeekPlan) -> Iterable[str]:
        new = left_out(week, plan) - self.left_out
        for date, day in sorted(week.days.items()):
            for entry in plan.days[date].unassigned:
                if new[visit := visit_on(week, date, entry.care)]:
                    new[visit] -= 1
                    yield f"{short_date(date)}: {care_label(day, entry.care)}. {entry.reason}"
        unlisted = Counter(care for _, care in new.elements())
        yield from (f"{care}. {reason}" for care, reason in left_without_a_date(week, unlisted))


def totals_of(week: Week, plan: WeekPlan) -> WeekTotals:
    verdict = check_week(week, replace(plan, cost=None))
    if verdict.violations or verdict.figures is None:
        lead = "The plan does not agree with the week. Plan or repair the week first."
        raise InputError(Fault(f"{lead} {verdict.violations[0].sentence}"))
    return verdict.figures


def _as_one_day(totals: WeekTotals) -> Figures:
    """Only the figures that add up are meant to be read."""
    days = list(totals.days.values())
    additive = ("planned", "travel", "waiting", "lateness", "overtime")
    sums: dict[str, Any] = {name: sum(getattr(day, name) for day in days) for name in additive}
    return replace(days[0], **sums, money=totals.money, unfamiliar=totals.new_faces)

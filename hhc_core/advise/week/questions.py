"""The questions that can be asked about a planned week."""

import datetime
import threading
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, replace

from hhc_core.advise.week import standing_edits
from hhc_core.advise.week.answers import Answer, Baseline, totals_of
from hhc_core.advise.week.changed_week import changed_week
from hhc_core.advise.week.fixes import FixFinder
from hhc_core.advise.week.following import CLEAR_GAIN_STEADINESS
from hhc_core.advise.week.past import with_past_kept
from hhc_core.advise.week.trials import Trials, left_out
from hhc_core.geo.travel_times import travel_times
from hhc_core.model.faults import Fault, InputError, suggestion
from hhc_core.model.plan import Plan
from hhc_core.model.schema.cells import ANY_SKILL
from hhc_core.model.tables import Site
from hhc_core.model.text.clock import span
from hhc_core.model.text.sentences import (
    care_label,
    counted,
    date_text,
    duration_text,
    listed,
    short_date,
)
from hhc_core.model.week.checker import WeekTotals
from hhc_core.model.week.whole import Week, WeekPlan
from hhc_core.solving.options import Options
from hhc_core.solving.solve import OnProgress
from hhc_core.solving.week.reasons import with_weekly_reasons

SECONDS_FOR_A_QUESTION = 20


@dataclass(frozen=True)
class NewPatient:
    """Can we take all of this patient's visits, without pushing out anyone else's?

    The standing week has the patient and their cares. These may all be switched off meanwhile.
    """

    patient: str

    def answer(self, week: Week, plan: WeekPlan, trials: Trials) -> Answer:
        name, standing = _label(week.standing.patient, self.patient, "patients"), week.standing
        cares = [care for care in standing.cares if care.patient == self.patient]
        package = {care.id for care in cares if care.active} or {care.id for care in cares}
        if self._workers(week, plan):
            raise InputError(Fault(f"{name} already has visits in this week's plan."))
        before = Baseline(changed_week(week, standing_edits.without_cares(standing, package)), plan)
        week = changed_week(
            week, standing_edits.with_cares_begun(standing, package, min(week.days))
        )
        days = week.days.values()
        if not any(care.patient == self.patient for day in days for care in day.active_cares):
            raise InputError(Fault(f"{name} has no visit on the dates that are still to plan."))
        found = trials.cover(week, plan, before.left_out)
        proposal = before.proposal(f"Take on {name}.", week, found)
        workers = self._workers(week, found)
        if not workers or self._lacks_a_visit(week, found, before):
            headline = f"No way was found to take all of {name}'s visits and keep everyone else's."
            return Answer(False, headline, proposal.left_out)
        team = (
            f"{worker} ({counted(visits, 'visit')})" for worker, visits in workers.most_common()
        )
        return Answer(True, f"Yes: {name} can be taken on, with {listed(team)}.", (), (proposal,))

    def _workers(self, week: Week, plan: WeekPlan) -> Counter[str]:
        return Counter(
            day.worker[worker].label
            for date, day in week.days.items()
            for care, team in plan.days[date].teams().items()
            if care in day.care and day.care[care].patient == self.patient
            for worker in team
            if worker in day.worker
        )

    def _lacks_a_visit(self, week: Week, plan: WeekPlan, before: Baseline) -> bool:
        """The new patient's optional visits are no part of their package."""
        extras = {
            care.id
            for day in week.days.values()
            for care in day.cares
            if care.patient == self.patient and care.is_optional
        }
        return any(care not in extras for _, care in left_out(week, plan) - before.left_out)


@dataclass(frozen=True)
class TimeOff:
    """Can this worker be away on these dates? A “no” still comes with the best plan found."""

    worker: str
    first_date: datetime.date
    last_date: datetime.date

    def answer(self, week: Week, plan: WeekPlan, trials: Trials) -> Answer:
        name = _label(week.standing.worker, self.worker, "workers")
        self._check_dates(week)
        before = Baseline(week, plan)
        away = standing_edits.with_absence(
            week.standing, self.worker, self.first_date, self.last_date
        )
        week = changed_week(week, away)
        found = trials.cover(week, plan, before.left_out)
        when = " to ".join(map(short_date, sorted({self.first_date, self.last_date})))
        proposal = before.proposal(f"Give {name} {when} off.", week, found)
        beyond = ("The dates outside this week were not looked at. Ask in their own weeks too.",)
        details = () if {self.first_date, self.last_date} <= set(week.dates) else beyond
        if proposal.left_out:
            lost = counted(len(proposal.left_out), "visit")
            headline = f"No way was found to cover for {name}: the best plan loses {lost}."
            return Answer(False, headline, details, (proposal,))
        return Answer(True, f"Yes: {name} can be away, and no visit is lost.", details, (proposal,))

    def _check_dates(self, week: Week) -> None:
        if self.last_date < self.first_date:
            raise InputError(Fault("The last date off is before the first."))
        dates = [date for date in week.dates if self.first_date <= date <= self.last_date]
        if not dates:
            raise InputError(Fault("None of these dates is in this week."))
        for date in dates:
            _require_open(week, date)


@dataclass(frozen=True, kw_only=True)
class OneMoreWorker:
    """What would they give us? They are based and paid like a colleague with that skill."""

    shift_start: float
    shift_end: float
    skill: str = ANY_SKILL
    weekdays: tuple[int, ...] = ()  # Monday is 0, and none is every day.
    contract_hours: float = 0
    max_week_hours: float | None = None

    def answer(self, week: Week, plan: WeekPlan, trials: Trials) -> Answer:
        """More search improves a plan by itself, so the week without them gets twice as much.

        Its second search begins with the plan that has the new worker, and so has its luck too.
        """
        before = Baseline(week, plan)
        standing = standing_edits.with_new_worker(
            week.standing,
            min(week.days),
            skill=self.skill,
            shift=(self.shift_start, self.shift_end),
            weekdays=self.weekdays,
            contract_hours=self.contract_hours,
            max_week_hours=self.max_week_hours,
        )
        larger, worker = changed_week(week, standing), standing.workers[-1]
        alone = trials.solve(week, plan, 1 / 3, CLEAR_GAIN_STEADINESS)
        helped = trials.solve(larger, plan, 1 / 3, CLEAR_GAIN_STEADINESS)
        alone_again = trials.solve(week, helped, 1 / 3, CLEAR_GAIN_STEADINESS)
        if trials.is_stopped:
            return Answer(False, "It was stopped too soon for a fair comparison.")
        totals = totals_of(larger, helped)
        yardstick = min(
            before.totals, totals_of(week, alone), totals_of(week, alone_again), key=_score
        )
        if not totals.work[worker.id] or _score(totals) >= _score(yardstick):
            return Answer(False, "No gain was found: the week does as well without them.")
        sentence = f"Add “{worker.label}”, available {span(self.shift_start, self.shift_end)}."
        proposal = before.proposal(sentence, larger, helped, yardstick)
        hours = duration_text(totals.work[worker.id])
        fairness = (
            "The comparison is with the best plan found without them, which is better than the "
            "present one. What planning again gains by itself is not counted."
        )
        details = (fairness,) if _score(yardstick) < _score(before.totals) else ()
        return Answer(True, f"They would have {hours} of work this week.", details, (proposal,))


@dataclass(frozen=True)
class LeftOutVisit:
    """Why is this care left out on this date, and what would fix it?"""

    date: datetime.date
    care: str

    def answer(self, week: Week, plan: WeekPlan, trials: Trials) -> Answer:
        _require_open(week, self.date)
        before = Baseline(week, plan)
        if all(entry.care != self.care for entry in plan.days[self.date].unassigned):
            raise InputError(Fault(f"“{self.care}” is not left out on {date_text(self.date)}."))
        travels = {date: travel_times(day) for date, day in week.days.items()}
        entries = with_weekly_reasons(week, plan, travels).days[self.date].unassigned
        reason = next(entry.reason for entry in entries if entry.care == self.care)
        finder = FixFinder(week, plan, self.date, self.care, trials)
        if found := finder.rearranged():
            is_optional = week.days[self.date].care[self.care].is_optional
            how = "Plan it all the same" if is_optional else "Rearrange other visits"
            fixes = [(f"{how}: no rule needs to change.", week, found)]
        else:
            fixes = finder.fixes()
        visit = care_label(week.days[self.date], self.care)
        visit += f" on {self.date:%A}" * (self.care not in week.movable)
        headline = (
            f"{counted(len(fixes), 'way was', 'ways were')} found to plan {visit}."
            if fixes
            else f"No single change was found that plans {visit} and keeps every other visit."
        )
        proposals = tuple(before.proposal(*fix) for fix in fixes)
        return Answer(bool(fixes), headline, (reason,), proposals)


WeekQuestion = NewPatient | TimeOff | OneMoreWorker | LeftOutVisit


def ask_week(
    week: Week,
    plan: WeekPlan,
    question: WeekQuestion,
    since: datetime.date | None = None,
    *,
    options: Options | None = None,
    on_progress: OnProgress = None,
    stop: threading.Event | None = None,
) -> Answer:
    """Answers with checked plans that leave alone the dates before `since`, and those under way.

    The time limit is for the whole answer. Raises InputError.
    """
    week = with_past_kept(week, plan, since or week.monday)
    # A date with no visits needs no plan, until an answer gives it some.
    plan = replace(plan, days={**dict.fromkeys(week.days, Plan(routes=())), **plan.days})
    trials = Trials(options or Options(time_limit=SECONDS_FOR_A_QUESTION), on_progress, stop)
    return question.answer(week, plan, trials)


def _label(rows: Mapping[str, Site], id_: str, table: str) -> str:
    if id_ not in rows:
        raise InputError(Fault(f"There is no “{id_}” in {table}.{suggestion(id_, rows)}"))
    return rows[id_].label


def _require_open(week: Week, date: datetime.date) -> None:
    if date not in week.days:
        why = "is past or under way" if date in week.dates else "is not in this week"
        raise InputError(Fault(f"{date_text(date)} {why}."))


def _score(totals: WeekTotals) -> tuple[tuple[int, ...], float]:
    return totals.left_out, totals.cost

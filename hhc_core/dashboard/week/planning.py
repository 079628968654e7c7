"""Planning a week, repairing it, and planning it afresh. Each is one solve and one Undo."""

import datetime
from dataclasses import dataclass

import streamlit as st

from hhc_core.advise.week.changes import week_changes
from hhc_core.advise.week.following import CLEAR_GAIN_STEADINESS, follow_on
from hhc_core.advise.week.repair import repair_week
from hhc_core.dashboard import session, ui
from hhc_core.dashboard.common.aim import aim_and_break
from hhc_core.dashboard.common.week_view import WeekView, week_view
from hhc_core.dashboard.runtime import jobs
from hhc_core.model.faults import Fault, InputError
from hhc_core.model.text.sentences import weekdays_named
from hhc_core.model.week.whole import Week, WeekPlan
from hhc_core.solving.options import Options
from hhc_core.store.store import Stored
from hhc_core.store.weeks import Weeks

_TIME_LIMIT = "week_time_limit"
_SERVICES_A_SECOND = 30
_SECONDS = (10, 300)  # The least and the most that a week is given unasked.
_SHORTEST_REPAIR = 5  # Seconds.


@dataclass(frozen=True)
class _Action:
    label: str
    doing: str
    done: str  # With a place for the week's name.
    steadiness: float
    share_of_time: float = 1


_PLAN = _Action("Plan the week", "Planning the week", "Planned {}", CLEAR_GAIN_STEADINESS)
_REPAIR = _Action("Repair the week", "Repairing the week", "Repaired {}", 1, share_of_time=0.25)
_AFRESH = _Action("Plan afresh", "Planning the week afresh", "Planned {} afresh", 0)
_ABOUT = (
    "A repair changes as few visits as it can. Planning afresh seeks the best plan, however much "
    "that changes, so use it after choosing another aim. Both keep pins and moves by hand."
)


def controls(standing: Stored, view: WeekView) -> None:
    stored = view.stored
    with st.popover("Options", icon=":material/tune:"):
        aim_and_break(standing)
        _time_limit(view)
        ui.text(_ABOUT, muted=True)
    is_planned = any(date in stored.planned for date in stored.open_dates)
    since = _since(view) if is_planned else None
    main = _REPAIR if is_planned and not view.unplanned else _PLAN
    is_due = main is _PLAN or needs_repair(view)
    can_plan = stored.standing.workers and (view.unplanned or is_planned)
    for action in (_AFRESH, main) if is_planned else (main,):
        st.button(
            action.label,
            type="primary" if action is main and is_due else "secondary",
            icon=":material/route:" if action is main else None,
            disabled=not can_plan or bool(jobs.running(stored.entry.id)),
            on_click=session.attempt,
            args=(_start, action, stored.entry.id, stored.monday, since),
        )


def needs_repair(view: WeekView) -> bool:
    troubled = (date in view.out_of_date or view.broken_on(date) for date in view.stored.open_dates)
    return any(troubled) or bool(view.without_a_date and view.stored.open_dates)


def seconds(view: WeekView) -> float:
    """The time limit of a whole planning."""
    return float(session.store().preference(_TIME_LIMIT) or _usual_seconds(view))


def _since(view: WeekView) -> datetime.date:
    since: datetime.date = st.selectbox(
        "From",
        view.stored.open_dates,
        format_func=lambda date: f"From {date:%A}",
        label_visibility="collapsed",
        width=170,
    )
    return since


def _time_limit(view: WeekView) -> None:
    store = session.store()
    st.session_state.setdefault(_TIME_LIMIT, store.preference(_TIME_LIMIT))
    st.number_input(
        "Time limit (seconds)",
        1,
        3600,
        None,
        key=_TIME_LIMIT,
        placeholder=f"{_usual_seconds(view)}, for a week of this size",
        on_change=lambda: session.attempt(store.prefer, _TIME_LIMIT, st.session_state[_TIME_LIMIT]),
    )
    ui.text("It is for the whole week. A long one is cut to a quarter for a repair.", muted=True)


def _usual_seconds(view: WeekView) -> int:
    services = sum(len(care.skills) for day in view.days.values() for care in day.active_cares)
    least, most = _SECONDS
    return min(max(round(services // _SERVICES_A_SECOND, -1), least), most)


def _start(action: _Action, id_: int, monday: datetime.date, since: datetime.date | None) -> None:
    weeks, view = Weeks(session.store()), week_view(id_, monday)
    seen, week = view.stored, view.stored.to_plan(since)
    if not week.days:
        raise InputError(Fault("Those dates are past or under way by now."))
    limit = seconds(view)
    options = Options(time_limit=max(action.share_of_time * limit, min(limit, _SHORTEST_REPAIR)))
    first = min(week.days)
    summary = action.done.format(f"the week of {monday.day} {monday:%B}")
    summary += f", from {first:%A} on" * (first != monday)

    def work(job: jobs.Job) -> None:
        start = _to_start_from(week, seen.plan)
        steadiness = action.steadiness if start.days.keys() & week.days.keys() else 0
        plan = job.search(repair_week, week, start, first, steadiness=steadiness, options=options)
        if left_alone := weeks.keep(seen, summary, week, plan):
            job.warning = (
                f"The plan of {weekdays_named(left_alone)} was changed while the week was being "
                "planned, so that was left as it is."
            )
        elif action is _AFRESH and not week_changes(week, seen.plan, plan):
            job.warning = "No better plan was found in that time, so no visit has changed."

    jobs.start(id_, action.doing, options.time_limit, work)


def _to_start_from(week: Week, plan: WeekPlan) -> WeekPlan:
    """A date with no plan yet starts from the same weekday of an earlier week."""
    earlier = WeekPlan(days={date: own for date, (_, own) in week.kept.items()})
    return WeekPlan(days={**follow_on(earlier, week).days, **plan.days})

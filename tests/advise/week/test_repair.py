import datetime
import random
from dataclasses import replace

import pytest

import hhc_core as hhc
from hhc_core.advise.week.changed_week import changed_week
from hhc_core.advise.week.changes import pin_notices, week_call_list, week_changes
from hhc_core.advise.week.following import CLEAR_GAIN_STEADINESS, follow_on
from hhc_core.advise.week.past import with_past_kept
from hhc_core.advise.week.repair import repair_week
from hhc_core.advise.week.standing_edits import with_absence
from hhc_core.model.editing.edits import add_row
from hhc_core.model.plan import CareStop, Route
from hhc_core.model.week.whole import WeekPlan, week_on
from hhc_core.solving.week.solve import solve_week
from tests.advise.week.weeks import BRIEF, FRI, MON, SUN, THU, TUE, WED, checked, planned, who
from tests.days import QUICK, care, small_day, worker
from tests.model.test_week import changing
from tests.weeks import random_week

# A lives nearer to P, and B to Q.
STANDING = small_day(
    care("dose", "09:00-09:20", name="Insulin"),
    care("meal", "12:00-13:00", "Q"),
    workers=(worker("A", x=8), worker("B", y=18)),
)


@pytest.fixture(scope="module")
def plan():
    plan = planned(STANDING)[1]
    assert (who(plan, "dose"), who(plan, "meal")) == ("AAAAAAA", "BBBBBBB")
    return plan


def repaired(standing, plan, since=MON):
    week = week_on(standing, MON)
    new = repair_week(week, plan, since, options=BRIEF)
    checked(week, new)
    return week, new


def with_day(plan, date, **more):
    return WeekPlan(days={**plan.days, date: replace(plan.days[date], **more)})


def told(week, before, after):
    return {call.id: call.messages for call in week_call_list(week, before, after)}


def test_leave_moves_only_that_workers_visits_and_keeps_their_times(plan):
    late = (Route("A", (CareStop("dose", 553),)), Route("B", (CareStop("meal", 747),)))
    plan = with_day(plan, WED, routes=late)
    week, new = repaired(with_absence(STANDING, "A", WED, WED), plan, TUE)
    assert [(c.kind, c.care, c.new_date) for c in week_changes(week, plan, new)] == [
        ("worker", "dose", WED)
    ]
    assert told(week, plan, new) == {
        "B": ("Wed 6 Jan: New: Insulin for P (dose) at 09:13.",),
        "P": ("Wed 6 Jan: Insulin at 09:13: B comes in place of A.",),
    }


def test_a_patient_in_hospital_is_not_called(plan):
    week, new = repaired(with_absence(STANDING, "P", THU, FRI), plan, THU)
    assert [change.kind for change in week_changes(week, plan, new)] == ["dropped"] * 2
    assert {id_: len(messages) for id_, messages in told(week, plan, new).items()} == {"A": 2}


def test_a_movable_visit_that_takes_another_date_is_one_change():
    shower = care("shower", "09:00-09:00", weekdays=(1, 3), times_a_week=1, worker=("A",))
    standing = small_day(shower)
    _, plan = planned(with_absence(standing, "A", THU, THU))
    week, new = repaired(with_absence(standing, "A", TUE, TUE), plan)
    (change,) = week_changes(week, plan, new)
    assert (change.kind, change.old_date, change.new_date) == ("date", TUE, THU)
    assert told(week, plan, new) == {
        "P": ("Tue 5 Jan: The visit at 09:00 moves to Thu 7 Jan at 09:00, with A.",),
        "A": ("Thu 7 Jan: New: shower at 09:00.",),
    }


def test_hours_of_the_past_count():
    standing = changing("workers", "A", max_week_hours=4)(STANDING)
    week, plan = planned(standing)
    assert who(plan, "dose") == "AAAAAAA"  # 34 minutes a day.
    longer = changing("cares", "dose", duration=60)(standing)
    week = changed_week(with_past_kept(week, plan, FRI), longer)
    new = repair_week(week, plan, FRI, options=BRIEF)
    assert checked(week, new).work["A"] == 4 * 34 + 64
    assert [new.days[date] for date in (MON, THU)] == [plan.days[date] for date in (MON, THU)]


def test_a_change_that_reaches_the_past_is_refused(plan):
    with pytest.raises(hhc.InputError, match=r"Monday 4 January 2100 is past.*begin after"):
        repaired(with_absence(STANDING, "A", MON, SUN), plan, WED)


def test_a_date_under_way_stays(plan):
    day = week_on(STANDING, MON).days[WED]
    sick = hhc.replan(day, plan.days[WED], 8 * 60, absent=["A"], options=QUICK)
    _, new = repaired(STANDING, WeekPlan(days={**plan.days, WED: sick}))
    assert new.days[WED] == sick


@pytest.mark.parametrize(
    ("since", "steadiness", "message"),
    [(SUN + datetime.timedelta(1), 1, "no date left"), (MON, 2, "from 0 to 1")],
)
def test_bad_requests_are_named(plan, since, steadiness, message):
    with pytest.raises(hhc.InputError, match=message):
        repair_week(week_on(STANDING, MON), plan, since, steadiness=steadiness)


def test_a_plan_of_another_week_is_refused(plan):
    later = SUN + datetime.timedelta(1)
    with pytest.raises(hhc.InputError, match="another week"):
        repair_week(week_on(STANDING, later), plan, later)


def test_a_pin_gives_way_only_on_the_date_where_it_must(plan):
    pins = hhc.Pins(worker_of=frozenset({"dose", "meal"}), time_of=frozenset({"dose"}))
    for date in (TUE, WED, THU):
        plan = with_day(plan, date, pins=pins)
    standing = with_absence(STANDING, "A", TUE, TUE)
    standing = changing("cares", "dose", except_dates=(WED,))(standing)
    moved = care("dose2", "10:00-10:00", first_date=WED, last_date=WED, continues="dose")
    week, new = repaired(add_row(standing, "cares", moved), plan)
    assert pin_notices(week, plan, new) == [
        "Tue 5 Jan: Insulin for P (dose) could not stay as it was pinned.",
        "Wed 6 Jan: dose could not stay as it was pinned.",
    ]
    assert new.days[TUE].pins == replace(pins, worker_of=frozenset({"meal"}))
    assert new.days[TUE].starts()["dose"] == plan.days[TUE].starts()["dose"]
    assert (new.days[WED].pins.worker_of, new.days[THU].pins) == ({"meal"}, pins)


def test_the_pin_of_a_movable_visit_goes_with_it():
    _, plan = planned(standing := small_day(care("shower", times_a_week=1)))
    (date,) = (date for date, own in plan.days.items() if own.visits())
    plan = with_day(plan, date, pins=hhc.Pins(worker_of=frozenset({"shower"})))
    away = [other for other in plan.days if other != date][:5]
    for other in away:
        standing = with_absence(standing, "P", other, other)
    _, new = repaired(standing, plan)
    assert (who(new, "shower"), new.days[date].pins) == ("-------", hhc.Pins())


def test_pins_give_way_to_a_weekly_limit_one_date_at_a_time(plan):
    pins = hhc.Pins(worker_of=frozenset({"dose", "meal"}))
    plan = WeekPlan(days={date: replace(own, pins=pins) for date, own in plan.days.items()})
    week, new = repaired(changing("workers", "A", max_days=6)(STANDING), plan)
    assert sorted(who(new, "dose")) == list("AAAAAAB")
    assert len(pin_notices(week, plan, new)) == 1


def test_next_week_keeps_known_times_and_workers_unless_the_gain_is_clear(plan):
    monday = SUN + datetime.timedelta(1)
    odd = (Route("A", (CareStop("dose", 553),)), Route("B", (CareStop("meal", 747),)))
    last = with_day(plan, MON, routes=odd, pins=hhc.Pins(worker_of=frozenset({"dose"})))

    def next_monday(standing):
        week = week_on(standing, monday)
        start = follow_on(last, week)
        new = solve_week(week, BRIEF, start_from=start, steadiness=CLEAR_GAIN_STEADINESS)
        return new.days[monday].teams()["dose"], new.days[monday].starts()["dose"]

    assert next_monday(add_row(STANDING, "workers", worker("C", x=9))) == (("A",), 553)  # Saves 2.
    assert next_monday(changing("workers", "A", x=-20)(STANDING)) == (("B",), 553)


def test_a_list_by_dates_follows_on_though_its_ids_differ():
    later = MON + datetime.timedelta(7)
    dated = (care(f"v{date.day}", first_date=date, last_date=date) for date in (MON, later))
    standing = small_day(*dated)
    week, plan = planned(standing)
    start = follow_on(plan, week_on(standing, later, week.as_planned(plan)))
    assert start.days[later].starts() == {"v11": plan.days[MON].starts()["v4"]}


def random_edit(rng, standing):
    """Each reaches back to Monday."""
    row = rng.choice(standing.cares)
    return rng.choice(
        [
            with_absence(standing, rng.choice(standing.workers).id, MON, SUN),
            with_absence(standing, row.patient, MON, FRI),
            changing("cares", row.id, duration=row.duration + 25)(standing),
            add_row(standing, "cares", replace(row, id="new", worker=())),
        ]
    )


@pytest.mark.parametrize("seed", range(12))
def test_a_repair_never_alters_the_past_and_passes_the_checker(seed):
    rng = random.Random(seed)
    week, plan = planned(standing := random_week(seed))
    for date, own in plan.days.items():
        pinned = frozenset(care for care in sorted(own.visits()) if rng.random() < 0.2)
        plan = with_day(plan, date, pins=hhc.Pins(worker_of=pinned, time_of=pinned))
    since = rng.choice(week.dates[1:])
    changed = changed_week(with_past_kept(week, plan, since), random_edit(rng, standing))
    new = repair_week(changed, plan, since, options=BRIEF)
    checked(changed, new)
    past = [date for date in week.dates if date < since]
    assert [new.days[date] for date in past] == [plan.days[date] for date in past]
    assert [changed.kept[date] for date in past] == [week.as_planned(plan)[date] for date in past]
    for date, own in new.days.items():
        old = plan.days[date]
        assert all(own.teams()[care] == old.teams()[care] for care in own.pins.worker_of)
        assert all(own.starts()[care] == old.starts()[care] for care in own.pins.time_of)


def test_a_repair_does_not_swap_a_planned_visit_for_a_cheaper_one():
    far = care("far", "09:00-09:00", "Q")
    _, plan = planned(standing := small_day(far, workers=(worker("A"),)))
    busier = add_row(standing, "cares", care("near", "09:00-09:00"))
    _, once = repaired(busier, plan)
    _, twice = repaired(busier, once)
    assert [who(each, "far") for each in (once, twice)] == ["AAAAAAA"] * 2

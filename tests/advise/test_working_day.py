"""Advice on days with pay, limits and a break, small enough to work out by hand."""

from dataclasses import replace

import pytest

import hhc_core as hhc
from hhc_core.advise.reports.risk import limit_risks
from hhc_core.advise.scenarios.common_edits import one_more_worker
from hhc_core.model.editing.edits import add_row
from hhc_core.model.plan import BreakStop, CareStop, PauseStop, Route
from hhc_core.model.tables import Settings
from hhc_core.solving.schedule.simulation import Spread
from tests import paid_day
from tests.days import QUICK, care, pause, rule, small_day, worker
from tests.paid_day import DAY, LATER_START, PLAN

MORNING_AND_NOON = care("C", "09:00-09:00"), care("D", "12:00-12:00", priority=3)


def plan_of(*stops):
    return hhc.Plan(routes=(Route("A", stops),))


def alone(*cares, break_after=None, pauses=(), constraints=(), **terms):
    tables = {"pauses": pauses, "constraints": constraints, "workers": (worker("A", **terms),)}
    return small_day(*cares, settings=Settings(break_after=break_after), **tables)


def broken(day, plan):
    return [violation.rule for violation in hhc.check(day, plan).violations]


def breaks(plan):
    return [s.start for route in plan.routes for s in route.stops if isinstance(s, BreakStop)]


def reasons(day):
    return {entry.care: entry.reason for entry in hhc.solve(day, QUICK).unassigned}


def test_a_move_adds_the_break_that_it_makes_due_and_drops_a_needless_one():
    longer = hhc.move(DAY, LATER_START, "wash", "A", 540)
    assert (len(breaks(longer)), broken(DAY, longer), longer.starts()["dose"]) == (1, [], 900)
    assert breaks(hhc.move(DAY, PLAN, "wash", "A", 600)) == []


def test_the_break_gives_way_to_a_move():
    day = alone(care("C"), care("D", "10:00-14:00"), care("E", "15:00-15:00"), break_after=360)
    plan = plan_of(CareStop("C", 540), CareStop("D", 600), BreakStop(720), CareStop("E", 900))
    after = hhc.move(day, plan, "D", "A", 720)
    assert (breaks(after), broken(day, after)) == ([690], [])


def test_a_move_past_a_limit_is_marked():
    assert broken(DAY, hhc.move(DAY, PLAN, "wash", "A", 490)) == ["max_work"]
    assert "max_visits" in broken(DAY, hhc.move(DAY, PLAN, "wash", "B", 600))


def test_an_optional_pause_is_given_up_for_a_move_and_taken_again():
    lunch = pause("lunch", "A", "12:00-12:00", skip_cost=50)
    day = alone(care("C", "09:00-13:00"), pauses=(lunch,))
    plan = plan_of(CareStop("C", 690), PauseStop("lunch", 720))
    over_lunch = hhc.move(day, plan, "C", "A", 720)
    assert (broken(day, over_lunch), over_lunch.cost) == ([], 70)
    assert hhc.move(day, over_lunch, "C", "A", 690).routes == plan.routes


def test_a_slot_closes_up_the_route_and_is_priced_in_money():
    day = alone(care("C", "09:00-11:00"), care("new", "12:00-12:00"), hourly_pay=60)
    (slot,) = hhc.openings(day, plan_of(CareStop("C", 540)), "new")
    assert (slot.plan.starts(), slot.added_money) == ({"C": 660, "new": 720}, 60)


def test_a_slot_may_need_an_earlier_start_of_the_visit_before():
    day = alone(care("C", "09:00-11:00"), care("new", "10:50-10:50", duration=60), hourly_pay=60)
    (slot,) = hhc.openings(day, plan_of(CareStop("C", 660)), "new")
    assert slot.plan.starts() == {"C": 620, "new": 650}


@pytest.mark.parametrize(
    ("terms", "reason"),
    [
        ({"max_visits": 1, "max_work": 600}, "They may make 1 visit at most."),
        ({"max_work": 120, "max_span": 600}, "They may work 2 h 00 at most."),
    ],
)
def test_the_limit_that_stops_another_worker_is_named(terms, reason):
    day = small_day(*MORNING_AND_NOON, workers=(worker("A", **terms), worker("B")))
    routes = Route("A", (CareStop("C", 540),)), Route("B", (CareStop("D", 720),))
    assert [a.reason for a in hhc.alternatives(day, hhc.Plan(routes=routes), "D")] == [reason]


def test_the_break_that_stops_another_worker_is_named():
    cares = care("C", "09:00-09:00", duration=50), care("D", "09:50-09:50", duration=50)
    day = small_day(*cares, settings=Settings(break_after=90))
    routes = Route("A", (CareStop("C", 540),)), Route("B", (CareStop("D", 590),))
    (other,) = hhc.alternatives(day, hhc.Plan(routes=routes), "D")
    assert other.reason.startswith("It would leave no room for their break.")


def test_a_care_that_is_too_long_by_itself_is_proven_impossible():
    for day, words in (
        (alone(care("C", duration=50), max_work=60), "A may work 1 h 00 at most"),
        (alone(care("C", duration=70), break_after=60), "is due after 1 h 00 of work"),
    ):
        conflict = hhc.why_not(day, hhc.solve(day, QUICK), "C")
        assert (words in conflict.causes[0], conflict.is_proven) == (True, True)
    assert reasons(alone(care("C", duration=50), max_work=60, commute_is_work=False)) == {}


def test_reasons_name_a_limit_a_price_and_a_partner():
    assert reasons(alone(*MORNING_AND_NOON, max_span=120)) == {
        "D": "No place was found for a start at 12:00: A may have a day of 2 h 00 at most."
    }
    cheap = care("cheap", "12:00-12:00", "Q", skip_cost=5)
    assert reasons(
        alone(MORNING_AND_NOON[0], cheap, care("rival", "09:00-09:00", skip_cost=500))
    ) == {
        "cheap": "It is optional. No way was found to plan it that is worth its price of 5.",
        "rival": "It is optional. No place was found for a start at 09:00: A does C at 09:00.",
    }
    tied = alone(care("C"), care("D", needs="nurse"), constraints=(rule("all_or_none", "C", "D"),))
    assert reasons(tied)["C"].startswith("It is planned only together with D, which cannot")


def test_a_limit_is_a_proven_cause_and_is_lifted_by_the_least_that_helps():
    day = alone(*MORNING_AND_NOON, max_work=215, max_visits=5)
    plan = hhc.solve(day, QUICK)
    conflict = hhc.why_not(day, plan, "D")
    assert (conflict.causes[2:], conflict.is_proven) == (("A may work 3 h 35 at most.",), True)
    assert "Let A work 15 minutes longer, so that they may work 3 h 50 at most." in [
        fix.sentence for fix in hhc.fixes(day, plan, "D")
    ]


@pytest.mark.parametrize(
    ("terms", "lifted"),
    [
        ({"max_visits": 1}, {"max_visits": 2}),
        ({"max_span": 200, "max_work": 300}, {"max_span": 230}),
        ({"max_span": 220, "max_work": 220}, {"max_span": 230, "max_work": 230}),
    ],
)
def test_one_fix_lifts_the_limits_that_bind(terms, lifted):
    day = alone(*MORNING_AND_NOON, **terms)
    found = [fix.day.worker["A"] for fix in hhc.fixes(day, hhc.solve(day, QUICK), "D", count=9)]
    assert [w for w in found if w != day.worker["A"]] == [replace(day.worker["A"], **lifted)]


def test_a_pause_that_keeps_a_day_lawful_is_not_set_aside_for_a_false_proof():
    day = alone(*MORNING_AND_NOON, max_work=215, pauses=(pause("tea", "A", "10:00-10:00"),))
    day = add_row(day, "cares", care("rival", "12:00-12:00"))
    causes = hhc.why_not(day, hhc.solve(day, QUICK), "D").causes
    assert [cause.split()[0] for cause in causes] == ["D", "rival"]


def test_a_partner_is_a_cause_only_with_the_rule_that_ties_it():
    cares = care("C", "15:00-16:00", priority=3), care("rival", "12:00-12:00"), MORNING_AND_NOON[1]
    day = alone(*cares, constraints=(rule("all_or_none", "C", "D"),))
    plan = hhc.solve(day, QUICK)
    conflict = hhc.why_not(day, plan, "C")
    assert (len(conflict.causes), conflict.is_proven) == (4, True)
    assert "C and D are planned together, or not at all." in conflict.causes
    assert [cost.visits for cost in hhc.rule_costs(day, plan).costly] == [1]


def test_an_optional_care_can_be_planned_all_the_same():
    day = alone(care("C", skip_cost=5))
    plan = hhc.solve(day, QUICK)
    assert "worth its price" in hhc.why_not(day, plan, "C").headline
    (fix,) = hhc.fixes(day, plan, "C")
    assert (fix.day, list(fix.plan.visits())) == (day, ["C"])


def test_no_rule_is_lifted_for_a_care_that_two_swapped_visits_make_room_for():
    chat = replace(paid_day.DAY.care["chat"], earliest_start=1000, latest_start=1000)
    day = replace(paid_day.DAY, cares=(*paid_day.DAY.cares[:-1], chat))
    assert hhc.why_not(day, paid_day.LATER_START, "chat").causes == ()
    (fix,) = hhc.fixes(day, paid_day.LATER_START, "chat")
    assert (fix.day, len(fix.plan.visits())) == (day, 5)


def test_one_more_worker_is_not_asked_for_before_now():
    day = alone(care("C", "09:00-10:00"))
    plan = hhc.replan(day, hhc.solve(day, QUICK), 8 * 60 + 30, absent=["A"], options=QUICK)
    (fix,) = hhc.fixes(day, plan, "C")
    assert fix.sentence == "Find one more worker (any) from 08:30 to 11:30."


def test_one_more_worker_is_paid_and_limited_like_a_colleague():
    extra = one_more_worker(DAY, "any").workers[-1]
    assert (extra.hourly_pay, extra.max_work) == (30, 420)


def test_a_scenario_takes_a_saving_that_is_small_beside_the_pay_for_the_cares():
    day = alone(care("C", duration=400), hourly_pay=60)
    nearer = add_row(day, "workers", worker("B", x=10, hourly_pay=60))
    assert hhc.what_if(day, hhc.solve(day, QUICK), nearer, QUICK).teams() == {"C": ("B",)}


def test_no_saving_in_pay_is_worth_a_change_at_full_steadiness():
    terms = {"travel_cost": 0, "hourly_pay": 60}
    cares = care("C", "09:00-11:00"), care("D", "12:00-12:00", skip_cost=1)
    workers = worker("A", **terms), worker("B", travel_cost=0)
    day = small_day(*cares, workers=workers, settings=Settings(pay_weight=1000))
    plan = plan_of(CareStop("C", 540), CareStop("D", 720))
    assert hhc.visit_changes(plan, hhc.replan(day, plan, 480, options=QUICK)) == []
    assert hhc.replan(day, plan, 480, steadiness=0, options=QUICK).teams()["C"] == ("B",)


def test_hours_already_worked_count_in_a_repair():
    routes = Route("A", (CareStop("C", 540),)), Route("B", (CareStop("D", 720),))
    for most, team in ((229, None), (230, ("A",))):
        day = small_day(*MORNING_AND_NOON, workers=(worker("A", max_work=most), worker("B")))
        after = hhc.replan(day, hhc.Plan(routes=routes), 600, absent="B", options=QUICK)
        assert (after.teams().get("D"), broken(day, after)) == (team, [])


def test_a_repair_leaves_the_break_before_the_drive_home():
    day = alone(care("C", "09:00-09:00", duration=50), break_after=60)
    plan = plan_of(CareStop("C", 540), BreakStop(590))
    assert hhc.replan(day, plan, 560, options=QUICK).routes == plan.routes
    shorter = alone(care("C", "09:00-09:00", duration=40), break_after=60)
    after = hhc.replan(shorter, plan_of(CareStop("C", 540)), 560, overruns={"C": 10}, options=QUICK)
    assert after.routes == plan.routes


def test_a_care_that_was_to_end_in_its_window_may_overrun():
    day = alone(care("C", "09:00-09:30", ends_in_window=True))
    after = hhc.replan(day, plan_of(CareStop("C", 540)), 560, overruns={"C": 20}, options=QUICK)
    assert broken(day, after) == []


def test_a_day_at_its_limit_passes_it_about_half_the_time():
    plan, spread = plan_of(CareStop("C", 540)), Spread(drive=0, traffic=0)
    (tight,) = limit_risks(alone(care("C"), max_work=50), plan, spread)
    (loose,) = limit_risks(alone(care("C"), max_work=50, commute_is_work=False), plan, spread)
    assert (tight.margin, loose.margin) == (0, 20)
    assert loose.chance_over < 0.02 < 0.4 < tight.chance_over < 0.5


def test_a_repair_calls_nobody_back_once_it_is_too_late_for_their_break():
    cares = care("C", "08:30-08:30"), care("D", "15:00-15:00")
    day = small_day(*cares, settings=Settings(break_after=240))
    routes = Route("A", (CareStop("C", 510),)), Route("B", (CareStop("D", 900),))
    plan = hhc.replan(day, hhc.Plan(routes=routes), 840, absent=["B"], options=QUICK)
    assert hhc.check(day, plan).holds
    assert [entry.care for entry in plan.unassigned] == ["D"]

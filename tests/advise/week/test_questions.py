import random
import threading
from dataclasses import replace

import pytest

import hhc_core as hhc
from hhc_core.advise.week.questions import (
    LeftOutVisit,
    NewPatient,
    OneMoreWorker,
    TimeOff,
    ask_week,
)
from hhc_core.model.editing.edits import add_row
from hhc_core.model.plan import Route
from hhc_core.model.tables import Settings, Shift
from hhc_core.model.week.whole import WeekPlan, week_on
from tests.advise.week.weeks import (
    BRIEF,
    MON,
    SUN,
    THU,
    TUE,
    WED,
    checked,
    planned,
    reasons,
    who,
)
from tests.days import care, rule, small_day, worker
from tests.model.test_week import changing
from tests.weeks import random_week, shift

# A visit to P takes 50 minutes with the drives, and one to Q takes 70. A is paid 1 a minute.
DOSE = care("dose", "09:00-09:00", weekdays=(0, 1, 2))
EUROS = Settings(currency="€")


def staffed(*cares, settings=EUROS, others=(), **limits):
    staff = (worker("A", "06:00-23:00", hourly_pay=60, **limits), *others)
    return small_day(*cares, workers=staff, settings=settings)


def asked(standing, question, since=None):
    """Every proposal's plan holds against its standing week alone."""
    answer = ask_week(*planned(standing), question, since, options=BRIEF)
    for proposal in answer.proposals:
        checked(week_on(proposal.week.standing, MON), proposal.plan)
    return answer


def test_time_off_is_no_yes_where_a_movable_visit_is_then_left_without_a_date():
    weekly = {"weekdays": (0, 1, 2, 3, 4), "times_a_week": 3, "min_days_apart": 2}
    standing = replace(
        staffed(
            care("sample", needs="nurse", **weekly),
            care("delivery", "10:00-12:00", "Q", **weekly),
            others=(worker("B", skills=("nurse",)),),
            skills=("nurse",),
        ),
        shifts=(shift("B", "08:00-18:00", 1, 3),),
        constraints=(rule("all_or_none", "sample", "delivery"),),
    )
    answer = asked(standing, TimeOff("A", MON, SUN))
    assert answer.headline == "No way was found to cover for A: the best plan loses 2 visits."
    assert who(answer.proposals[0].plan, "sample") == "-B-B---"


def waiting(window="12:00-12:00", **more):
    return care("new", window, "Q", **{"weekdays": (0, 3), "active": False} | more)


def test_a_new_patient_is_taken_with_a_price_and_a_team():
    answer = asked(staffed(DOSE, waiting(weekdays=(3, 4))), NewPatient("Q"))
    (proposal,) = answer.proposals
    assert answer.headline == "Yes: Q can be taken on, with A (2 visits)."
    assert (proposal.added_money, who(proposal.plan, "new")) == (140, "---AA--")
    assert (
        proposal.effect == "2 more visits, €140.00 more, 1 h 20 more travel, 1 more unfamiliar face"
    )
    assert [change.kind for change in proposal.changes] == ["added"] * 2


def test_a_new_patient_begins_on_the_date_asked():
    (proposal,) = asked(staffed(DOSE, waiting()), NewPatient("Q"), since=TUE).proposals
    assert who(proposal.plan, "new") == "---A---"


def test_cares_that_are_switched_on_already_are_priced_alike():
    standing = staffed(DOSE, waiting(weekdays=(3, 4)))
    week = week_on(changing("cares", "new", active=True)(standing), MON)
    answer = ask_week(week, planned(standing)[1], NewPatient("Q"), options=BRIEF)
    assert answer.proposals[0].added_money == 140


@pytest.mark.parametrize("priority", [1, 3])
def test_a_package_is_all_or_nothing_and_pushes_nobody_out(priority):
    answer = asked(staffed(DOSE, waiting("09:00-09:00", priority=priority)), NewPatient("Q"))
    assert (answer.is_yes, answer.proposals, len(answer.details)) == (False, (), 1)
    assert answer.headline.startswith("No way was found")


def test_a_visit_that_was_left_out_before_does_not_turn_a_yes_into_a_no():
    hopeless = care("nursing", needs="nurse", weekdays=(4,))
    (proposal,) = asked(staffed(DOSE, hopeless, waiting()), NewPatient("Q")).proposals
    assert (proposal.left_out, reasons(proposal.plan)) == (
        (),
        ["Nobody on duty is qualified as nurse."],
    )


def test_time_off_is_priced():
    standing = staffed(DOSE, others=[worker("B", hourly_pay=90)])
    answer = asked(standing, TimeOff("A", TUE, WED))
    (proposal,) = answer.proposals
    assert (answer.is_yes, who(proposal.plan, "dose"), proposal.added_money) == (
        True,
        "ABB----",
        50,
    )


def test_time_off_names_the_visits_that_it_would_cost():
    standing = staffed(DOSE, others=[worker("B", hourly_pay=90, max_days=1)])
    answer = asked(standing, TimeOff("A", TUE, WED))
    (lost,) = answer.proposals[0].left_out
    assert answer.headline == "No way was found to cover for A: the best plan loses 1 visit."
    assert lost.endswith("B may work 1 day a week at most.")


def test_one_more_worker_takes_what_was_left_out():
    question = OneMoreWorker(shift_start=480, shift_end=600)
    answer = asked(staffed(DOSE, max_days=2), question)
    assert answer.proposals[0].effect.startswith("1 more visit, €50.00 more")


def test_one_more_worker_gets_no_credit_for_a_poor_plan():
    standing = staffed(DOSE, others=[worker("B", x=-40, hourly_pay=60)])
    week, plan = planned(standing)
    poor = {
        date: replace(
            own, cost=None, routes=tuple(Route("B", r.stops) for r in own.routes if r.stops)
        )
        for date, own in plan.days.items()
    }
    question = OneMoreWorker(shift_start=480, shift_end=600)
    answer = ask_week(week, WeekPlan(days=poor), question, options=BRIEF)
    assert (answer.is_yes, answer.proposals) == (False, ())


def test_a_comparison_that_is_stopped_gives_no_verdict():
    (stop := threading.Event()).set()
    question = OneMoreWorker(shift_start=480, shift_end=600)
    answer = ask_week(*planned(staffed(DOSE, max_days=2)), question, options=BRIEF, stop=stop)
    assert ("stopped" in answer.headline, answer.proposals) == (True, ())


BED = care("bed", "21:30-21:30", weekdays=(0,), priority=1)
RISE = care("rise", "07:00-08:00", weekdays=(1,), priority=3)
REST = Settings(min_rest=660)
SHOWER = care("shower", weekdays=(0, 1, 2), times_a_week=2, min_days_apart=2)
WEEKLY_CAUSES = {
    "hours": (
        staffed(DOSE, max_week_hours=2),
        "A has 1 h 40 of work this week (at most 2 h 00).",
        "Let A work 30 min more a week, up to 2 h 30.",
    ),
    "days": (
        staffed(DOSE, max_days=2),
        "A may work 2 days a week at most.",
        "Let A work 3 days a week.",
    ),
    "days and hours": (
        staffed(DOSE, max_days=2, max_week_hours=1.75),
        "A may work 2 days a week at most.",
        "Let A work 3 days a week, and 1 h 00 more a week, up to 2 h 45.",
    ),
    "rest after": (
        staffed(BED, RISE, settings=REST),
        "A must rest until 09:10 after Monday's work.",
        "Allow rise to start until 10:00.",
    ),
    "rest before": (
        staffed(
            replace(BED, priority=3), replace(RISE, latest_start=420, priority=1), settings=REST
        ),
        "A must rest from 19:50 before Tuesday's work.",
        "Find one more worker (any) on Mondays, from 20:30 to 23:00.",
    ),
    "days apart": (
        staffed(SHOWER, care("long", "08:00-08:00", duration=240, weekdays=(2,), priority=1)),
        "It needs 2 visits this week, and is planned on",
        "Allow shower on days in a row.",
    ),
    "a day off": (
        replace(
            staffed(DOSE),
            shifts=(Shift(id="s", worker="A", shift_start=480, shift_end=720, weekdays=(0, 1)),),
        ),
        "Nobody is on duty.",
        "Call in A on Wednesday 6 January 2100, from 08:00 to 10:30.",
    ),
}


@pytest.mark.parametrize(("standing", "reason", "fix"), WEEKLY_CAUSES.values(), ids=WEEKLY_CAUSES)
def test_a_weekly_cause_is_named_and_each_fix_plans_every_visit(standing, reason, fix):
    _, plan = planned(standing)
    ((date, entry),) = [(date, e) for date, own in plan.days.items() for e in own.unassigned]
    answer = asked(standing, LeftOutVisit(date, entry.care))
    assert reason in entry.reason
    assert answer.details == (entry.reason,)
    assert fix in [proposal.sentence for proposal in answer.proposals]
    for proposal in answer.proposals:
        assert reasons(proposal.plan) == []
        assert proposal.week.standing.settings.min_rest == standing.settings.min_rest


def test_an_optional_visit_can_be_planned_all_the_same():
    standing = staffed(care("chat", weekdays=(3,), skip_cost=1))
    (proposal,) = asked(standing, LeftOutVisit(THU, "chat")).proposals
    assert proposal.sentence == "Plan it all the same: no rule needs to change."
    assert (who(proposal.plan, "chat"), proposal.added_money) == ("---A---", 50)


@pytest.mark.parametrize(
    ("question", "message"),
    [
        (NewPatient("P"), "P already has visits"),
        (NewPatient("Q"), "Q has no visit on the dates"),
        (NewPatient("R"), "no “R” in patients"),
        (TimeOff("Z", TUE, TUE), "no “Z” in workers"),
        (TimeOff("A", WED, TUE), "before the first"),
        (TimeOff("A", MON, SUN), "Monday 4 January 2100 is past"),
        (LeftOutVisit(TUE, "dose"), "is not left out"),
        (OneMoreWorker(shift_start=600, shift_end=480), "shift_end"),
    ],
)
def test_bad_questions_are_named(question, message):
    with pytest.raises(hhc.InputError, match=message):
        asked(staffed(DOSE), question, since=TUE)


def test_a_plan_that_is_out_of_date_is_not_priced():
    week = week_on(add_row(staffed(DOSE), "cares", care("more")), MON)
    with pytest.raises(hhc.InputError, match="repair the week first"):
        ask_week(week, planned(staffed(DOSE))[1], TimeOff("A", TUE, TUE))


@pytest.mark.parametrize("seed", range(4))
def test_every_proposal_on_a_random_week_holds_and_leaves_the_past_alone(seed):
    rng = random.Random(seed)
    standing = random_week(seed)
    patient = rng.choice(standing.cares).patient
    standing = add_row(standing, "patients", replace(standing.patient[patient], id="N"))
    week, plan = planned(add_row(standing, "cares", replace(waiting(), patient="N")))
    ahead = [(d, e.care) for d, own in plan.days.items() if d >= WED for e in own.unassigned]
    for question in (
        NewPatient("N"),
        TimeOff(rng.choice(standing.workers).id, THU, SUN),
        OneMoreWorker(shift_start=360, shift_end=900),
        *(LeftOutVisit(*visit) for visit in rng.sample(ahead, min(1, len(ahead)))),
    ):
        for proposal in ask_week(week, plan, question, WED, options=BRIEF).proposals:
            totals = checked(proposal.week, proposal.plan)
            assert [proposal.plan.days[d] for d in (MON, TUE)] == [plan.days[MON], plan.days[TUE]]
            if isinstance(question, NewPatient | LeftOutVisit):
                assert proposal.left_out == ()
                assert totals.planned > checked(week, plan).planned

"""Every kind of advice, on random days that mix all the rules of the working day."""

import random
from dataclasses import replace

import pytest

import hhc_core as hhc
from hhc_core.advise.reports.risk import limit_risks
from hhc_core.advise.scenarios import common_edits
from hhc_core.model.plan import BreakStop, Route
from hhc_core.solving.schedule.simulation import Spread
from tests.days import score
from tests.paid_days import random_paid_day

BRIEF = hhc.Options(method="search", iterations=200, time_limit=60)
LIMIT_RULES = {"max_work", "max_span", "break"}
SEEDS = range(8)


def solved(seed):
    day = random_paid_day(seed, cares=8, workers=3)
    return random.Random(seed), day, hhc.solve(day, BRIEF)


def past(plan, now):
    return {(r.worker, stop) for r in plan.routes for stop in r.stops if stop.start < now}


def some_moment(rng, plan, since=0):
    starts = [start for start in plan.starts().values() if start >= since]
    return max(since, rng.choice(starts or [since]) + rng.choice([-25, -5, 0, 3, 10, 40]))


@pytest.mark.parametrize("seed", range(40))
def test_repairs_keep_the_past_and_add_no_work_to_an_unlawful_day(seed):
    (rng, day, plan), now = solved(seed), 0
    for _ in range(2):
        now, starts, before = some_moment(rng, plan, now), plan.starts(), plan
        running = [c for c, start in starts.items() if start < now <= start + day.care[c].duration]
        plan = hhc.replan(
            day,
            before,
            now,
            absent=rng.sample(list(day.worker), rng.choice([0, 0, 1])),
            cancelled=[c for c, start in starts.items() if start >= now and rng.random() < 0.2],
            overruns={c: rng.choice([5, 20, 60]) for c in running if rng.random() < 0.4},
            steadiness=rng.choice([1, 1, 0.5, 0]),
            options=BRIEF,
        )
        assert past(plan, now) == past(before, now)
        violations = hhc.check(day, plan).violations
        assert {violation.rule for violation in violations} <= LIMIT_RULES
        assert plan.repair.overruns or plan.repair.absent or plan.repair.cancelled or not violations
        overworked = {w for v in violations if v.rule != "break" for w in v.workers}
        ahead = [c for c, start in plan.starts().items() if start >= now]
        assert not overworked & {w for care in ahead for w in plan.teams()[care]}


@pytest.mark.parametrize("seed", range(25))
def test_a_repair_with_nothing_to_repair_changes_no_planned_visit(seed):
    rng, day, plan = solved(seed)
    after = hhc.replan(day, plan, some_moment(rng, plan), options=BRIEF)
    if score(day, after)[0] == score(day, plan)[0]:  # Else it found room for one more.
        assert hhc.visit_changes(plan, after) == []


@pytest.mark.parametrize("seed", SEEDS)
def test_a_solve_keeps_pins(seed):
    rng, day, plan = solved(seed)
    worker_of, time_of = (frozenset(c for c in plan.visits() if rng.random() < 0.4) for _ in "ab")
    pins = hhc.Pins(worker_of=worker_of, time_of=time_of, route_of=frozenset([day.workers[0].id]))
    after = hhc.solve(day, replace(BRIEF, seed=1), start_from=replace(plan, pins=pins))
    assert score(day, after) <= score(day, plan)
    assert all(after.teams()[care] == plan.teams()[care] for care in worker_of)
    assert all(after.starts()[care] == plan.starts()[care] for care in time_of)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_move_keeps_every_visit_and_only_breaks_that_are_due(seed):
    rng, day, plan = solved(seed)
    for care, team in plan.teams().items():
        assert hhc.move(day, plan, care, team[0], plan.starts()[care]).routes == plan.routes
        worker = rng.choice([w for w in day.worker if w not in team[1:]])
        start = plan.starts()[care] + rng.choice([-60, -10, 10, 30, 120])
        after = hhc.move(day, plan, care, worker, start)
        assert (after.starts()[care], after.visits().keys()) == (start, plan.visits().keys())
        broken = len(hhc.check(day, replace(after, cost=None)).violations)
        for route in set(after.routes) - set(plan.routes):
            bare = Route(
                route.worker, tuple(s for s in route.stops if not isinstance(s, BreakStop))
            )
            if bare != route:
                routes = tuple(bare if other == route else other for other in after.routes)
                verdict = hhc.check(day, replace(after, routes=routes, cost=None))
                assert len(verdict.violations) >= broken


@pytest.mark.parametrize("seed", SEEDS)
def test_slots_are_lawful_and_cost_what_they_say(seed):
    _, day, plan = solved(seed)
    before = hhc.check(day, plan).figures
    found = [slot for entry in plan.unassigned for slot in hhc.openings(day, plan, entry.care)]
    found += [a.opening for c in plan.visits() for a in hhc.alternatives(day, plan, c) if a.opening]
    for slot in found:
        verdict = hhc.check(day, slot.plan)
        assert verdict.holds
        assert plan.visits().keys() <= slot.plan.visits().keys()
        assert (slot.added_cost, slot.added_money, slot.added_travel) == pytest.approx(
            [getattr(verdict.figures, n) - getattr(before, n) for n in ("cost", "money", "travel")],
            abs=1e-4,
        )


@pytest.mark.parametrize("seed", SEEDS)
def test_every_fix_plans_its_care_and_loses_none(seed):
    _, day, plan = solved(seed)
    for entry in plan.unassigned[:1]:
        for fix in hhc.fixes(day, plan, entry.care):
            assert {entry.care, *plan.visits()} <= set(fix.plan.visits())
            assert hhc.check(fix.day, fix.plan).holds


@pytest.mark.parametrize("seed", SEEDS)
def test_scenarios_are_lawful_and_one_with_fewer_rules_is_no_worse(seed):
    _, day, plan = solved(seed)
    for edited in (
        common_edits.worker_away(day, day.workers[0].id),
        common_edits.one_more_worker(day, "nurse"),
        common_edits.slower_travel(day, 20),
    ):
        assert hhc.check(edited, hhc.what_if(day, plan, edited, BRIEF)).holds
    freed = replace(day, constraints=())
    assert score(freed, hhc.what_if(day, plan, freed, BRIEF)) <= score(day, plan)
    assert hhc.rule_costs(day, plan).examined == len(day.constraints)


@pytest.mark.parametrize("seed", range(25))
def test_a_day_with_no_surprises_has_no_delay(seed):
    _, day, plan = solved(seed)
    calm = Spread(care=0, drive=0, traffic=0)
    assert all(risk.mean_delay == pytest.approx(0) for risk in hhc.risks(day, plan, calm, runs=1))
    assert not any(risk.chance_over for risk in limit_risks(day, plan, calm, runs=1))


@pytest.mark.parametrize("seed", SEEDS)
def test_advice_on_a_repaired_plan_keeps_its_past(seed):
    rng, day, plan = solved(seed)
    now = some_moment(rng, plan)
    plan = hhc.replan(day, plan, now, absent=[rng.choice(list(day.worker))], options=BRIEF)
    ahead = [care for care, start in plan.starts().items() if start >= now]
    slots = [slot for entry in plan.unassigned for slot in hhc.openings(day, plan, entry.care)]
    slots += [a.opening for care in ahead for a in hhc.alternatives(day, plan, care) if a.opening]
    changed = [slot.plan for slot in slots]
    changed += [hhc.move(day, plan, c, plan.teams()[c][0], plan.starts()[c] + 10) for c in ahead]
    changed.append(hhc.what_if(day, plan, common_edits.one_more_worker(day, "any"), BRIEF))
    assert all(past(other, now) == past(plan, now) for other in changed)

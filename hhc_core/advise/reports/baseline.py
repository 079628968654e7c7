"""The agency's own plan, as its list gave it, and what ours saves against it."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from hhc_core.advise.by_hand.moves import restated
from hhc_core.advise.reports.fitted_breaks import with_breaks
from hhc_core.checking import check
from hhc_core.geo.travel_times import travel_times
from hhc_core.model.checker import Figures
from hhc_core.model.day import Day
from hhc_core.model.pauses import binding_pauses
from hhc_core.model.plan import BreakStop, CareStop, LeftOut, PauseStop, Plan, Route, Stop
from hhc_core.model.tables import Pause, Worker
from hhc_core.model.text.figures import difference_text
from hhc_core.model.text.sentences import counted, listed
from hhc_core.model.text.vocabulary import same_name
from hhc_core.model.travel import TravelTimes


@dataclass(frozen=True)
class Baseline:
    plan: Plan
    figures: Figures
    broken: tuple[str, ...]
    breaks: int  # How many were added to it.


def baseline(day: Day) -> Baseline | None:
    """None where no care says who does it now. Raises InputError where travel is unknown."""
    if not any(care.current_worker for care in day.active_cares):
        return None
    plan = current_plan(day)
    verdict = check(day, plan)
    assert verdict.figures
    broken = tuple(violation.sentence for violation in verdict.violations)
    return Baseline(plan, verdict.figures, broken, breaks_in(plan))


def current_plan(day: Day) -> Plan:
    """It leaves out the cares that do not say who does them, and when."""
    ids = {
        same_name(name): w.id
        for w in day.on_duty
        for name in (w.id.removeprefix("W"), w.id, w.label)
    }
    stops: dict[str, list[CareStop]] = {worker.id: [] for worker in day.on_duty}
    left_out = []
    for care in day.active_cares:
        if strangers := [f"“{name}”" for name in care.current_worker if same_name(name) not in ids]:
            left_out.append(LeftOut(care.id, f"Nobody on duty is called {listed(strangers)}."))
        elif care.current_start is None or len(care.current_worker) != len(care.skills):
            left_out.append(LeftOut(care.id, "The list does not give its time and whole team."))
        else:
            for position, name in enumerate(care.current_worker, 1):
                stops[ids[same_name(name)]].append(CareStop(care.id, care.current_start, position))
    travel = travel_times(day)
    routes = (
        Route(worker, _with_pauses(day, travel, day.worker[worker], stops[worker], pauses))
        for worker, pauses in binding_pauses(day, travel).items()
    )
    plan = Plan(routes=tuple(routes), unassigned=tuple(left_out))
    return restated(day, with_breaks(day, plan, travel), travel)


def breaks_in(plan: Plan) -> int:
    return sum(isinstance(stop, BreakStop) for route in plan.routes for stop in route.stops)


def savings_text(theirs: Baseline, ours: Figures, currency: str) -> str:
    before = theirs.figures
    uneven = unevenness(ours.planned, before.planned, theirs.breaks, len(theirs.broken))
    difference = difference_text(before, ours, currency)
    return " ".join([f"Against your current plan: {difference}.", *uneven])


def unevenness(our_visits: int, their_visits: int, breaks: int, broken: int) -> Iterator[str]:
    """What makes a comparison uneven, whichever plan that favours. The last two are of theirs."""
    if our_visits != their_visits:
        yield (
            f"The two are not like for like, as this one holds {counted(our_visits, 'visit')} "
            f"and yours {their_visits}."
        )
    if breaks:
        yield f"Yours was given {counted(breaks, 'break')} that the list lacks."
    if broken:
        yield f"Yours breaks {counted(broken, 'rule')}, and might cost more if it kept them all."


def _with_pauses(
    day: Day, travel: TravelTimes, worker: Worker, visits: list[CareStop], pauses: list[Pause]
) -> tuple[Stop, ...]:
    """A list has no pauses, so each takes the gap in its window that has most room for it."""
    stops: list[Stop] = list(visits)
    busy = [
        (s.start, s.start + day.care[s.care].duration, day.care[s.care].patient) for s in visits
    ]
    for pause in pauses:
        edges = sorted([(0, worker.shift_start, worker.origin), *busy])
        edges.append((worker.shift_end, worker.shift_end, worker.destination))
        options = []
        for (_, free, here), (needed, _, goal) in pairwise(edges):
            for place in [pause.place] if pause.place else [here, goal]:
                start = max(
                    pause.earliest_start,
                    free + (place != here) * travel.minutes(worker, here, place),
                )
                room = (
                    needed
                    - start
                    - pause.duration
                    - (place != goal) * travel.minutes(worker, place, goal)
                )
                options.append(
                    (min(room, pause.latest_start - start), min(start, pause.latest_start), place)
                )
        _, start, place = max(options)
        stops.append(PauseStop(pause.id, start))
        busy.append((start, start + pause.duration, place))
    return tuple(sorted(stops, key=lambda stop: stop.start))

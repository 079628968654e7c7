"""The common what-if questions, each as one edit of a day."""

from collections import Counter
from dataclasses import replace

from hhc_core.model.day import Day
from hhc_core.model.editing.edits import add_row, change_row, free_id
from hhc_core.model.faults import Fault, InputError
from hhc_core.model.schema.cells import ANY_SKILL, TeamWorkers
from hhc_core.model.tables import Care, Worker
from hhc_core.model.text.clock import DECIMALS


def worker_away(day: Day, worker: str) -> Day:
    """What was pre-assigned to them is open to anyone."""

    def released(care: Care) -> Care:
        crew = TeamWorkers.trimmed(tuple("" if name == worker else name for name in care.worker))
        return replace(care, worker=crew)

    day = change_row(day, "workers", day.worker[worker], replace(day.worker[worker], active=False))
    return replace(day, cares=tuple(map(released, day.cares)))


def one_more_worker(day: Day, skill: str, shift: tuple[float, float] | None = None) -> Day:
    """Based, paid and limited like a colleague, on the most usual shift unless one is given."""
    colleagues = [w for w in day.on_duty if day.is_qualified(w, (skill,))] or list(day.on_duty)
    if not colleagues:
        raise InputError(Fault("Nobody is on duty yet. Add the first worker on the Edit page."))
    usual = Counter((worker.shift_start, worker.shift_end) for worker in colleagues).most_common(1)[
        0
    ][0]
    model = next(w for w in colleagues if (w.shift_start, w.shift_end) == usual)
    starts, ends = shift or usual
    extra = Worker(
        id=free_id("extra", day.site),
        name="Extra worker" if skill == ANY_SKILL else f"Extra {skill}",
        skills=() if skill == ANY_SKILL else (skill,),
        shift_start=starts,
        shift_end=ends,
        start_place=model.origin,
        end_place=model.end_place,
        transport=model.transport,
        travel_cost=model.travel_cost,
        commute_is_work=model.commute_is_work,
        waiting_is_paid=model.waiting_is_paid,
        max_work=model.max_work,
        max_span=model.max_span,
        max_visits=model.max_visits,
        hourly_pay=model.hourly_pay,
        day_cost=model.day_cost,
        cost_per_km=model.cost_per_km,
    )
    day = add_row(day, "workers", extra)
    for pause in day.pauses if shift in (None, usual) else ():
        if pause.worker == model.id:
            day = add_row(
                day, "pauses", replace(pause, id=free_id("pause", day.pause), worker=extra.id)
            )
    return day


def slower_travel(day: Day, percent: float) -> Day:
    factor = round(day.settings.traffic_factor * (1 + percent / 100), DECIMALS)
    return replace(day, settings=replace(day.settings, traffic_factor=factor))


def wider_windows(day: Day, minutes: float) -> Day:
    """Every window opens that much earlier, and closes that much later."""

    def wider(opens: float, closes: float) -> tuple[float, float]:
        return round(max(0, opens - minutes), DECIMALS), round(closes + minutes, DECIMALS)

    def widened(care: Care) -> Care:
        opens, closes = wider(care.earliest_start, care.latest_start)
        others = tuple(wider(*window) for window in care.other_windows)
        return replace(care, earliest_start=opens, latest_start=closes, other_windows=others)

    return replace(day, cares=tuple(map(widened, day.cares)))

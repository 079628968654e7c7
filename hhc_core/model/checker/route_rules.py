"""Rules on each worker's route."""

from collections import Counter
from collections.abc import Iterator

from hhc_core.model.checker.facts import PlanFacts, Violation
from hhc_core.model.checker.owed_pauses import owed_pauses
from hhc_core.model.plan import PauseStop
from hhc_core.model.text.clock import exact_clock, span


def there_is_time_to_get_there(facts: PlanFacts) -> Iterator[Violation]:
    for itinerary in facts.itineraries:
        worker = itinerary.worker
        free_from = worker.shift_start
        for step in itinerary.steps:
            if step.is_free:
                free_from = max(free_from, step.end)
                continue
            if step.start < free_from - facts.slack:
                is_care = step.kind == "care"
                what = facts.label(step.id) if is_care else f"a {step.kind}"
                sentence = (
                    f"{worker.label} starts {what} at "
                    f"{exact_clock(step.start)}, but cannot be ready until "
                    f"{exact_clock(free_from)}."
                )
                yield Violation("travel", sentence, (step.id,) if is_care else (), (worker.id,))
            free_from = step.end


def shifts_are_kept(facts: PlanFacts) -> Iterator[Violation]:
    excused = {*facts.repair.absent, *facts.repair.released_ids("shift")}
    for itinerary in facts.itineraries:
        worker = itinerary.worker
        if itinerary.overtime > worker.max_overtime + facts.slack and worker.id not in excused:
            state = "back" if worker.commute_is_work else "done"
            sentence = (
                f"{worker.label} is {state} at {exact_clock(itinerary.finishes)}, "
                f"but must be {state} by {exact_clock(worker.shift_end + worker.max_overtime)}."
            )
            yield Violation("shift", sentence, workers=(worker.id,))


def pauses_are_taken(facts: PlanFacts) -> Iterator[Violation]:
    taken = {it.worker.id: Counter(s.id for s in it.of_kind("pause")) for it in facts.itineraries}
    released = facts.repair.released_ids("pause")
    for worker in facts.day.on_duty:
        pauses = owed_pauses(facts.day, worker, facts.travel)
        times = taken.get(worker.id, Counter())
        sets_off = worker.id in taken or any(pause.place for pause in pauses)
        works = sets_off and worker.id not in facts.repair.absent
        owed = [pause.id for pause in pauses if works and pause.id not in released]
        for pause in dict.fromkeys([*owed, *times]):
            if times[pause] != 1:
                name = worker.label
                verb = "repeats" if times[pause] else "does not take"
                yield Violation(
                    "pauses taken", f"{name} {verb} the pause “{pause}”.", (), (worker.id,)
                )


def pauses_are_on_time(facts: PlanFacts) -> Iterator[Violation]:
    for itinerary in facts.itineraries:
        worker = itinerary.worker
        for step in itinerary.of_kind("pause"):
            pause = facts.day.pause[step.id]
            opens, closes = pause.earliest_start, pause.latest_start
            if not opens - facts.slack <= step.start <= closes + facts.slack:
                fault = f"starts at {exact_clock(step.start)}, outside {span(opens, closes)}"
            elif step.end > worker.shift_end + facts.slack and not pause.is_optional:
                fault = f"ends at {exact_clock(step.end)}, after the shift"
            else:
                continue
            sentence = f"{worker.label}'s pause “{pause.id}” {fault}."
            yield Violation("pause", sentence, workers=(worker.id,))


def optional_pauses_go_with_cares(facts: PlanFacts) -> Iterator[Violation]:
    working = {worked.worker.id for worked in facts.working_days}
    for route in (route for route in facts.plan.routes if route.worker not in working):
        for stop in (stop for stop in route.stops if isinstance(stop, PauseStop)):
            # A repair may have taken away the cares that a pause was begun for.
            if facts.day.pause[stop.pause].is_optional and not facts.plan.has_begun(stop):
                name = facts.day.worker[route.worker].label
                sentence = f"{name} takes the optional pause “{stop.pause}” on a day with no visit."
                yield Violation("pause", sentence, workers=(route.worker,))


ROUTE_RULES = (
    there_is_time_to_get_there,
    shifts_are_kept,
    pauses_are_taken,
    pauses_are_on_time,
    optional_pauses_go_with_cares,
)

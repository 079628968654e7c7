"""Limits on each worker's working day."""

from collections.abc import Iterator

from hhc_core.model.checker.facts import PlanFacts, Violation
from hhc_core.model.plan import BreakStop
from hhc_core.model.tables import Worker
from hhc_core.model.text.clock import exact_clock
from hhc_core.model.text.sentences import counted, exact_duration


def work_is_within_its_limit(facts: PlanFacts) -> Iterator[Violation]:
    for worked in facts.working_days:
        most = worked.worker.max_work
        if most is not None and worked.work > most + facts.slack:
            fault = f"works {exact_duration(worked.work)}, but may work {exact_duration(most)}"
            yield _violation("max_work", worked.worker, f"{fault} at most")


def span_is_within_its_limit(facts: PlanFacts) -> Iterator[Violation]:
    for worked in facts.working_days:
        most = worked.worker.max_span
        if most is not None and worked.span > most + facts.slack:
            fault = (
                f"has a day of {_period(worked.begins, worked.ends)}, "
                f"but it may last {exact_duration(most)} at most"
            )
            yield _violation("max_span", worked.worker, fault)


def visits_are_within_their_limit(facts: PlanFacts) -> Iterator[Violation]:
    for worked in facts.working_days:
        most = worked.worker.max_visits
        if most is not None and worked.visits > most:
            fault = f"makes {counted(worked.visits, 'visit')}, but may make {most:.0f} at most"
            yield _violation("max_visits", worked.worker, fault)


def no_stretch_is_too_long(facts: PlanFacts) -> Iterator[Violation]:
    if (most := facts.day.settings.break_after) is None:
        return
    for worked in facts.working_days:
        for begins, ends in (part for stretch in worked.stretches for part in stretch.parts):
            if ends - begins > most + facts.slack:
                fault = (
                    f"works {_period(begins, ends)}, without a break, "
                    f"but one is due after {exact_duration(most)}"
                )
                yield _violation("break", worked.worker, fault)


def breaks_are_provided_for(facts: PlanFacts) -> Iterator[Violation]:
    for route in facts.plan.routes:
        breaks = sum(isinstance(stop, BreakStop) for stop in route.stops)
        if breaks and facts.day.settings.break_after is None:
            fault = "takes a break, but the day's settings call for none"
        elif breaks > 1:
            fault = f"takes {breaks} breaks, but a day has one at most"
        else:
            continue
        yield _violation("break", facts.day.worker[route.worker], fault)


def _period(begins: float, ends: float) -> str:
    return f"{exact_duration(ends - begins)}, from {exact_clock(begins)} to {exact_clock(ends)}"


def _violation(rule: str, worker: Worker, fault: str) -> Violation:
    return Violation(rule, f"{worker.label} {fault}.", workers=(worker.id,))


WORKING_TIME_RULES = (
    work_is_within_its_limit,
    span_is_within_its_limit,
    visits_are_within_their_limit,
    no_stretch_is_too_long,
    breaks_are_provided_for,
)

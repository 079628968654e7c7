"""Rules on what a repaired plan says has happened."""

import math
from collections.abc import Iterator
from dataclasses import replace

from hhc_core.model.checker.facts import PlanFacts, Violation
from hhc_core.model.checker.owed_pauses import fit_an_empty_day
from hhc_core.model.plan import Release
from hhc_core.model.tables import Pause
from hhc_core.model.text.clock import exact_clock


def the_absent_do_nothing_more(facts: PlanFacts) -> Iterator[Violation]:
    for care, team in facts.visits.items():
        for worker, stop in team:
            if worker in facts.repair.absent and not facts.has_begun(care):
                name, start = facts.day.worker[worker].label, exact_clock(stop.start)
                sentence = f"{name} is absent, but does {facts.label(care)} at {start}."
                yield Violation("absent", sentence, (care,), (worker,))


def releases_are_needed(facts: PlanFacts) -> Iterator[Violation]:
    for release in facts.repair.released:
        if not _is_needed(facts, release):
            rule = release.kind.replace("_", "-")
            yield Violation(
                "release", f"Nothing calls for releasing the {rule} rule of “{release.id}”."
            )


def _is_needed(facts: PlanFacts, release: Release) -> bool:
    """A pin is no rule of the day, and a pre-assignment is released only from absent workers."""
    match release.kind:
        case "same_worker":
            return facts.has_begun(release.id) and facts.team(release.id)[0] in facts.repair.absent
        case "sync":
            partners = facts.day_as_written.planned_together.get(release.id)
            return partners is None or any(map(facts.has_begun, partners))
        case "pause":
            return release.id not in facts.day.pause or _is_missed(
                facts, facts.day.pause[release.id]
            )
        case "shift":
            return all(
                facts.has_begun(care) for care in facts.visits if release.id in facts.team(care)
            )
    return True


def _is_missed(facts: PlanFacts, pause: Pause) -> bool:
    """Whether, at some repair, the pause was out of reach or an earlier one was overdue."""
    worker = facts.day.worker[pause.worker]
    own = (p for p in facts.day.pauses if p.worker == worker.id and not p.is_optional)
    others = [other.earliest_start for other in own if other != pause]
    has_left = False
    for waypoint in (w for w in facts.repair.waypoints if w.worker == worker.id and worker.active):
        site = waypoint.site if waypoint.site in facts.travel.index else worker.origin
        has_left |= site != worker.origin
        starts = max(worker.shift_start, waypoint.free_from)
        there = replace(worker, start_place=site, end_place=worker.destination, shift_start=starts)
        is_out = site != worker.destination and (
            has_left or waypoint.free_from > worker.shift_start
        )
        is_overdue = min(others, default=math.inf) < waypoint.free_from
        fits = fit_an_empty_day(there, [pause], facts.travel, is_out=is_out, is_under_way=True)
        if is_overdue or not fits:
            return True
    return worker.id in facts.repair.absent


REPAIR_RULES = (the_absent_do_nothing_more, releases_are_needed)

"""Rules on what a repaired plan says has happened."""

from collections.abc import Iterator

from hhc_core.model.checker.case import Case, Violation
from hhc_core.model.clock import exact_clock
from hhc_core.model.plan import Release


def the_absent_do_nothing_more(case: Case) -> Iterator[Violation]:
    for care, team in case.visits.items():
        for worker, stop in team:
            if worker in case.repair.absent and not case.has_begun(care):
                name, start = case.day.worker[worker].label, exact_clock(stop.start)
                sentence = f"{name} is absent, but does {case.label(care)} at {start}."
                yield Violation("absent", sentence, (care,), (worker,))


def releases_are_needed(case: Case) -> Iterator[Violation]:
    for release in case.repair.released:
        if not _is_needed(case, release):
            rule = release.kind.replace("_", "-")
            yield Violation(
                "release", f"Nothing calls for releasing the {rule} rule of “{release.id}”."
            )


def _is_needed(case: Case, release: Release) -> bool:
    """A released pre-assignment frees only what absent workers held, so it needs no test."""
    match release.kind:
        case "same_worker":
            return case.has_begun(release.id) and case.team(release.id)[0] in case.repair.absent
        case "sync":
            partners = case.day_as_written.synchronised.get(release.id)
            return partners is None or any(map(case.has_begun, partners))
        case "shift":
            return all(
                case.has_begun(care) for care in case.visits if release.id in case.team(care)
            )
    return True


REPAIR_RULES = (the_absent_do_nothing_more, releases_are_needed)

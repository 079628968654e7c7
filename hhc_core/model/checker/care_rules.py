"""Rules on each care by itself."""

from collections import Counter
from collections.abc import Iterator

from hhc_core.model.checker.case import Case, Violation
from hhc_core.model.text.clock import exact_clock
from hhc_core.model.text.sentences import counted, start_text


def every_care_is_accounted_for(case: Case) -> Iterator[Violation]:
    left_out = Counter(entry.care for entry in case.plan.unassigned)
    for care in case.day.active_cares:
        mentions = (care.id in case.visits) + left_out[care.id]
        if mentions != 1:
            fault = "more than once as planned or left out" if mentions else "nowhere in the plan"
            yield Violation("coverage", f"{case.label(care.id)} appears {fault}.", (care.id,))


def teams_are_whole(case: Case) -> Iterator[Violation]:
    for care, team in case.visits.items():
        size = len(case.day.care[care].skills)
        positions = [stop.position for _, stop in team]
        starts = [stop.start for _, stop in team]
        if positions != list(range(1, size + 1)):
            fault = f"needs {counted(size, 'person', 'people')}, but has the positions {positions}"
        elif len(set(case.team(care))) < size:
            fault = f"needs {size} different people"
        elif max(starts) - min(starts) > case.slack:
            fault = "must be started by its whole team together"
        else:
            continue
        yield Violation("team", f"{case.label(care)} {fault}.", (care,), tuple(case.team(care)))


def workers_are_allowed(case: Case) -> Iterator[Violation]:
    day = case.day
    for care_id, team in case.visits.items():
        care = day.care[care_id]
        for (worker_id, stop), skills in zip(team, care.skills, strict=False):
            worker, faults = day.worker[worker_id], {}
            if not day.is_qualified(worker, skills):
                faults["skill"] = f"is not qualified as {' & '.join(skills)}"
            if worker_id in day.patient[care.patient].banned_workers:
                faults["banned"] = "is banned from this patient"
            if (assigned := care.assigned_to(stop.position)) not in ("", worker_id):
                faults["pre-assigned"] = f"it is pre-assigned to {day.worker[assigned].label}"
            for rule, fault in faults.items():
                sentence = f"{worker.label} does {case.label(care_id)}, but {fault}."
                yield Violation(rule, sentence, (care_id,), (worker_id,))


def windows_are_kept(case: Case) -> Iterator[Violation]:
    for care_id in case.visits:
        care, start = case.day.care[care_id], case.start(care_id)
        allowed = [*care.windows, (care.due, care.due + care.max_late)]
        if not any(opens - case.slack <= start <= closes + case.slack for opens, closes in allowed):
            sentence = (
                f"{case.label(care_id)} starts at {exact_clock(start)}, "
                f"but must start {start_text(care)}"
            )
            if care.max_late and start > care.due:
                sentence += f", or at most {counted(care.max_late, 'minute')} late"
            yield Violation("window", f"{sentence}.", (care_id,))


CARE_RULES = (every_care_is_accounted_for, teams_are_whole, workers_are_allowed, windows_are_kept)

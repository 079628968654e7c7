"""Rules on each care by itself."""

from collections import Counter
from collections.abc import Iterator

from hhc_core.model.checker.facts import PlanFacts, Violation
from hhc_core.model.text.clock import exact_clock
from hhc_core.model.text.sentences import counted, start_text


def every_care_is_accounted_for(facts: PlanFacts) -> Iterator[Violation]:
    left_out = Counter(entry.care for entry in facts.plan.unassigned)
    for care in facts.day.active_cares:
        mentions = (care.id in facts.visits) + left_out[care.id]
        needs_mention = facts.plan.lists_skipped or not care.is_optional
        if mentions > 1 or (needs_mention and not mentions):
            fault = "more than once as planned or left out" if mentions else "nowhere in the plan"
            yield Violation("coverage", f"{facts.label(care.id)} appears {fault}.", (care.id,))


def teams_are_whole(facts: PlanFacts) -> Iterator[Violation]:
    for care, team in facts.visits.items():
        size = len(facts.day.care[care].skills)
        positions = [stop.position for _, stop in team]
        starts = [stop.start for _, stop in team]
        if positions != list(range(1, size + 1)):
            fault = f"needs {counted(size, 'person', 'people')}, but has the positions {positions}"
        elif len(set(facts.team(care))) < size:
            fault = f"needs {size} different people"
        elif max(starts) - min(starts) > facts.slack:
            fault = "must be started by its whole team together"
        else:
            continue
        yield Violation("team", f"{facts.label(care)} {fault}.", (care,), tuple(facts.team(care)))


def workers_are_allowed(facts: PlanFacts) -> Iterator[Violation]:
    day = facts.day
    for care_id, team in facts.visits.items():
        care = day.care[care_id]
        for (worker_id, stop), skills in zip(team, care.skills, strict=False):
            worker, faults = day.worker[worker_id], {}
            if not day.is_qualified(worker, skills):
                faults["skill"] = f"is not qualified as {' & '.join(skills)}"
            if worker_id in day.visited[care.patient].banned_workers:
                faults["banned"] = "is banned from this patient"
            if (assigned := care.assigned_to(stop.position)) not in ("", worker_id):
                faults["pre-assigned"] = f"it is pre-assigned to {day.worker[assigned].label}"
            for rule, fault in faults.items():
                sentence = f"{worker.label} does {facts.label(care_id)}, but {fault}."
                yield Violation(rule, sentence, (care_id,), (worker_id,))


def windows_are_kept(facts: PlanFacts) -> Iterator[Violation]:
    for care_id in facts.visits:
        care, start = facts.day.care[care_id], facts.start(care_id)
        due = facts.due(care_id)
        allowed = [
            (opens, closes + care.max_late if closes == due else closes)
            for opens, closes in care.deadlines
        ]
        if not any(
            opens - facts.slack <= start <= closes + facts.slack for opens, closes in allowed
        ):
            sentence = (
                f"{facts.label(care_id)} starts at {exact_clock(start)}, "
                f"but must start {start_text(care)}"
            )
            if care.ends_in_window:
                sentence += " to end in time"
            if care.max_late and start > due:
                sentence += f", or at most {counted(care.max_late, 'minute')} late"
            yield Violation("window", f"{sentence}.", (care_id,))


CARE_RULES = (every_care_is_accounted_for, teams_are_whole, workers_are_allowed, windows_are_kept)

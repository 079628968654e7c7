"""Rules between cares: one function for each kind of constraint, giving the cares that break it."""

from collections.abc import Iterator
from itertools import combinations, pairwise

from hhc_core.model.checker.case import Case, Violation
from hhc_core.model.tables import Constraint
from hhc_core.model.text.clock import exact_clock
from hhc_core.model.text.sentences import constraint_sentence, workers_named

Pairs = Iterator[tuple[str, str]]


def constraints_hold(case: Case) -> Iterator[Violation]:
    for rule in case.day.binding_constraints:
        for pair in _BROKEN_PAIRS[rule.kind](case, rule):
            if _is_history(case, pair):
                continue
            found = "; ".join(_as_planned(case, care) for care in pair)
            sentence = f"{constraint_sentence(case.day, rule)} But {found}."
            yield Violation(rule.kind, sentence, pair)


def _is_history(case: Case, pair: tuple[str, str]) -> bool:
    """Both cares had begun before an overrun or a cancellation turned the rule against them."""
    if not all(map(case.has_begun, pair)):
        return False
    lists = (rule.cares for rule in case.day_as_written.constraints if pair[0] in rule.cares)
    lost_a_care = any(care in case.repair.cancelled for cares in lists for care in cares)
    return lost_a_care or any(care in pair for care, _ in case.repair.overruns)


def _as_planned(case: Case, care: str) -> str:
    if care not in case.visits:
        return f"{care} is left out"
    team = workers_named(case.day, case.team(care))
    return f"{care} is at {exact_clock(case.start(care))} with {team}"


def _planned_pairs(case: Case, rule: Constraint) -> Pairs:
    return combinations([care for care in rule.cares if care in case.visits], 2)


def _end(case: Case, care: str) -> float:
    return case.start(care) + case.day.care[care].duration


def _spacing(case: Case, rule: Constraint) -> Pairs:
    neighbours = set(pairwise(rule.cares))
    for earlier, later in _planned_pairs(case, rule):
        counted_from = _end(case, earlier) if rule.kind == "after" else case.start(earlier)
        delay = case.start(later) - counted_from
        too_long = rule.most is not None and delay > rule.most + case.slack
        if delay < rule.least - case.slack or (too_long and (earlier, later) in neighbours):
            yield earlier, later


def _sync(case: Case, rule: Constraint) -> Pairs:
    yield from _spacing(case, rule)
    for earlier, later in pairwise(rule.cares):
        if (earlier in case.visits) != (later in case.visits):
            yield earlier, later


def _no_overlap(case: Case, rule: Constraint) -> Pairs:
    for one, other in _planned_pairs(case, rule):
        shared = min(_end(case, one), _end(case, other)) - max(case.start(one), case.start(other))
        if shared > case.slack:
            yield one, other


def _same_worker(case: Case, rule: Constraint) -> Pairs:
    for one, other in _planned_pairs(case, rule):
        if case.team(one)[0] != case.team(other)[0]:
            yield one, other


def _different_worker(case: Case, rule: Constraint) -> Pairs:
    for one, other in _planned_pairs(case, rule):
        if set(case.team(one)) & set(case.team(other)):
            yield one, other


_BROKEN_PAIRS = {
    "sync": _sync,
    "gap": _spacing,
    "after": _spacing,
    "no_overlap": _no_overlap,
    "same_worker": _same_worker,
    "different_worker": _different_worker,
}

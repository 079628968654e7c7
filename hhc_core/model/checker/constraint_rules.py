"""Rules between cares: one function for each kind of constraint, giving the cares that break it."""

from collections.abc import Iterator
from itertools import combinations, pairwise

from hhc_core.model.checker.facts import PlanFacts, Violation
from hhc_core.model.tables import Constraint
from hhc_core.model.text.clock import exact_clock
from hhc_core.model.text.sentences import constraint_sentence, workers_named

Pairs = Iterator[tuple[str, str]]


def constraints_hold(facts: PlanFacts) -> Iterator[Violation]:
    for rule in facts.day.binding_constraints:
        for pair in _BROKEN_PAIRS[rule.kind](facts, rule):
            if _is_history(facts, pair):
                continue
            found = "; ".join(_as_planned(facts, care) for care in pair)
            sentence = f"{constraint_sentence(facts.day, rule)} But {found}."
            yield Violation(rule.kind, sentence, pair)


def _is_history(facts: PlanFacts, pair: tuple[str, str]) -> bool:
    """Both cares had begun before an overrun or a cancellation turned the rule against them."""
    if not all(map(facts.has_begun, pair)):
        return False
    lists = (rule.cares for rule in facts.day_as_written.constraints if pair[0] in rule.cares)
    lost_a_care = any(care in facts.repair.cancelled for cares in lists for care in cares)
    return lost_a_care or any(care in pair for care, _ in facts.repair.overruns)


def _as_planned(facts: PlanFacts, care: str) -> str:
    if care not in facts.visits:
        return f"{care} is left out"
    team = workers_named(facts.day, facts.team(care))
    return f"{care} is at {exact_clock(facts.start(care))} with {team}"


def _planned_pairs(facts: PlanFacts, rule: Constraint) -> Pairs:
    return combinations([care for care in rule.cares if care in facts.visits], 2)


def _end(facts: PlanFacts, care: str) -> float:
    return facts.start(care) + facts.day.care[care].duration


def _spacing(facts: PlanFacts, rule: Constraint) -> Pairs:
    neighbours = set(pairwise(rule.cares))
    for earlier, later in _planned_pairs(facts, rule):
        counted_from = _end(facts, earlier) if rule.kind == "after" else facts.start(earlier)
        delay = facts.start(later) - counted_from
        too_long = rule.most is not None and delay > rule.most + facts.slack
        if delay < rule.least - facts.slack or (too_long and (earlier, later) in neighbours):
            yield earlier, later


def _sync(facts: PlanFacts, rule: Constraint) -> Pairs:
    yield from _spacing(facts, rule)
    yield from _all_or_none(facts, rule)


def _all_or_none(facts: PlanFacts, rule: Constraint) -> Pairs:
    for earlier, later in pairwise(rule.cares):
        if (earlier in facts.visits) != (later in facts.visits):
            yield earlier, later


def _no_overlap(facts: PlanFacts, rule: Constraint) -> Pairs:
    for one, other in _planned_pairs(facts, rule):
        shared = min(_end(facts, one), _end(facts, other)) - max(
            facts.start(one), facts.start(other)
        )
        if shared > facts.slack:
            yield one, other


def _same_worker(facts: PlanFacts, rule: Constraint) -> Pairs:
    for one, other in _planned_pairs(facts, rule):
        if facts.team(one)[0] != facts.team(other)[0]:
            yield one, other


def _different_worker(facts: PlanFacts, rule: Constraint) -> Pairs:
    for one, other in _planned_pairs(facts, rule):
        if set(facts.team(one)) & set(facts.team(other)):
            yield one, other


_BROKEN_PAIRS = {
    "sync": _sync,
    "gap": _spacing,
    "after": _spacing,
    "no_overlap": _no_overlap,
    "same_worker": _same_worker,
    "different_worker": _different_worker,
    "all_or_none": _all_or_none,
}

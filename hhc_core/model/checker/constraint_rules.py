"""Rules between cares: one function for each kind of constraint, giving the cares that break it."""

from collections.abc import Iterator, Mapping
from itertools import combinations, pairwise
from typing import NamedTuple

from hhc_core.model.checker.facts import PlanFacts, Violation
from hhc_core.model.tables import Constraint
from hhc_core.model.text.clock import exact_clock
from hhc_core.model.text.sentences import constraint_sentence, workers_named

Pairs = Iterator[tuple[str, str]]


class Visit(NamedTuple):
    start: float
    end: float
    team: list[str]


Visits = Mapping[str, Visit]  # By care, for those that are planned.


def broken_pairs(rule: Constraint, visits: Visits, slack: float) -> Pairs:
    return _BROKEN_PAIRS[rule.kind](rule, visits, slack)


def constraints_hold(facts: PlanFacts) -> Iterator[Violation]:
    visits = {
        care: Visit(start, start + facts.day.care[care].duration, facts.team(care))
        for care, start in facts.plan.starts().items()
    }
    for rule in facts.day.binding_constraints:
        for pair in broken_pairs(rule, visits, facts.slack):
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


def _planned_pairs(rule: Constraint, visits: Visits) -> Pairs:
    return combinations([care for care in rule.cares if care in visits], 2)


def _spacing(rule: Constraint, visits: Visits, slack: float) -> Pairs:
    neighbours = set(pairwise(rule.cares))
    for earlier, later in _planned_pairs(rule, visits):
        counted_from = visits[earlier].end if rule.kind == "after" else visits[earlier].start
        delay = visits[later].start - counted_from
        too_long = rule.most is not None and delay > rule.most + slack
        if delay < rule.least - slack or (too_long and (earlier, later) in neighbours):
            yield earlier, later


def _sync(rule: Constraint, visits: Visits, slack: float) -> Pairs:
    yield from _spacing(rule, visits, slack)
    yield from _all_or_none(rule, visits, slack)


def _all_or_none(rule: Constraint, visits: Visits, _slack: float) -> Pairs:
    for earlier, later in pairwise(rule.cares):
        if (earlier in visits) != (later in visits):
            yield earlier, later


def _no_overlap(rule: Constraint, visits: Visits, slack: float) -> Pairs:
    for pair in _planned_pairs(rule, visits):
        one, other = (visits[care] for care in pair)
        if min(one.end, other.end) - max(one.start, other.start) > slack:
            yield pair


def _same_worker(rule: Constraint, visits: Visits, _slack: float) -> Pairs:
    for one, other in _planned_pairs(rule, visits):
        if visits[one].team[0] != visits[other].team[0]:
            yield one, other


def _different_worker(rule: Constraint, visits: Visits, _slack: float) -> Pairs:
    for one, other in _planned_pairs(rule, visits):
        if set(visits[one].team) & set(visits[other].team):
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

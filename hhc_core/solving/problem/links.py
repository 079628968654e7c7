"""Reduces teams and constraints to the few kinds of link that the engines know."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import combinations, pairwise, permutations, product

from hhc_core.model.day import Day
from hhc_core.model.tables import PRIORITIES, Care, Constraint
from hhc_core.solving.problem import Pair, Task, Unit, Wait


class Links:
    def __init__(
        self,
        cares: Mapping[str, Care],
        rules: Iterable[Constraint],
        services: Sequence[Task],
        ticks: Callable[[float], int],
    ) -> None:
        self.lags: dict[Pair, int] = {}
        self.exclusive: set[Pair] = set()
        self.same_worker: set[Pair] = set()
        self.different_worker: set[Pair] = set()
        self.waits: list[Wait] = []
        self.turns: list[tuple[str, ...]] = []
        self._cares = cares
        self._ticks = ticks
        self._team: dict[str, list[int]] = {}
        for number, service in enumerate(services):
            self._team.setdefault(service.id, []).append(number)
        for team in self._team.values():
            self.lags |= dict.fromkeys(permutations(team, 2), 0)
            self.different_worker.update(combinations(team, 2))
        reductions: dict[str, Callable[[Constraint], None]] = {
            "sync": self._spacing,
            "gap": self._spacing,
            "after": self._spacing,
            "no_overlap": self._no_overlap,
            "same_worker": self._same_worker,
            "different_worker": self._different_worker,
            "all_or_none": lambda _: None,  # It makes its cares one unit, and links nothing.
        }
        for rule in rules:
            reductions[rule.kind](rule)

    def units(self, day: Day, cost: Callable[[float], int]) -> tuple[Unit, ...]:
        weight = priority_weights(day.active_cares)
        return tuple(
            Unit(
                tuple(service for care in cares for service in self._team[care]),
                sum(weight[day.care[c].priority] for c in cares if not day.care[c].is_optional),
                sum(cost(day.care[care].skip_cost or 0) for care in cares),
            )
            for cares in dict.fromkeys(day.planned_together.values())
        )

    def _spacing(self, rule: Constraint) -> None:
        for earlier, later in combinations(rule.cares, 2):
            self._lag(earlier, later, self._lead_time(rule, earlier) + rule.least)
            self.waits.append(Wait(earlier, later, self._ticks(rule.least), rule.kind == "after"))
        if rule.most is not None:
            for earlier, later in pairwise(rule.cares):
                self._lag(later, earlier, -self._lead_time(rule, earlier) - rule.most)

    def _lead_time(self, rule: Constraint, earlier: str) -> float:
        return self._cares[earlier].duration if rule.kind == "after" else 0

    def _lag(self, first: str, second: str, minutes: float) -> None:
        # Every member of a team gets the lag, so that each can be placed before the others are.
        for pair in product(self._team[first], self._team[second]):
            least = self._ticks(minutes)
            self.lags[pair] = max(least, self.lags.get(pair, least))

    def _no_overlap(self, rule: Constraint) -> None:
        self.exclusive.update(self._leaders(rule))
        self.turns.append(rule.cares)

    def _same_worker(self, rule: Constraint) -> None:
        self.same_worker.update(self._leaders(rule))

    def _different_worker(self, rule: Constraint) -> None:
        for one, other in combinations(sorted(self._team[care] for care in rule.cares), 2):
            self.different_worker.update(product(one, other))

    def _leaders(self, rule: Constraint) -> Iterable[Pair]:
        return combinations(sorted(self._team[care][0] for care in rule.cares), 2)


def priority_weights(cares: Iterable[Care]) -> dict[int, int]:
    """Leaving out one care weighs more than leaving out all those of lower priority."""
    counts = Counter(care.priority for care in cares if not care.is_optional)
    weights, weight = {}, 1
    for priority in reversed(PRIORITIES):
        weights[priority] = weight
        weight *= counts[priority] + 1
    return weights

"""Routes with their start times. Outside the engines and the checker, times are worked out here."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from hhc_core.solving.problem import Pair, Problem

Routes = Sequence[Sequence[int]]  # For each worker, their tasks in order, pauses included.


@dataclass(frozen=True)
class Schedule:
    routes: tuple[tuple[int, ...], ...]
    starts: dict[int, int]
    drives: tuple[tuple[int, ...], ...]  # Before each task of each route, and after its last.
    missing: int  # The weight of the units left out.
    cost: int

    @property
    def score(self) -> Pair:
        return self.missing, self.cost


class ClashError(Exception):
    """The routes break a rule, at a service of this worker or else among their pauses."""

    def __init__(self, worker: int, service: int | None) -> None:
        self.worker = worker
        self.service = service


def blame(problem: Problem, route: Sequence[int], place: int) -> int | None:
    """The service to give up for a clash at a place: the last up to there, or else the first."""
    services = [(n, task) for n, task in enumerate(route) if task in problem.services]
    earlier = [task for n, task in services if n <= place]
    return earlier[-1] if earlier else services[0][1] if services else None


def binding_lags(problem: Problem, starts: Mapping[int, float]) -> Iterator[tuple[Pair, int]]:
    """The lags between planned services, with exclusive pairs in the order of their starts."""
    for pair, least in problem.lags.items():
        if pair[0] in starts and pair[1] in starts:
            yield pair, least
    for one, other in problem.exclusive:
        if one in starts and other in starts:
            pair = (one, other) if starts[one] <= starts[other] else (other, one)
            yield pair, problem.tasks[pair[0]].duration


def whole_ticks(time: float) -> int:
    """For a solver's answer. Rounding all starts down alike keeps every rule on two of them."""
    return int(time + 0.01)

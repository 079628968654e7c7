"""Names the pins that contradict each other."""

import datetime
from collections.abc import Mapping, Sequence

from hhc_core.model.faults import Fault, InputError
from hhc_core.model.text.clock import clock
from hhc_core.model.text.sentences import care_label, listed, workers_named
from hhc_core.solving.compiled_day import CompiledDay
from hhc_core.solving.explain.shrinking import shrink
from hhc_core.solving.problem.narrowing import without_hopeless
from hhc_core.solving.replanning.freezing import freeze
from hhc_core.solving.replanning.pinning import pinned, pinned_cares
from hhc_core.solving.replanning.salvage import salvage
from hhc_core.solving.search.trials import try_to_complete

_SECONDS = 5


class PinConflictError(InputError):
    def __init__(self, message: str, cares: Sequence[str] = ()) -> None:
        super().__init__(Fault(message))
        self.cares = set(cares)


class WeekPinConflictError(PinConflictError):
    def __init__(self, message: str, lost: Mapping[datetime.date, set[str]] | None = None) -> None:
        """`lost` has the pinned cares that the search found no place for, by date."""
        self.lost = dict(lost or {})
        super().__init__(message, [care for cares in self.lost.values() for care in cares])


def pin_conflict(compiled: CompiledDay) -> PinConflictError:
    """For a day whose pinned cares found no place together."""
    base, problem = compiled.base, compiled.unpinned
    held = pinned(problem, base, base.pins)

    def clash(cares: Sequence[str]) -> bool:
        units = {held.unit_of[s] for s in held.services if held.tasks[s].id in cares}
        tasks = [s for unit in units for s in unit.services]
        tasks += range(len(held.services), len(held.tasks))
        part = without_hopeless(freeze(held, tasks, dict(enumerate(held.duties)), {}))
        return try_to_complete(part, salvage(part, base)).missing > 0

    cares, _ = shrink(
        sorted(pinned_cares(base) & set(compiled.day_in_force.synchronised)), clash, _SECONDS
    )
    told = listed((_pin_text(compiled, care) for care in cares), 8)
    subject = "these pins together" if len(cares) > 1 else "this pin"
    message = f"No way was found to keep {subject}: {told}. Release a pin, and solve again."
    return PinConflictError(message, cares)


def _pin_text(compiled: CompiledDay, care: str) -> str:
    day, pins, team = compiled.day, compiled.base.pins, compiled.base.visits()[care]
    workers = [worker for worker, _ in team if worker in day.worker]
    parts = [care_label(day, care)]
    if care in pins.time_of:
        parts.append(f"at {clock(team[0][1].start)}")
    if care in pins.worker_of:
        parts.append(f"with {workers_named(day, workers)}")
    if routes := [worker for worker in workers if worker in pins.route_of]:
        parts.append(f"in its place on the route of {workers_named(day, routes)}")
    return " ".join(parts)

"""What the engines see of a day: tasks, duties and a few kinds of link, all in whole numbers.

Times are ticks. Rates are cost units a tick. Tasks and workers are known by their index.
"""

from dataclasses import dataclass, field, fields
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

NOWHERE = -1  # The site of a pause that is taken wherever the worker is.
NOBODY = -1
FORBIDDEN = -1  # The fee of a worker who may not do a task.
UNLIMITED = 1 << 40

Pair = tuple[int, int]


@dataclass(frozen=True, kw_only=True)
class Task:
    """A pause, or a service: one person's part in one care."""

    id: str
    position: int = 0
    owner: int = NOBODY  # Only a pause has one.
    site: int
    duration: int
    windows: tuple[Pair, ...]  # Every allowed start, late ones included: sorted and disjoint.
    due: int
    late_rate: int = 0
    counts_as_late: bool = False  # A team is late once, not once a person.
    promised: int = 0  # The start that people were told, in a plan that is being changed.
    delay_rate: int = 0
    advance_rate: int = 0  # For a start before the promised one.
    preferred: int = 0
    preferred_rate: int = 0
    # Where it may be late between windows: before the first of each pair, the second is its due.
    earlier_dues: tuple[Pair, ...] = ()
    skip_cost: int = 0  # What it costs to miss an optional pause.
    is_optional: bool = False  # A pause that counts only where it is taken away from home.
    is_break: bool = False  # The pause that the law asks for in a long stretch of work.
    # A pause at home, which lies outside the working day if it comes before all work, or after.
    is_home_before: bool = False
    is_home_after: bool = False

    @property
    def is_pause(self) -> bool:
        return self.owner != NOBODY

    @property
    def opens(self) -> int:
        return self.windows[0][0]

    @property
    def closes(self) -> int:
        return self.windows[-1][1]

    def first_start(self, time: int) -> int:
        """The first start from `time` that is in a window, or else `time`, which is too late."""
        return next((max(opens, time) for opens, closes in self.windows if time <= closes), time)

    def due_at(self, start: int) -> int:
        return next((due for until, due in self.earlier_dues if start < until), self.due)

    def lateness(self, start: int) -> int:
        return max(0, start - self.due_at(start))

    def time_cost(self, start: int) -> int:
        return (
            self.late_rate * self.lateness(start)
            + self.delay_rate * max(0, start - self.promised)
            + self.advance_rate * max(0, self.promised - start)
            + self.preferred_rate * abs(start - self.preferred)
        )


@dataclass(frozen=True, kw_only=True)
class Worked:
    """The part of a working day that was over when its plan was repaired."""

    began: int
    until: int  # Later time is paid only if the worker goes on.
    unpaid: int  # Pauses, and the unpaid part of a break in an earlier stretch.
    stretch_began: int
    break_start: int | None  # Of a break in the present stretch.


@dataclass(frozen=True, kw_only=True)
class Duty:
    """A worker as the engines see them: where and when they are available, and at what cost."""

    id: str
    origin: int
    destination: int
    starts: int
    ends: int
    deadline: int  # The end, plus the overtime allowed.
    table: int  # Which of the problem's travel tables applies.
    travel_rate: int
    fair_share: int
    pauses: tuple[int, ...]  # In an order in which they can be taken.
    is_out: bool = False  # Has left already, and so drives back even with nothing more to do.
    optional_pauses: tuple[int, ...] = ()
    break_task: int | None = None  # None where no break can become due.
    commutes: bool = True  # Whether the first and last drives are part of the working day.
    pay_rate: int = 0  # For cares, and drives within the working day.
    wait_rate: int = 0  # For waiting, its pay included.
    day_cost: int = 0
    distance_rate: int = 0  # For one step of `Problem.distances` within the working day.
    max_work: int = UNLIMITED
    max_span: int = UNLIMITED
    max_visits: int = UNLIMITED
    available: int = 0  # What is not spent on cares, drives and pauses of this is idle.
    worked: Worked | None = None

    @property
    def all_pauses(self) -> tuple[int, ...]:
        breaks = () if self.break_task is None else (self.break_task,)
        return *self.pauses, *self.optional_pauses, *breaks

    @property
    def has_working_time(self) -> bool:
        """Whether its working day has any cost, limit or rule of its own."""
        rates = (self.pay_rate, self.wait_rate, self.day_cost, self.distance_rate)
        is_limited = min(self.max_work, self.max_span, self.max_visits) < UNLIMITED
        has_break = self.break_task is not None or self.worked is not None
        return (
            any(rates) or is_limited or has_break or bool(self.optional_pauses) or not self.commutes
        )


@dataclass(frozen=True)
class Unit:
    """Services that are all planned, or none. Leaving them out adds `weight` to what is missing.

    Optional cares weigh nothing, and add their `skip_cost` to the cost instead.
    """

    services: tuple[int, ...]
    weight: int
    skip_cost: int = 0


@dataclass(frozen=True)
class Wait:
    """The care `second` starts at least `least` after `first` starts, or after it ends."""

    first: str
    second: str
    least: int
    from_end: bool


@dataclass(frozen=True, kw_only=True, eq=False)
class Problem:
    """Links bind only where both of their services are planned."""

    tasks: tuple[Task, ...]  # Services first, then pauses.
    duties: tuple[Duty, ...]
    units: tuple[Unit, ...]
    drives: NDArray[np.int32]  # By table, origin and destination.
    # A commute outside the shift takes no time. It leads to a copy of a site, which `drives` puts
    # at no distance from any other. This gives the site that each stands for.
    true_sites: tuple[int, ...] = ()
    distances: NDArray[np.int32] | None = None  # Like `drives`, between true sites.
    fees: NDArray[np.int64]  # By task and worker.
    # The second starts at least this long after the first. It may be negative.
    lags: dict[Pair, int] = field(default_factory=dict)
    exclusive: frozenset[Pair] = frozenset()  # The lower index comes first in these three.
    same_worker: frozenset[Pair] = frozenset()
    different_worker: frozenset[Pair] = frozenset()
    # Engines need neither of these, which `lags` and `exclusive` imply. They add what matters once
    # a plan is disturbed: who waits for a care that overruns, and who goes first in a tie.
    waits: tuple[Wait, ...] = ()
    turns: tuple[tuple[str, ...], ...] = ()  # Lists of cares that never overlap.
    worst_late_rate: int = 0
    overtime_rate: int = 0
    balance_rate: int = 0
    worst_idle_rate: int = 0
    break_after: int = UNLIMITED
    break_length: int = UNLIMITED  # A pause this long ends a stretch of work.
    ticks_per_minute: int = 1
    units_per_cost: int = 1
    is_in_week: bool = False  # Then other dates may call for any start.

    def __getstate__(self) -> dict[str, object]:
        """Without the cached properties, which another thread may add to while this is pickled."""
        return {part.name: getattr(self, part.name) for part in fields(self)}

    @cached_property
    def services(self) -> range:
        return range(sum(not task.is_pause for task in self.tasks))

    @cached_property
    def unit_of(self) -> dict[int, Unit]:
        return {service: unit for unit in self.units for service in unit.services}

    @cached_property
    def service_index(self) -> dict[tuple[str, int], int]:
        return {(self.tasks[i].id, self.tasks[i].position): i for i in self.services}

    @cached_property
    def early_is_best(self) -> bool:
        """Whether no delay can ever save a cost or mend a rule, so that the earliest starts win."""
        return not (
            self.is_in_week
            or self.worst_idle_rate
            or any(duty.has_working_time for duty in self.duties)
            or any(t.preferred_rate or t.advance_rate or t.earlier_dues for t in self.tasks)
        )

    def workers_for(self, task: int) -> list[int]:
        return [int(worker) for worker in np.flatnonzero(self.fees[task] != FORBIDDEN)]

    def is_hopeless(self, unit: Unit) -> bool:
        return any((self.fees[service] == FORBIDDEN).all() for service in unit.services)

    @cached_property
    def hopeless_weight(self) -> int:
        return sum(unit.weight for unit in self.units if self.is_hopeless(unit))

    @cached_property
    def least_care_pay(self) -> int:
        """The cost that no complete plan avoids: each care at the lowest possible pay."""
        units = (unit for unit in self.units if unit.weight and not self.is_hopeless(unit))
        return sum(self.least_pay(service) for unit in units for service in unit.services)

    def least_pay(self, service: int) -> int:
        rates = self._pay_rates[self.fees[service] != FORBIDDEN]
        return self.tasks[service].duration * int(rates.min()) if len(rates) else 0

    @cached_property
    def _pay_rates(self) -> NDArray[np.int64]:
        return np.array([duty.pay_rate for duty in self.duties], np.int64)

    @property
    def has_choices(self) -> bool:
        return not all(map(self.is_hopeless, self.units))

    def ticks(self, minutes: float) -> int:
        return round(minutes * self.ticks_per_minute)

    def drive(self, worker: int, origin: int, destination: int) -> int:
        return int(self.drives[self.duties[worker].table, origin, destination])

    def true_site(self, site: int) -> int:
        return self.true_sites[site] if self.true_sites else site

    def travel(self, worker: int, origin: int, destination: int) -> int:
        """The ticks that a drive is charged for, even where it takes none of the shift."""
        return self.drive(worker, self.true_site(origin), self.true_site(destination))

    def distance(self, worker: int, origin: int, destination: int) -> int:
        if self.distances is None:
            return 0
        table = self.distances[self.duties[worker].table]
        return int(table[self.true_site(origin), self.true_site(destination)])

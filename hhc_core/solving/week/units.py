"""The units of a week, weighed against each other across its dates."""

from collections.abc import Collection, Sequence
from dataclasses import replace

from hhc_core.model.week.whole import Week
from hhc_core.solving.problem import Unit
from hhc_core.solving.problem.links import priority_weights
from hhc_core.solving.problem.week import Part, Series


def week_units(
    week: Week,
    parts: Sequence[Part],
    series: Sequence[Series],
    together: Sequence[Sequence[int]],
    foremost: Collection[int],
) -> tuple[Unit, ...]:
    """A service that is in no series has no unit, and so is never planned.

    The units of the services in `foremost` outweigh all the others together.
    """
    weight = priority_weights(care for day in week.days.values() for care in day.active_cares)
    extra = sum(map(len, (part.tasks for part in parts))) * max(weight.values())
    is_open = {task for own in series for task in own.tasks.values()}
    units: dict[int, Unit] = {}  # By their first service.
    for part in parts:
        date = week.dates[part.date]
        for unit in part.problem.units:
            ids = {part.problem.tasks[service].id for service in unit.services}
            cares = [week.days[date].care[id_] for id_ in ids]
            services = tuple(part.tasks[service] for service in unit.services)
            if services[0] in is_open:
                own = sum(weight[care.priority] for care in cares if not care.is_optional)
                own += extra * any(service in foremost for service in services)
                units[services[0]] = Unit(services, own, unit.skip_cost)
    for own_series in (each for each in series if each.times is not None):
        alike = [units[task] for task in own_series.tasks.values()]  # Each stands for any other.
        heaviest = max(alike, key=lambda unit: (unit.weight, unit.skip_cost))
        units |= {unit.services[0]: replace(heaviest, services=unit.services) for unit in alike}
    for services_together in together:
        _merge(units, set(services_together))
    return tuple(units.values())


def _merge(units: dict[int, Unit], services: set[int]) -> None:
    firsts = [first for first, unit in units.items() if services.intersection(unit.services)]
    merged = [units.pop(first) for first in firsts]
    units[firsts[0]] = Unit(
        tuple(service for unit in merged for service in unit.services),
        sum(unit.weight for unit in merged),
        sum(unit.skip_cost for unit in merged),
    )

"""Links between the services of two dates, for rules on a visit that a night shift does."""

import datetime
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from hhc_core.model.text.clock import DAY_MINUTES
from hhc_core.model.week.whole import OvernightRule, Week
from hhc_core.solving.problem import Pair, Task
from hhc_core.solving.problem.links import Links
from hhc_core.solving.problem.scale import Scale
from hhc_core.solving.problem.week import Part


@dataclass
class OvernightLinks:
    """Services have their numbers in the week, and each lag allows for the two clocks."""

    lags: dict[Pair, int] = field(default_factory=dict)
    same_worker: set[Pair] = field(default_factory=set)
    different_worker: set[Pair] = field(default_factory=set)
    together: list[list[int]] = field(default_factory=list)
    services: set[int] = field(default_factory=set)
    owed: set[int] = field(default_factory=set)  # A kept date has planned what goes with these.


def overnight_links(week: Week, parts: Sequence[Part], scale: Scale) -> OvernightLinks:
    """`within_week` has seen to the cares on dates that are kept."""
    found, part_on = OvernightLinks(), {week.dates[part.date]: part for part in parts}
    for night in week.overnight:
        services = list(_services(night, part_on))
        cares = {task.id: week.days[date].care[task.id] for date, _, task in services}
        rule = replace(night.rule, cares=tuple(cares))
        is_together = rule.kind in ("sync", "all_or_none")
        if is_together and any(date in week.kept for date in night.dates):
            found.owed.update(service for _, service, _ in services)
        if len(cares) < 2:
            continue
        links = Links(cares, [rule], [task for _, _, task in services], scale.ticks)
        number = [service for _, service, _ in services]
        ahead = [scale.ticks(DAY_MINUTES * date.weekday()) for date, _, _ in services]
        opens = [shift + task.opens for shift, (_, _, task) in zip(ahead, services, strict=True)]
        lags = list(links.lags.items())
        for pair in links.exclusive:  # The kernels order these by one clock, so it is done here.
            first, second = sorted(pair, key=opens.__getitem__)
            lags.append(((first, second), services[first][2].duration))
        for (first, second), least in lags:
            pair, least = (number[first], number[second]), least + ahead[first] - ahead[second]
            found.lags[pair] = max(least, found.lags.get(pair, least))
        found.same_worker |= {(number[a], number[b]) for a, b in links.same_worker}
        found.different_worker |= {(number[a], number[b]) for a, b in links.different_worker}
        found.together += [number] * is_together
        found.services.update(number)
    return found


def _services(
    night: OvernightRule, part_on: dict[datetime.date, Part]
) -> Iterator[tuple[datetime.date, int, Task]]:
    for care, date in zip(night.rule.cares, night.dates, strict=True):
        if part := part_on.get(date):
            position, index = 1, part.problem.service_index
            while (service := index.get((care, position))) is not None:
                yield date, part.tasks[service], part.problem.tasks[service]
                position += 1

"""What the visits of a neighbouring date's plan ask of the cares that a rule ties to them."""

import datetime
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from hhc_core.model.day import Day
from hhc_core.model.in_force import in_force
from hhc_core.model.tables import TIMED_KINDS, Care, Constraint
from hhc_core.model.text.clock import DAY_MINUTES, DECIMALS
from hhc_core.model.week.whole import OvernightRule, Week

_Period = tuple[float, float]


@dataclass(frozen=True)
class _Partner:
    """A care under another date. Its start is on this date's clock, and None if it is left out."""

    start: float | None
    duration: float
    team: tuple[str, ...]


@dataclass
class _Demands:
    starts: list[_Period]  # Those that are still allowed.
    workers: set[str] = field(default_factory=set)  # Who must take the first position.
    avoided: set[str] = field(default_factory=set)


def with_overnight_rules(week: Week, date: datetime.date, day: Day) -> Day:
    """A care that the rules leave no way to plan is made inactive."""
    demands: dict[str, _Demands] = {}
    for overnight in (overnight for overnight in week.overnight if date in overnight.dates):
        listed = list(_in_force(week, overnight, date, day))
        for place, care in enumerate(listed):
            for other, partner in enumerate(listed):
                if isinstance(care, Care) and isinstance(partner, _Partner):
                    own = demands.setdefault(care.id, _Demands(care.allowed_starts))
                    _ask(own, overnight.rule, care, partner, place - other)
    if not demands:
        return day
    cares = {c.id: _meeting(day, c, demands[c.id]) if c.id in demands else c for c in day.cares}
    return replace(
        day,
        cares=tuple(cares.values()),
        patients=tuple(
            replace(patient, banned_workers=(*patient.banned_workers, *sorted(avoided)))
            for patient in day.patients
            for avoided in [_avoided_at(day, patient.id, demands)]
        ),
    )


def _avoided_at(day: Day, patient: str, demands: dict[str, _Demands]) -> set[str]:
    """A day can ban a worker from a patient, but not from a single care."""
    own = (asked.avoided for care, asked in demands.items() if day.care[care].patient == patient)
    return day.worker.keys() & set().union(*own)


def _in_force(
    week: Week, overnight: OvernightRule, date: datetime.date, day: Day
) -> Iterator[Care | _Partner]:
    for id_, other in zip(overnight.rule.cares, overnight.dates, strict=True):
        if other == date:
            yield from (care for care in [day.care.get(id_)] if care and care.active)
        elif other in week.kept:
            plan = week.kept[other][1]
            if (care := in_force(*week.kept[other]).care.get(id_)) and care.active:
                start, offset = plan.starts().get(id_), DAY_MINUTES * (other - date).days
                team = plan.teams().get(id_, ())
                yield _Partner(None if start is None else start + offset, care.duration, team)


def _ask(demands: _Demands, rule: Constraint, care: Care, partner: _Partner, places: int) -> None:
    """The rule lists the care so many `places` after its partner."""
    if partner.start is None:
        if rule.kind in ("sync", "all_or_none"):
            demands.starts = []
    elif rule.kind in TIMED_KINDS:
        most = rule.most if rule.most is not None and abs(places) == 1 else math.inf
        if places > 0:
            origin = partner.start + partner.duration * (rule.kind == "after")
            allowed = origin + rule.least, origin + most
        else:
            origin = partner.start - care.duration * (rule.kind == "after")
            allowed = origin - most, origin - rule.least
        demands.starts = _common(demands.starts, [allowed])
    elif rule.kind == "no_overlap":
        ends = partner.start + partner.duration
        clear = [(-math.inf, partner.start - care.duration), (ends, math.inf)]
        demands.starts = _common(demands.starts, clear)
    elif rule.kind == "same_worker":
        demands.workers.add(partner.team[0])
    elif rule.kind == "different_worker":
        demands.avoided.update(partner.team)


def _meeting(day: Day, care: Care, demands: _Demands) -> Care:
    first = {*demands.workers, care.assigned_to(1)} - {""}
    is_at_a_place = care.patient not in day.patient  # Which can ban nobody.
    is_avoidable = not (is_at_a_place and demands.avoided & {w.id for w in day.on_duty})
    if not (demands.starts and len(first) <= 1 and first <= day.worker.keys() and is_avoidable):
        return replace(care, active=False)
    if first:
        care = replace(care, worker=(*first, *care.worker[1:]))
    return care if demands.starts == care.allowed_starts else _starting_within(care, demands.starts)


def _starting_within(care: Care, starts: Sequence[_Period]) -> Care:
    """It is late only if it cannot be on time, or as far as its last window leads on."""
    periods = set(_common(care.windows, starts) or starts)
    (opens, closes), *others = sorted(
        own for own in periods if not any(a <= own[0] and own[1] <= b for a, b in periods - {own})
    )
    due = max(end for _, end in [(opens, closes), *others])
    latest = max(end for begin, end in starts if begin <= due <= end)
    return replace(
        care,
        earliest_start=opens,
        latest_start=closes,
        other_windows=tuple(others),
        max_late=round(latest - due, DECIMALS),
        late_after_each_window=False,
        ends_in_window=False,
    )


def _common(first: Sequence[_Period], second: Sequence[_Period]) -> list[_Period]:
    shared = ((max(a, c), min(b, d)) for a, b in first for c, d in second)
    return [(round(a, DECIMALS), round(b, DECIMALS)) for a, b in shared if a <= b]

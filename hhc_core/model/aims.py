"""What a coordinator wants most of a plan, as named sets of weights.

A minute of travel costs 1. Money is weighed by the day's own typical pay, so an aim means the same
in any currency. Lateness, overtime and preferred times weigh the same under every aim.
"""

from collections.abc import Collection
from dataclasses import dataclass, replace
from statistics import median
from typing import Any

from hhc_core.model.day import Day
from hhc_core.model.schema.columns import columns_of
from hhc_core.model.tables import Settings
from hhc_core.model.text.clock import DECIMALS

# A file that gives any of these has chosen how it is planned.
PLANNING_SETTINGS = frozenset(
    column.header
    for column in columns_of(Settings)
    if column.header.endswith("_weight") or column.header.startswith(("break_", "min_rest"))
)
_STARTING_BREAK_AFTER = 6 * 60
_STARTING_REST = 11 * 60
_PAY_WEIGHTS = (0.001, 10_000)  # The least and the most that the setting can hold.
_PAY_WHERE_NONE = 120  # Mileage and day costs then weigh 1 for the lowest cost, and else less.


@dataclass(frozen=True, kw_only=True)
class Aim:
    name: str
    about: str
    paid_minute: float  # The cost of a minute at the day's typical pay.
    waiting: float
    unfamiliar_worker: float = 15
    uneven_minute: float = 0
    new_face: float = 20
    irregular_minute: float = 0.25


LOWEST_COST = Aim(
    name="Lowest cost",
    about="As little paid time, waiting and mileage as can be.",
    paid_minute=2,
    waiting=0.5,
)
FAMILIAR_FACES = Aim(
    name="Familiar faces",
    about="Patients see few workers, whom they know, even at a long detour.",
    paid_minute=1,
    waiting=0.25,
    unfamiliar_worker=120,
    new_face=150,
    irregular_minute=1,
)
AIMS = (
    LOWEST_COST,
    Aim(
        name="Least driving",
        about="The shortest routes, even if people wait for longer.",
        paid_minute=0.05,
        waiting=0.05,
        unfamiliar_worker=1,
        new_face=1,
        irregular_minute=0.05,
    ),
    FAMILIAR_FACES,
    Aim(
        name="Even workloads",
        about="Everyone does a fair share of the care, for their hours.",
        paid_minute=1,
        waiting=0.25,
        uneven_minute=3,
    ),
)


def with_aim(day: Day, aim: Aim) -> Day:
    return replace(day, settings=replace(day.settings, **_weights(day, aim)))


def with_starting_aim(day: Day, stated: Collection[str] = (), *, is_week: bool = False) -> Day:
    """For a day that is new in the dashboard. `stated` are the settings that its file gave."""
    if PLANNING_SETTINGS.intersection(stated):
        return day
    settings = replace(
        day.settings, break_after=_STARTING_BREAK_AFTER, **_weights(day, LOWEST_COST)
    )
    day = replace(day, settings=settings)
    return as_new_week(day) if is_week else day


def as_new_week(day: Day) -> Day:
    """For a day that becomes a standing week in the dashboard."""
    rest = day.settings.min_rest or _STARTING_REST
    return replace(day, settings=replace(day.settings, date=None, min_rest=rest))


def aim_of(day: Day) -> Aim | None:
    """The aim whose weights the day has. Any other weights are the user's own."""
    has = vars(day.settings).items()
    return next((aim for aim in AIMS if _weights(day, aim).items() <= has), None)


def keeping_aim(before: Day, after: Day) -> Day:
    """`after`, with money weighed anew if an edit of the pay would otherwise lose the day's aim."""
    aim = aim_of(before)
    is_untouched = aim and _weights(before, aim).items() <= vars(after.settings).items()
    return with_aim(after, aim) if aim and is_untouched and aim_of(after) != aim else after


def _weights(day: Day, aim: Aim) -> dict[str, Any]:
    return {
        "pay_weight": _pay_weight(day, aim),
        "waiting_weight": aim.waiting,
        "continuity_weight": aim.unfamiliar_worker,
        "balance_weight": aim.uneven_minute,
        "face_weight": aim.new_face,
        "regularity_weight": aim.irregular_minute,
    }


def _pay_weight(day: Day, aim: Aim) -> float:
    """It has one significant digit, so that a small rise in pay seldom changes it."""
    rates = [worker.hourly_pay for worker in day.workers if worker.hourly_pay]
    least, most = _PAY_WEIGHTS
    rough = float(f"{aim.paid_minute * 60 / median(rates or [_PAY_WHERE_NONE]):.1g}")
    return round(min(max(rough, least), most), DECIMALS)

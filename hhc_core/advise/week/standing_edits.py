"""The edits of a standing week that its questions are about."""

import datetime
from collections.abc import Collection
from dataclasses import replace

from hhc_core.advise.scenarios.common_edits import one_more_worker
from hhc_core.model.day import Day
from hhc_core.model.editing.edits import add_row, change_row, free_id
from hhc_core.model.tables import Absence, Care, Shift
from hhc_core.model.week.recurrence import occurs

_FORTNIGHT = 14


def with_absence(standing: Day, who: str, first: datetime.date, last: datetime.date) -> Day:
    id_ = free_id("away", {absence.id for absence in standing.absences})
    return add_row(standing, "absences", Absence(id=id_, who=who, first_date=first, last_date=last))


def with_shift(standing: Day, shift: Shift) -> Day:
    """The shift is given an id of its own."""
    id_ = free_id("shift", {other.id for other in standing.shifts})
    return add_row(standing, "shifts", replace(shift, id=id_))


def with_new_worker(
    standing: Day,
    since: datetime.date,
    *,
    skill: str,
    shift: tuple[float, float],
    weekdays: Collection[int],
    contract_hours: float = 0,
    max_week_hours: float | None = None,
) -> Day:
    """They are the last of the workers, and are based and paid like a colleague with that skill."""
    standing = one_more_worker(standing, skill, shift)
    worker = standing.workers[-1]
    hired = replace(worker, contract_hours=contract_hours, max_week_hours=max_week_hours)
    hours = Shift(
        id="",
        worker=worker.id,
        shift_start=worker.shift_start,
        shift_end=worker.shift_end,
        weekdays=tuple(sorted(weekdays)),
        first_date=since,
    )
    return with_shift(change_row(standing, "workers", worker, hired), hours)


def without_cares(standing: Day, cares: Collection[str]) -> Day:
    """They stay in the table, switched off."""
    rows = (replace(care, active=False) if care.id in cares else care for care in standing.cares)
    return replace(standing, cares=tuple(rows))


def with_cares_begun(standing: Day, cares: Collection[str], since: datetime.date) -> Day:
    """They are switched on, and occur on no date before `since`."""

    def begun(care: Care) -> Care:
        if care.first_date and care.first_date >= since:
            return replace(care, active=True)
        ahead = (since + datetime.timedelta(days) for days in range(_FORTNIGHT))
        if (first := next((date for date in ahead if occurs(care, date)), None)) is None:
            return care
        # Fortnights count from the first date, so it must be one on which the care occurs.
        return replace(care, active=True, first_date=first)

    rows = (begun(care) if care.id in cares else care for care in standing.cares)
    return replace(standing, cares=tuple(rows))

"""Pairs a list's visits or shifts with the stored ones. A list speaks only for its own dates."""

import datetime
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from hhc_core.imports.records import Values, only_date
from hhc_core.model.text.vocabulary import folded
from hhc_core.model.week.recurrence import occurs


class Pairing:
    """It gives each listed row its id.

    A dated row whose twin recurs stands in for it on that date, with its notes and constraints.
    """

    def __init__(
        self,
        stored: Sequence[Any],
        rows: list[Values],
        dates: set[datetime.date | None],
        new_id: Callable[[], str],
    ) -> None:
        continued = {getattr(row, "continues", ""): row for row in stored if not row.only_date}
        self._open: dict[tuple[datetime.date | None, str], Any] = {}
        for row in stored:
            is_past = _is_continued(row, continued)
            for date in dates:
                if occurs(row, date) if date else not (row.only_date or is_past):
                    self._open[date, row.id] = row
        self.twins: list[Any] = [None] * len(rows)
        self._replaced: set[tuple[datetime.date | None, str]] = set()
        for (is_another, *_), number, id_ in sorted(self._pairs(rows)):
            key = only_date(rows[number]), id_
            if not is_another and key not in self._replaced and self.twins[number] is None:
                self.twins[number] = self._open[key]
                self._replaced.add(key)
        for row, twin in zip(rows, self.twins, strict=True):
            if twin and twin.only_date == only_date(row):
                row.update(id=twin.id, except_dates=twin.except_dates)
                continue
            if twin and hasattr(twin, "continues"):
                row.update(vars(twin) | row, continues=twin.continues or twin.id)
            row["id"] = new_id()

    @property
    def unlisted(self) -> list[Any]:
        return [
            row
            for key, row in self._open.items()
            if key not in self._replaced and row.only_date == key[0]
        ]

    def exceptions(self, is_spared: Callable[[Any], bool]) -> list[Values]:
        """The recurring rows that no longer hold on some of the list's dates."""
        changed: dict[str, Values] = {}
        for (date, id_), row in self._open.items():
            if date and not row.only_date and ((date, id_) in self._replaced or not is_spared(row)):
                values = changed.setdefault(id_, dict(vars(row)))
                values["except_dates"] = tuple(sorted({*values["except_dates"], date}))
        return list(changed.values())

    def _pairs(self, rows: list[Values]) -> list[tuple[tuple[bool, bool, float], int, str]]:
        by_owner: dict[object, list[Any]] = {}
        for (date, _), row in self._open.items():
            by_owner.setdefault((owner_of(vars(row)), date), []).append(row)
        return [
            (_distance(new, vars(old)), number, old.id)
            for number, new in enumerate(rows)
            for old in by_owner.get((owner_of(new), only_date(new)), ())
        ]


def owner_of(row: Mapping[str, Any]) -> str:
    return str(row.get("patient") or row["worker"])


def _is_continued(row: Any, continued: Mapping[str, Any]) -> bool:
    """Whether an edit “from now on” has left this row to the earlier dates."""
    later = continued.get(getattr(row, "continues", "") or row.id)
    return bool(later and row.last_date and (later.first_date or row.last_date) > row.last_date)


def _distance(new: Values, old: Mapping[str, Any]) -> tuple[bool, bool, float]:
    """Whether it is another care altogether, and then how unlike it is."""
    names = [folded(row.get("name", "")) for row in (new, old)]
    start = "earliest_start" if "patient" in new else "shift_start"
    is_on_other_days = not only_date(new) and new["weekdays"] != old["weekdays"]
    return all(names) and names[0] != names[1], is_on_other_days, abs(new[start] - old[start])

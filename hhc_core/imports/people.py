"""Which rows of a list are one person, and which stored patient or worker that is."""

import re
from collections.abc import Callable, Collection, Mapping, Sequence
from typing import Any

from hhc_core.imports.records import ImportReport, Record, Values
from hhc_core.model.tables import Site
from hhc_core.model.text.vocabulary import folded, same_name

Entry = tuple[Record, Values]
_SAME_PLACE_DEGREES = 0.001


class People:
    """One name at two addresses is two people."""

    def __init__(self, entries: Sequence[Entry], report: ImportReport) -> None:
        self._report = report
        self._namesakes: dict[object, list[Entry]] = {}
        ids: dict[str, set[str]] = {}
        for _, person in entries:
            ids.setdefault(_name(person), set()).update(filter(None, [person.get("id")]))
        self.of_entries: list[Values] = []
        for record, person in entries:
            # A row with no id joins its namesake, if just one has an id.
            known = {"id": min(own)} if len(own := ids[_name(person)]) == 1 else {}
            self.of_entries.append(self._joined(record, known | person))

    def with_ids(
        self,
        stored: Mapping[str, Site],
        others: Collection[str],
        stem: str,
        new_id: Callable[[], str],
    ) -> list[Values]:
        """`others` are the ids of other tables: a client and a carer may both be number 12."""
        given = {person.get("id") for person in self.of_entries}
        unclaimed: dict[str, list[Site]] = {}
        for site in stored.values():
            if site.id not in given:
                unclaimed.setdefault(same_name(site.label), []).append(site)
        for namesakes in self._namesakes.values():
            for record, person in namesakes:
                id_ = person.get("id", "")
                if id_ in others or re.search("[;+]", id_):
                    id_ = stem + re.sub("[;+]", " ", id_).strip()
                known = unclaimed.get(_name(person), [])
                is_only = len(known) == len(namesakes) == 1
                alike = [site for site in known if is_only or not _apart(person, vars(site))]
                if id_ not in stored and alike:
                    known.remove(alike[0])
                    id_ = alike[0].id
                person["id"] = id_ or new_id()
                if id_ in stored:
                    self._warn_of_a_move(record, person, stored[id_])
        return [person for namesakes in self._namesakes.values() for _, person in namesakes]

    def _joined(self, record: Record, person: Values) -> Values:
        namesakes = self._namesakes.setdefault(person.get("id") or (_name(person),), [])
        same = next((other for _, other in namesakes if not _apart(person, other)), None)
        if same is None and namesakes:
            outcome = "The first is kept." if "id" in person else "They are taken as two people."
            label = person.get("name") or person["id"]
            self._warn(record, f"{label} is listed at another address too. {outcome}")
            if "id" in person:
                return namesakes[0][1]
        if same is None:
            namesakes.append((record, same := dict(person)))
        skills = tuple(dict.fromkeys(same.get("skills", ()) + person.get("skills", ())))
        same.update(person | same | ({"skills": skills} if skills else {}))
        return same

    def _warn_of_a_move(self, record: Record, person: Values, site: Site) -> None:
        if (
            site.position
            and not site.found_as
            and "lat" not in person
            and _apart(person, vars(site))
        ):
            self._warn(record, f"{site.label} has a new address, and still the old position.")

    def _warn(self, record: Record, message: str) -> None:
        self._report.warnings.append(record.fault(message))


def _name(person: Values) -> str:
    return same_name(person.get("name", ""))


def _apart(first: Mapping[str, Any], second: Mapping[str, Any]) -> bool:
    if first.get("address") and second.get("address"):
        return folded(first["address"]) != folded(second["address"])
    if first.get("lat") is None or second.get("lat") is None:
        return False
    return any(abs(first[axis] - second[axis]) > _SAME_PLACE_DEGREES for axis in ("lat", "lon"))

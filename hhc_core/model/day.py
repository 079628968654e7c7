"""One day of an agency: who needs what, who is on duty, and the rules between."""

import math
from dataclasses import dataclass, field, fields, replace
from functools import cached_property

from hhc_core.model.faults import InputError
from hhc_core.model.schema.cells import ANY_SKILL
from hhc_core.model.schema.validation import find_faults, recurs
from hhc_core.model.tables import (
    TABLES,
    Absence,
    Care,
    Constraint,
    Patient,
    Pause,
    Place,
    Settings,
    Shift,
    Site,
    Skill,
    Travel,
    Worker,
)


@dataclass(frozen=True, kw_only=True)
class Day:
    """Valid once built: raises InputError otherwise. Positions may still be missing."""

    patients: tuple[Patient, ...] = ()
    workers: tuple[Worker, ...] = ()
    places: tuple[Place, ...] = ()
    skills: tuple[Skill, ...] = ()
    cares: tuple[Care, ...] = ()
    pauses: tuple[Pause, ...] = ()
    constraints: tuple[Constraint, ...] = ()
    travel: tuple[Travel, ...] = ()
    shifts: tuple[Shift, ...] = ()
    absences: tuple[Absence, ...] = ()
    settings: Settings = field(default_factory=Settings)

    def __post_init__(self) -> None:
        if faults := find_faults({table: getattr(self, table) for table in TABLES}, self.settings):
            raise InputError(*faults)

    def __getstate__(self) -> dict[str, object]:
        return {table.name: getattr(self, table.name) for table in fields(self)}

    @cached_property
    def recurs(self) -> bool:
        """Whether this is a standing week, which has to be given a date before it is planned."""
        return recurs(vars(self))

    @cached_property
    def site(self) -> dict[str, Site]:
        return {site.id: site for site in (*self.patients, *self.places, *self.workers)}

    @cached_property
    def patient(self) -> dict[str, Patient]:
        return {patient.id: patient for patient in self.patients}

    @cached_property
    def visited(self) -> dict[str, Patient]:
        """All that a care's `patient` may name. A place has no phone, notes or wishes."""
        shared = [column.name for column in fields(Site)]
        places = (Patient(**{name: getattr(p, name) for name in shared}) for p in self.places)
        return self.patient | {place.id: place for place in places}

    @cached_property
    def worker(self) -> dict[str, Worker]:
        return {worker.id: worker for worker in self.workers}

    @cached_property
    def care(self) -> dict[str, Care]:
        return {care.id: care for care in self.cares}

    @cached_property
    def pause(self) -> dict[str, Pause]:
        return {pause.id: pause for pause in self.pauses}

    @cached_property
    def on_duty(self) -> tuple[Worker, ...]:
        return tuple(worker for worker in self.workers if worker.active)

    @cached_property
    def active_cares(self) -> tuple[Care, ...]:
        return tuple(care for care in self.cares if care.active)

    @cached_property
    def binding_constraints(self) -> tuple[Constraint, ...]:
        """The active constraints, without their inactive cares."""
        trimmed = (
            replace(rule, cares=tuple(care for care in rule.cares if self.care[care].active))
            for rule in self.constraints
            if rule.active
        )
        return tuple(rule for rule in trimmed if len(rule.cares) > 1)

    @cached_property
    def synchronised(self) -> dict[str, tuple[str, ...]]:
        """For each active care, all that a chain of `sync` ties to it, itself included."""
        return self._joined_by("sync")

    @cached_property
    def planned_together(self) -> dict[str, tuple[str, ...]]:
        """For each active care, all that are planned with it or not at all, itself included."""
        return self._joined_by("sync", "all_or_none")

    def _joined_by(self, *kinds: str) -> dict[str, tuple[str, ...]]:
        group: dict[str, tuple[str, ...]] = {care.id: (care.id,) for care in self.active_cares}
        for rule in self.binding_constraints:
            if rule.kind in kinds:
                joined = tuple(dict.fromkeys(mate for care in rule.cares for mate in group[care]))
                group |= dict.fromkeys(joined, joined)
        return group

    @cached_property
    def is_planar(self) -> bool:
        return any(site.x is not None for site in self.site.values())

    @cached_property
    def fair_share(self) -> dict[str, int]:
        """All minutes of care, shared out by the shifts' lengths less their pauses, rounded up."""
        total = sum(care.duration * len(care.skills) for care in self.active_cares)
        length = {worker.id: worker.shift_end - worker.shift_start for worker in self.on_duty}
        for pause in (pause for pause in self.pauses if pause.worker in length):
            length[pause.worker] = max(0, length[pause.worker] - pause.duration)
        if not 0 < sum(length.values()) < math.inf:
            length = dict.fromkeys(length, 1)
        whole = sum(length.values())
        return {id_: math.ceil(round(total * part / whole, 6)) for id_, part in length.items()}

    def is_qualified(self, worker: Worker, skills: tuple[str, ...]) -> bool:
        held = self._skills_held[worker.id]
        return all(skill.casefold() in held for skill in skills)

    @cached_property
    def _skills_held(self) -> dict[str, set[str]]:
        covers: dict[str, list[str]] = {}
        for row in self.skills:
            covers.setdefault(row.id.casefold(), []).extend(row.covers)
        held: dict[str, set[str]] = {}
        for worker in self.workers:
            held[worker.id], pending = set(), [ANY_SKILL, *worker.skills]
            while pending:
                if (skill := pending.pop().casefold()) not in held[worker.id]:
                    held[worker.id].add(skill)
                    pending += covers.get(skill, [])
        return held

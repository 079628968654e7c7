"""Why a care is left out: a smallest set of rules and other cares that stand against it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import pairwise
from typing import Any

from hhc_core.model.day import Day
from hhc_core.model.faults import Fault, InputError
from hhc_core.model.plan import Pins, Plan
from hhc_core.model.tables import TIMED_KINDS, Care, Constraint, Pause, Worker
from hhc_core.model.text.clock import clock, span
from hhc_core.model.text.limits import LIMITS, break_text, limit_text, limits_of
from hhc_core.model.text.sentences import (
    care_label,
    constraint_sentence,
    counted,
    needs_text,
    start_text,
    workers_named,
)
from hhc_core.solving.compiled_day import CompiledDay
from hhc_core.solving.explain.obstacles import Obstacles
from hhc_core.solving.explain.shrinking import shrink
from hhc_core.solving.methods import is_incomplete_for_sure
from hhc_core.solving.problem.reach import Reach
from hhc_core.solving.search.trials import try_to_complete

_PROOF_SECONDS = 12  # The solver's process may first have to start, on a busy machine.


@dataclass(frozen=True)
class Conflict:
    """The care and all of `causes` were not planned together.

    `is_proven`: that is impossible. `is_smallest`: a plan was found without each single cause.
    With no causes at all, the care could be planned: the search had only missed its place, or
    the care is optional and no way was found that is worth its price.
    """

    care: str
    causes: tuple[str, ...]
    is_proven: bool
    is_smallest: bool
    is_optional: bool = False

    @property
    def headline(self) -> str:
        if not self.causes and self.is_optional:
            return "It is optional. It can be planned, but no way found is worth its price."
        if not self.causes:
            return "Nothing stands in its way: a longer search finds a place for it."
        if len(self.causes) == 1:
            return "This is impossible:" if self.is_proven else "No place was found for this:"
        lead = (
            "These are impossible together"
            if self.is_proven
            else "No plan was found with all of these"
        )
        return f"{lead}. Without any one of them, the rest fit:" if self.is_smallest else f"{lead}:"


@dataclass(frozen=True)
class _Assignment:
    care: Care


@dataclass(frozen=True)
class _Limit:
    worker: Worker
    column: str


class _Break:
    pass


_Cause = Care | Constraint | Pause | _Assignment | _Limit | _Break


def why_not(day: Day, plan: Plan, care: str, seconds: float = 10) -> Conflict:
    """For a care that `plan` leaves out. Raises InputError for any other."""
    compiled = CompiledDay(day, plan)
    require_left_out(compiled, care)
    rules = compiled.day_in_force
    is_optional = all(day.care[id_].is_optional for id_ in rules.planned_together[care])
    conflict = partial(Conflict, care, is_optional=is_optional)
    if reason := Obstacles(rules, compiled.whole, compiled.base).reason(rules.care[care]):
        return conflict((reason,), is_proven=True, is_smallest=True)
    trial = _SubsetPlanner(compiled, care)
    if not trial.clashes(causes := trial.suspects()):
        return conflict((), is_proven=False, is_smallest=True)
    causes, is_smallest = shrink(causes, trial.clashes, seconds)
    # Through a care that was set aside, a way could be shorter. A proof would not cover that.
    has_shortcuts = bool(day.travel) and Reach(compiled.whole).has_shortcuts()
    is_proven = not has_shortcuts and is_incomplete_for_sure(
        trial.compiled(causes).problem, _PROOF_SECONDS
    )
    told = [trial.sentence(cause) for cause in (day.care[care], *causes)]
    if plan.repair:
        absent = [worker for worker in plan.repair.absent if worker in day.worker]
        told[0] += f" It is now {clock(plan.repair.now)}, and all that has begun stays as it is."
        told[0] += f" Absent: {workers_named(day, absent)}." * bool(absent)
    return conflict(tuple(told), is_proven, is_smallest)


def require_left_out(compiled: CompiledDay, care: str) -> None:
    if care not in compiled.day_in_force.synchronised or care in compiled.base.visits():
        raise InputError(Fault(f"“{care}” is not a care that this plan leaves out."))


class _SubsetPlanner:
    """Plans the day with only some of what may stand against one care.

    Setting a cause aside must never make the day harder, or a proof would say nothing of the whole
    day. A pause shortens work, so a worker keeps all their pauses while a limit or the break binds.
    """

    def __init__(self, compiled: CompiledDay, care: str) -> None:
        self._compiled = compiled
        self._day, self._care = compiled.day, compiled.day.care[care]
        plan = compiled.base
        stops = [stop for route in plan.routes for stop in route.stops if plan.has_begun(stop)]
        self._past_cares = {getattr(stop, "care", "") for stop in stops}
        self._past_pauses = {getattr(stop, "pause", "") for stop in stops}

    def suspects(self) -> list[_Cause]:
        """The likeliest first."""
        day, care, planned = self._day, self._care, self._compiled.base.starts()
        linked = {
            other
            for rule in day.binding_constraints
            if care.id in rule.cares
            for other in rule.cares
        }
        wanted = {*planned, *day.planned_together[care.id]} - self._past_cares - {care.id}
        rows: list[Care | Pause] = [
            c for c in self._compiled.day_in_force.active_cares if c.id in wanted
        ]
        rows += [
            p
            for p in day.pauses
            if day.worker[p.worker].active and not p.is_optional and p.id not in self._past_pauses
        ]

        def distance(row: Care | Pause) -> float:
            apart = abs(
                row.earliest_start + row.latest_start - care.earliest_start - care.latest_start
            )
            return -1 if isinstance(row, Care) and row.id in linked else apart

        rows.sort(key=distance)
        rules = sorted(day.binding_constraints, key=lambda rule: care.id not in rule.cares)
        assigned = [_Assignment(c) for c in (care, *rows) if isinstance(c, Care) and c.worker]
        own = [rule for rule in rules if care.id in rule.cares]
        limits = [_Limit(worker, column) for worker in day.on_duty for column in limits_of(worker)]
        breaks = [] if day.settings.break_after is None else [_Break()]
        return [*own, *rows, *assigned, *rules[len(own) :], *limits, *breaks]

    def compiled(self, causes: Sequence[_Cause]) -> CompiledDay:
        day = self._day
        ids = self._cares(causes)
        assigned = {c.care.id for c in causes if isinstance(c, _Assignment)}
        limits = {(c.worker.id, c.column) for c in causes if isinstance(c, _Limit)}
        has_break = any(isinstance(cause, _Break) for cause in causes)
        limited = set(day.worker) if has_break else {worker for worker, _ in limits}
        pauses = {c.id for c in causes if isinstance(c, Pause)} | self._past_pauses
        rules = [part for c in causes if isinstance(c, Constraint) for part in _among(c, ids)]

        def freed(worker: Worker) -> Worker:
            lifted: dict[str, Any] = {c: None for c in LIMITS if (worker.id, c) not in limits}
            return replace(worker, **lifted)

        reduced = replace(
            day,
            workers=tuple(map(freed, day.workers)),
            cares=tuple(
                replace(c, worker=c.worker if c.id in assigned else (), skip_cost=None)
                for c in day.cares
                if c.id in ids
            ),
            pauses=tuple(p for p in day.pauses if p.id in pauses or p.worker in limited),
            constraints=tuple(rules),
            travel=(),
            settings=replace(
                day.settings,
                break_after=day.settings.break_after if has_break else None,
                pay_weight=0,  # Prices on time decide nothing here, and would slow each trial.
                waiting_weight=0,
                preferred_weight=0,
                worst_idle_weight=0,
            ),
        )
        return CompiledDay(
            reduced, replace(self._compiled.base, pins=Pins()), self._compiled.travel
        )

    def _cares(self, causes: Sequence[_Cause]) -> set[str]:
        """A partner that is left out too counts only through the rules that tie it to the care."""
        ties = [
            set(c.cares)
            for c in causes
            if isinstance(c, Constraint) and c.kind in ("sync", "all_or_none")
        ]
        tied = {self._care.id}
        while more := {care for tie in ties if tie & tied for care in tie} - tied:
            tied |= more
        counting = tied | self._compiled.base.visits().keys()
        ids = {cause.id for cause in causes if isinstance(cause, Care)} & counting
        return ids | self._past_cares | {self._care.id}

    def clashes(self, causes: Sequence[_Cause]) -> bool:
        compiled = self.compiled(causes)
        return try_to_complete(compiled.problem, compiled.first).missing > 0

    def sentence(self, cause: _Cause) -> str:
        day = self._day
        match cause:
            case Constraint():
                return constraint_sentence(day, cause)
            case Pause():
                name, window = (
                    day.worker[cause.worker].label,
                    span(cause.earliest_start, cause.latest_start),
                )
                return (
                    f"{name} has a pause of {counted(cause.duration, 'minute')}, starting {window}."
                )
            case _Limit(worker, column):
                has_pauses = any(pause.worker == worker.id for pause in day.pauses)
                pauses = ", and keeps their pauses" * has_pauses
                return f"{worker.label} {limit_text(worker, column)}{pauses}."
            case _Break():
                return break_text(day.settings) + " Everyone keeps their pauses." * bool(day.pauses)
            case _Assignment():
                names = workers_named(day, filter(None, cause.care.worker))
                return f"{care_label(day, cause.care.id)} is pre-assigned to {names}."
        length = counted(cause.duration, "minute")
        label = care_label(day, cause.id)
        return f"{label} needs {needs_text(cause)} for {length}, starting {start_text(cause)}."


def _among(rule: Constraint, ids: set[str]) -> list[Constraint]:
    """What a rule asks of the cares that remain, as if the others were left out."""
    rest = tuple(care for care in rule.cares if care in ids)
    if len(rest) < 2 or rest == rule.cares:
        return [rule] if len(rest) > 1 else []
    if rule.most is None or rule.kind not in TIMED_KINDS:
        return [replace(rule, cares=rest)]
    kind = "gap" if rule.kind == "sync" else rule.kind
    neighbours = [replace(rule, cares=pair) for pair in pairwise(rule.cares) if set(pair) <= ids]
    return [replace(rule, kind=kind, cares=rest, max_minutes=None), *neighbours]

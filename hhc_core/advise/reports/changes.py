"""What differs between two plans, and who must be told."""

from dataclasses import dataclass

from hhc_core.model.day import Day
from hhc_core.model.plan import BreakStop, PauseStop, Plan
from hhc_core.model.text.clock import clock
from hhc_core.model.text.sentences import care_label, listed

_BREAK_MOVE_WORTH_A_CALL = 15  # Minutes.


@dataclass(frozen=True)
class VisitChange:
    """A start of None means that the care is not planned."""

    care: str
    old_team: tuple[str, ...]
    new_team: tuple[str, ...]
    old_start: float | None
    new_start: float | None

    @property
    def kind(self) -> str:
        if self.old_start is None or self.new_start is None:
            return "added" if self.old_start is None else "dropped"
        if set(self.old_team) == set(self.new_team):
            return "time"
        return "worker" if self.old_start == self.new_start else "worker and time"


@dataclass(frozen=True)
class Call:
    role: str  # "worker" or "patient".
    id: str
    name: str
    phone: str
    messages: tuple[str, ...]


def visit_changes(before: Plan, after: Plan) -> list[VisitChange]:
    """The visits that changed worker or time, came or went, the earliest first."""
    teams, starts = (before.teams(), after.teams()), (before.starts(), after.starts())
    changes = [
        VisitChange(
            care,
            teams[0].get(care, ()),
            teams[1].get(care, ()),
            starts[0].get(care),
            starts[1].get(care),
        )
        for care in starts[0] | starts[1]
    ]
    real = [c for c in changes if set(c.old_team) != set(c.new_team) or c.old_start != c.new_start]
    return sorted(real, key=lambda c: min(t for t in (c.old_start, c.new_start) if t is not None))


def call_list(day: Day, before: Plan, after: Plan) -> list[Call]:
    """Whom to tell what, the most urgent first. Absent workers are not called."""
    told: dict[tuple[str, str], list[str]] = {}
    absent, cancelled = (after.repair.absent, after.repair.cancelled) if after.repair else ((), ())
    for change in visit_changes(before, after):
        for worker in dict.fromkeys((*change.new_team, *change.old_team)):
            if worker in day.worker and worker not in absent:
                told.setdefault(("worker", worker), []).append(_for_worker(day, change, worker))
        if change.care in day.care and day.care[change.care].patient in day.patient:
            message = patient_message(day, change, is_cancelled=change.care in cancelled)
            told.setdefault(("patient", day.care[change.care].patient), []).append(message)
    old_pauses = _pauses(before)
    for (worker, pause), start in _pauses(after).items():
        if old_pauses.get((worker, pause), start) != start:
            told.setdefault(("worker", worker), []).append(f"Your pause is now at {clock(start)}.")
    old_breaks, new_breaks = _breaks(before), _breaks(after)
    for worker in (route.worker for route in after.routes if route.stops):
        old, new = old_breaks.get(worker), new_breaks.get(worker)
        message = _about_break(old, new, is_called=("worker", worker) in told)
        if message and worker not in absent:
            told.setdefault(("worker", worker), []).append(message)
    return [
        Call(role, id_, day.site[id_].label, getattr(day.site[id_], "phone", ""), tuple(messages))
        for (role, id_), messages in told.items()
    ]


def names(day: Day, workers: tuple[str, ...]) -> str:
    return listed(day.worker[w].label if w in day.worker else w for w in workers)


def _pauses(plan: Plan) -> dict[tuple[str, str], float]:
    stops = ((route.worker, stop) for route in plan.routes for stop in route.stops)
    return {(worker, s.pause): s.start for worker, s in stops if isinstance(s, PauseStop)}


def _breaks(plan: Plan) -> dict[str, float]:
    return {r.worker: s.start for r in plan.routes for s in r.stops if isinstance(s, BreakStop)}


def _about_break(old: float | None, new: float | None, *, is_called: bool) -> str:
    """A break that moves a little, or is no longer due, is no reason for a call of its own."""
    if new is None:
        return (
            f"The break at {clock(old)} is no longer due." if old is not None and is_called else ""
        )
    if old is None:
        return f"Take a break at {clock(new)}."
    is_news = clock(new) != clock(old) if is_called else abs(new - old) >= _BREAK_MOVE_WORTH_A_CALL
    return f"Your break moves from {clock(old)} to {clock(new)}." * is_news


def _for_worker(day: Day, change: VisitChange, worker: str) -> str:
    label = care_label(day, change.care) if change.care in day.care else change.care
    old, new = clock(change.old_start or 0), clock(change.new_start or 0)
    if worker not in change.new_team:
        return f"Do not go to {label} at {old}."
    colleagues = tuple(other for other in change.new_team if other != worker)
    company = f", with {names(day, colleagues)}" if colleagues else ""
    if worker not in change.old_team:
        return f"New: {label} at {new}{company}."
    return f"{label} {f'moves from {old} to' if old != new else 'stays at'} {new}{company}."


def patient_message(day: Day, change: VisitChange, *, is_cancelled: bool) -> str:
    what = day.care[change.care].name or "The visit"
    old, new = clock(change.old_start or 0), clock(change.new_start or 0)
    team, verb = names(day, change.new_team), "come" if len(change.new_team) > 1 else "comes"
    return {
        "added": f"{what}: {team} {verb} at {new}.",
        "dropped": f"{what} at {old} "
        + ("is cancelled." if is_cancelled else "has nobody to do it."),
        "time": f"{what} moves from {old} to {new}.",
        "worker": f"{what} at {new}: {team} {verb} in place of {names(day, change.old_team)}.",
        "worker and time": f"{what} moves from {old} to {new}, and {team} {verb}.",
    }[change.kind]

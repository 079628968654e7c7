"""How a plan shares the work out, and how many different faces each patient sees."""

from dataclasses import dataclass

from hhc_core.geo.legs import travel_of
from hhc_core.model.day import Day
from hhc_core.model.in_force import in_force
from hhc_core.model.itinerary import itineraries
from hhc_core.model.plan import Plan
from hhc_core.model.working_day import working_days


@dataclass(frozen=True)
class Workload:
    worker: str
    visits: int
    care_minutes: float
    travel_minutes: float
    fair_share: float
    waiting_minutes: float = 0


@dataclass(frozen=True)
class Faces:
    patient: str
    visits: int
    workers: tuple[str, ...]
    unfamiliar: tuple[str, ...]


def loads(day: Day, plan: Plan) -> list[Workload]:
    travel = travel_of(day, plan)
    routes = {route.worker.id: route for route in itineraries(day, plan, travel)}
    waiting = {id_: own.waiting for id_, own in working_days(day, plan, travel).items()}
    return [
        Workload(
            id_,
            len(route.of_kind("care")),
            route.minutes("care"),
            route.minutes("drive"),
            share,
            waiting.get(id_, 0),
        )
        if (route := routes.get(id_))
        else Workload(id_, 0, 0, 0, share)
        for id_, share in in_force(day, plan).fair_share.items()
    ]


def faces(day: Day, plan: Plan) -> list[Faces]:
    """The patients who see the most workers first."""
    teams: dict[str, list[tuple[str, ...]]] = {}
    for care, team in plan.teams().items():
        if day.care[care].patient in day.patient:
            teams.setdefault(day.care[care].patient, []).append(team)
    found = []
    for patient, visits in teams.items():
        workers = tuple(dict.fromkeys(worker for team in visits for worker in team))
        usual = day.patient[patient].usual_workers or workers
        found.append(
            Faces(patient, len(visits), workers, tuple(w for w in workers if w not in usual))
        )
    return sorted(found, key=lambda entry: -len(entry.workers))

"""A true sentence for each care left out. Only what is proven is called impossible."""

from hhc_core.model.day import Day
from hhc_core.model.itinerary import Step, itineraries
from hhc_core.model.plan import LeftOut, Plan
from hhc_core.model.tables import Care, Constraint, Worker
from hhc_core.model.text.clock import clock
from hhc_core.model.text.sentences import (
    care_label,
    constraint_sentence,
    listed,
    start_text,
)
from hhc_core.model.travel import TravelTimes
from hhc_core.solving.explain.obstacles import Obstacles
from hhc_core.solving.problem import Problem
from hhc_core.solving.schedule.insertions import fits_between

_MOST_WORKERS_TOLD = 3
_MOST_RULES_TOLD = 2


def explain_left_out(
    day: Day, travel: TravelTimes, problem: Problem, plan: Plan
) -> tuple[LeftOut, ...]:
    """`problem` is the day's own, with nothing narrowed."""
    visits = plan.visits()
    cares = [care for care in day.active_cares if care.id not in visits]
    if not cares:
        return ()
    obstacles, crowding = Obstacles(day, problem, plan), _Crowding(day, travel, problem, plan)
    return tuple(
        LeftOut(care.id, obstacles.reason(care) or crowding.reason(care, obstacles.able(care)))
        for care in cares
    )


class _Crowding:
    """What stands in a care's way in one plan, though perhaps not in every plan."""

    def __init__(self, day: Day, travel: TravelTimes, problem: Problem, plan: Plan) -> None:
        self._day = day
        self._problem = problem
        self._site = travel.index
        self._number = {duty.id: worker for worker, duty in enumerate(problem.duties)}
        self._visits = plan.visits()
        self._steps = {it.worker.id: it.steps for it in itineraries(day, plan, travel)}

    def reason(self, care: Care, able: list[Worker]) -> str:
        busy = {w.id: step for w in able if (step := self._in_the_way(w, care))}
        told = [
            f"{self._day.worker[worker].label} {self._doing(step)}"
            for worker, step in list(busy.items())[:_MOST_WORKERS_TOLD]
        ]
        if untold := len(busy) - len(told):
            told.append(f"{untold} more {'is' if untold == 1 else 'are'} busy too")
        sentence = f"No place was found for a start {start_text(care)}"
        if len(care.skills) > 1:
            sentence += f" with {len(care.skills)} people free together"
        sentences = [f"{sentence}: {listed(told)}." if told else f"{sentence}."]
        if len(able) - len(busy) >= len(care.skills):
            rules = [rule for rule in self._day.binding_constraints if self._binds(rule, care)]
            sentences += [self._rule(rule) for rule in rules[:_MOST_RULES_TOLD]]
        return " ".join(sentences)

    def _in_the_way(self, worker: Worker, care: Care) -> Step | None:
        """The stop nearest to the care's window, if no gap in the route as it stands holds it."""
        stops = [step for step in self._steps.get(worker.id, ()) if step.kind != "drive"]
        problem, number = self._problem, self._number[worker.id]
        duty, service = problem.duties[number], problem.service_index[care.id, 1]
        ends = [(self._site[step.site], problem.ticks(step.end)) for step in stops]
        starts = [(self._site[step.site], problem.ticks(step.start)) for step in stops]
        gaps = zip(
            [(duty.origin, duty.starts), *ends],
            [*starts, (duty.destination, duty.deadline)],
            strict=True,
        )
        if any(fits_between(problem, service, number, *gap) for gap in gaps):
            return None
        middle = (care.earliest_start + care.latest_start + care.duration) / 2
        return min(stops, key=lambda step: abs(step.start + step.end - 2 * middle), default=None)

    def _doing(self, step: Step) -> str:
        what = (
            f"does {care_label(self._day, step.id)}"
            if step.kind == "care"
            else f"has a {step.kind}"
        )
        return f"{what} at {clock(step.start)}"

    def _binds(self, rule: Constraint, care: Care) -> bool:
        others_planned = any(other in self._visits for other in rule.cares)
        return care.id in rule.cares and (rule.kind == "sync" or others_planned)

    def _rule(self, rule: Constraint) -> str:
        sentence = constraint_sentence(self._day, rule)
        if rule.kind == "sync":
            return f"It is planned with its synchronised partners or not at all: {sentence}"
        planned = [
            f"{other} is at {clock(stop.start)} with {self._day.worker[worker].label}"
            for other in rule.cares
            for worker, stop in self._visits.get(other, [])[:1]
        ]
        return (
            f"It must also keep this rule, where {listed(planned, _MOST_WORKERS_TOLD)}: {sentence}"
        )

"""How quickly a week's leave is repaired, and how little that disturbs."""

import random
import time

import hhc_core as hhc
from benchmarks.common import ROTA_MONDAY, Settings, head, row
from hhc_core.advise.week.answers import totals_of
from hhc_core.advise.week.changes import week_changes
from hhc_core.advise.week.repair import repair_week
from hhc_core.advise.week.standing_edits import with_absence
from hhc_core.model.week.whole import week_on
from hhc_core.solving.week.solve import solve_week

_SECONDS_TO_PLAN = 60
_TRIALS = 5


def leave(settings: Settings) -> None:
    """The time limit is each repair's. The busiest worker goes first, then others at random."""
    for name, _ in settings.records():
        standing = hhc.read_day(settings.folder / name).day
        week = week_on(standing, ROTA_MONDAY)
        plan = solve_week(week, hhc.Options(time_limit=_SECONDS_TO_PLAN, seed=settings.seed))
        before = totals_of(week, plan)
        teams = {(d, c): team for d, own in plan.days.items() for c, team in own.teams().items()}
        busiest, *rest = sorted(filter(before.work.get, before.work), key=lambda w: -before.work[w])
        head(
            f"{name}: away all week",
            "Their visits",
            "Repair, s",
            "Newly left out",
            "Others' visits that keep their worker and date, %",
            "and their time, %",
            "Added money",
        )
        for worker in (busiest, *random.Random(settings.seed).sample(rest, _TRIALS - 1)):
            began = time.perf_counter()
            changed = week_on(
                with_absence(standing, worker, ROTA_MONDAY, week.dates[-1]), ROTA_MONDAY
            )
            repaired = repair_week(changed, plan, ROTA_MONDAY, options=settings.options())
            seconds, after = time.perf_counter() - began, totals_of(changed, repaired)
            others = {visit for visit, team in teams.items() if worker not in team}
            changes = week_changes(changed, plan, repaired)
            kinds = [change.kind for change in changes if (change.old_date, change.care) in others]
            row(
                worker,
                len(teams) - len(others),
                seconds,
                sum(after.left_out) - sum(before.left_out),
                100 * (1 - sum(kind != "time" for kind in kinds) / len(others)),
                100 * (1 - len(kinds) / len(others)),
                after.money - before.money,
            )

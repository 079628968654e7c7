"""A week after an edit of its standing week."""

from dataclasses import replace

from hhc_core.model.day import Day
from hhc_core.model.editing.differences import rebased
from hhc_core.model.week.whole import Week, week_on


def changed_week(week: Week, standing: Day) -> Week:
    """Kept dates stay, and so does all in which `week` differs from what its standing week gave."""
    old, new = (week_on(each, week.monday, week.kept) for each in (week.standing, standing))
    days = {
        date: new.days[date]
        if own == old.days[date]
        else rebased(old.days[date], own, new.days[date])
        for date, own in week.days.items()
    }
    movable, contract_minutes = dict(new.movable), dict(new.contract_minutes)
    for care in movable.keys() & old.movable.keys() & week.movable.keys():
        waived = old.movable[care].times - week.movable[care].times
        movable[care] = replace(movable[care], times=max(0, movable[care].times - waived))
    for worker, minutes in week.contract_minutes.items():
        if worker in contract_minutes and (whole := old.contract_minutes.get(worker)):
            contract_minutes[worker] *= minutes / whole
    dropped = set(old.overnight) - set(week.overnight)
    overnight = tuple(rule for rule in new.overnight if rule not in dropped)
    return replace(
        new, days=days, movable=movable, contract_minutes=contract_minutes, overnight=overnight
    )

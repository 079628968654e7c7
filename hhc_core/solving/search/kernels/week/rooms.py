"""What a person's other dates leave for one duty: hours, rest, and pay that is due anyway."""

from hhc_core.solving.numba_tools.compiler import inlined, kernel
from hhc_core.solving.numba_tools.records import Array
from hhc_core.solving.search.kernels.state import NEVER, NONE, ProblemData, SearchState
from hhc_core.solving.search.kernels.trail import set_counter


@inlined
def room_of(data: ProblemData, search: SearchState, worker: int) -> Array:
    """Rooms are not undone, but worked out again once a route of that person has changed."""
    room, version = search.rooms[worker], search.counters[data.duties[worker].person]
    if room.version != version:
        _measure_room(data, search, worker)
        room.version = version
    return room


@kernel
def _measure_room(data: ProblemData, search: SearchState, worker: int) -> None:
    duty, room, rules = data.duties[worker], search.rooms[worker], data.rules[0]
    person = data.persons[duty.person]
    work_left, days_left, room.owed = person.max_work, person.max_days, person.contract
    room.begins_from, room.ends_by = -NEVER, NEVER
    for date in range(rules.dates):
        other = data.duty_on[duty.person, date]
        if other in (NONE, worker) or not search.routes[other].visits:
            continue
        route = search.routes[other]
        work_left, days_left = work_left - route.work, days_left - 1
        room.owed -= route.paid
        apart = abs(date - duty.date) * rules.day_length
        if date < duty.date:
            room.begins_from = max(room.begins_from, route.ends + duty.rest_before - apart)
        else:
            room.ends_by = min(room.ends_by, route.begins - data.duties[other].rest_before + apart)
    room.max_work = min(duty.max_work, work_left)
    room.max_visits = duty.max_visits if days_left > 0 else 0
    unused = min(rules.usual_addition, max(0, room.owed - search.routes[worker].paid))
    prepaid = person.pay_rate * unused // rules.usual_addition
    room.pay_rate = max(0, duty.pay_rate - prepaid)
    room.wait_rate = max(0, duty.wait_rate - prepaid * duty.pays_waiting)


@inlined
def note_hours(data: ProblemData, search: SearchState, worker: int, route: Array) -> None:
    """Copies the day that was just measured to its route, and charges the contract's shortfall."""
    day, tally, person = search.day[0], search.tally[0], data.duties[worker].person
    owed = room_of(data, search, worker).owed
    tally.cost += data.persons[person].pay_rate * (
        max(0, owed - day.paid) - max(0, owed - route.paid)
    )
    route.visits, route.begins, route.ends = day.visits, day.begins, day.ends
    route.work, route.paid = day.work, day.paid
    tally.versions += 1
    set_counter(search, person, tally.versions)


@inlined
def prepaid_value(data: ProblemData, search: SearchState, worker: int) -> int:
    """What the person's contract pays for, and their routes do not use."""
    unused = room_of(data, search, worker).owed - search.routes[worker].paid
    return int(data.persons[data.duties[worker].person].pay_rate * max(0, unused))

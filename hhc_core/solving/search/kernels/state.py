"""The arrays that the kernels work on.

The nodes are the problem's tasks, then each worker's departure, then each worker's return. A route
is a doubly linked list of the nodes that have a site. Pauses with no site hang in a chain on the
leg that follows a node.
"""

from typing import NamedTuple

from hhc_core.solving.numba_tools.records import Array, record

NONE = -1
NEVER = 1 << 60
SHORTLIST = 3  # How many slots for a task are kept for an exact trial.


NODE = record(
    "site",
    "duration",
    "opens",
    "closes",
    "due",
    "late_rate",
    "worst_from",  # A start after this counts toward the worst lateness.
    "promised",
    "delay_rate",
    "free_until",  # A start up to this costs nothing.
    "work",  # What it adds to a worker's load.
    "unit",  # NONE for a pause.
    "owner",
    "first_link",
    "end_link",
    "first_gap",
    "end_gap",
    # The rest matters only where starts are committed.
    "free_from",  # A start before this costs.
    "preferred",
    "preferred_rate",
    "advance_rate",
    "true_site",
    "skip_cost",
    "is_optional",
    "is_home_before",
    "is_home_after",
    "refund",  # Roughly the most by which inserting it can lower the cost.
    "least_pay",
    # The rest matters only in a week.
    "date",
    "series",
    "faces",  # The first of its patient's counters of visits, one for each person. Or NONE.
    "spread",  # The counter of its series' spread, or NONE.
)
# `ahead`: the other starts at least this long after this node. `behind`: the reverse.
LINK = record("other", "ahead", "behind", "is_exclusive", "is_same", "is_different")
GAP = record("closes", "reopens", "due")  # `due` is that of the window before.
DUTY = record(
    "departure",
    "table",
    "travel_rate",
    "fair_share",
    "idle_drive",
    # The rest matters only where starts are committed, and is named as in `Duty` and `Worked`.
    *("commutes", "is_out", "pay_rate", "wait_rate", "day_cost", "distance_rate"),
    *("max_work", "max_span", "max_visits", "break_task", "available"),
    *("has_worked", "began", "worked_until", "unpaid", "stretch_began", "break_start"),
    *("first_optional", "end_optional", "skip_costs"),  # Of its optional pauses.
    "shift_rate",  # The likely cost of a tick by which a link displaces one of its stops.
    "is_in_play",  # Not so in the other half of a plan that is halved.
    *("person", "date", "pays_waiting", "rest_before"),  # See `DatedDuty`.
)
PERSON = record("max_work", "max_days", "contract", "pay_rate")
SERIES = record("kept_first", "kept_last", "times", "days_apart")
UNIT = record(
    *("first_member", "end_member", "weight", "skip_cost", "difficulty", "is_hopeless"),
    "series",  # That of its first member if its date may change, and otherwise NONE.
)
RULES = record(
    "tasks",
    "services",
    "neighbours",
    "worst_late_rate",
    "balance_rate",
    "push_rate",  # The least that a tick of delay costs, once it costs anything.
    "most_repushes",
    "is_soft",  # Whether any start time has a cost.
    "commits",  # Whether starts are committed, because early is not best.
    "has_lags",
    "has_optional_units",
    "has_route_costs",  # Whether it can pay to use more workers, or fewer, as such.
    "shift_rate",
    "worst_idle_rate",
    "break_after",
    "break_length",
    *("is_week", "dates", "day_length", "face_cost", "regularity_rate"),
    "idle_cost",  # Of the contracts, and of the spreads on dates that are kept.
    "usual_addition",  # The paid time that one more visit tends to add.
)

STOP = record(
    "worker",  # NONE while the node is in no route.
    "next",
    "site",  # With `duration`, a copy of the node's, so that a scan reads stops alone.
    "duration",
    "pause",  # The next pause in the chain.
    "leg",  # The drive to `next`.
    "start",  # The earliest that every rule allows, or else the one committed to.
    "latest",  # A later start breaks this route, whatever the others do.
    "on_time",  # A later start makes something in this route cost more.
    "previous",
    "load",  # Kept at a departure.
    "turn",  # Exclusive services go in this order while times are being moved.
    "epoch",
    "node",
)
SLOT = record("after", "cut", "start", "turn", "estimate")
TALLY = record(
    "cost",
    "worst",
    "missing",
    "best_cost",
    "best_missing",
    "trail",
    "epoch",
    "queued",
    "loose",
    "pending",
    "absent",
    "stamp",
    "random",
    "total",  # With what `cost` leaves out: optional units, and the emptiest shift.
    "skipped",  # The skip costs of the units that are left out.
    "forgone",  # The same, for the pending units that this step has left out.
    "opened",  # A worker who must get the next service that this step inserts, or NONE.
    "closed",  # A worker who may get no service in this step, or NONE.
    *("route_trail", "versions", "wave", "idle_level", "idle_price"),
    *("counter_trail", "usual_from", "usual_until"),
    "pressure",  # The part of `cost` that only draws visits to the usual faces.
)

# The records below serve committed starts only.
ROUTE = record(
    *("version", "cost", "waiting_cost", "idle", "lateness", "epoch", "worker"),
    *("visits", "begins", "ends", "work", "paid"),  # Kept only in a week.
    "is_lawful",  # As it was adopted.
)
ROOM = record(
    *("version", "begins_from", "ends_by", "max_work", "max_visits"),
    "owed",  # The contract, less the paid time of the other dates.
    *("pay_rate", "wait_rate"),  # For estimates. They are lower while the contract is not used up.
)
CHANGE = record("counter", "value")
OUTLINE = record("version", "visits", "busy", "waiting", "longest_pause")
RANGE = record(
    "earliest",
    "latest",
    "unhurried",  # An earlier start makes it or a stop before it cost more.
    "on_time",  # A later start makes it or a stop after it cost more.
    "waited_before",  # The least waiting before it, for a start up to `no_wait_until`.
    "no_wait_until",
    "waited_after",  # The least waiting after it, for a start from `no_wait_from` on.
    "no_wait_from",
)
TURN = record("wave", "retimings", "is_queued")
ITEM = record(
    "node",
    "duration",
    "leg",  # The drive from the last place, or NONE for a pause without one.
    "drive",  # What is driven just before it.
    "start",
    *("lower", "upper", "due"),
    *("calm_from", "calm_until"),  # Between these it displaces no linked service.
    *("cheap_from", "cheap_until", "link_rate"),  # Between these, none at a cost.
    *("firm_from", "firm_until"),  # Between these, none that this wave has timed already.
    *("usual_from", "usual_until"),  # Between these it does not widen its series' spread.
    *("offset", "floor", "ceiling", "best"),  # See `best_times.py`.
)
KINK = record("at", "slope")
DAY = record(
    *("items", "kinks", "visits", "has_break"),
    *("first_anchor", "last_anchor"),
    *("opener", "closer"),  # The first and the last item within the working day.
    *("cost", "waiting_cost", "idle", "lateness", "begins", "ends", "work", "paid"),
    *("stretch_begins", "break_start", "unpaid_break"),
    *("overlong_stretches", "overlong_begins", "overlong_ends"),
)


class ProblemData(NamedTuple):
    """What never changes. The threads share it."""

    rules: Array
    nodes: Array
    links: Array
    gaps: Array
    duties: Array
    units: Array
    members: Array
    drives: Array
    drives_to: Array  # The same by destination, so that a scan reads along two rows.
    distances: Array
    fees: Array  # By task and person.
    seeds: Array  # The services around which a step may ruin.
    near: Array  # For each service, other nodes from the nearest in place and time.
    persons: Array
    duty_on: Array  # By person and date, or NONE.
    series: Array
    task_on: Array  # By series and date, or NONE.
    face_fees: Array  # For a visit to a patient, by how many that person makes already.
    counters: Array  # As they are while no service is planned.


class SearchState(NamedTuple):
    """One thread's plan, and its room to work."""

    tally: Array
    stops: Array
    trail: Array  # Stops as they were, so that a change can be undone.
    best: Array
    queue: Array  # Nodes whose start may delay others.
    loose: Array  # Nodes that may be able to start earlier.
    pending: Array  # Tasks to insert in this step: pauses, and one service of each unit.
    keys: Array
    tail: Array  # Tasks on their way to another route.
    absent: Array  # The units left out that may yet find a place.
    absences: Array  # For how many steps each unit has been left out.
    marks: Array  # A node is marked while this equals the tally's stamp.
    worker_marks: Array
    slots: Array
    lead_slots: Array
    routes: Array
    route_trail: Array
    outlines: Array  # By worker: a summary of the route, and the version that it describes.
    ranges: Array
    turns: Array  # By worker: their part in the present wave of retiming.
    day: Array  # The one route that is being timed, with its `items` and `kinks`.
    items: Array
    kinks: Array
    rooms: Array
    counters: Array  # The version of each person's routes, then spreads and visits. See `NODE`.
    counter_trail: Array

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
)
# `ahead`: the other starts at least this long after this node. `behind`: the reverse.
LINK = record("other", "ahead", "behind", "is_exclusive", "is_same", "is_different")
GAP = record("closes", "reopens")
DUTY = record("departure", "table", "travel_rate", "fair_share", "idle_drive")
UNIT = record("first_member", "end_member", "weight", "difficulty", "is_hopeless")
RULES = record(
    "tasks",
    "services",
    "neighbours",
    "worst_late_rate",
    "balance_rate",
    "push_rate",  # The least that a tick of delay costs, once it costs anything.
    "most_repushes",
    "is_soft",  # Whether any start time has a cost.
)

STOP = record(
    "worker",  # NONE while the node is in no route.
    "next",
    "site",  # With `duration`, a copy of the node's, so that a scan reads stops alone.
    "duration",
    "pause",  # The next pause in the chain.
    "leg",  # The drive to `next`.
    "start",  # The earliest that every rule allows.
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
    fees: Array
    seeds: Array  # The services around which a step may ruin.
    near: Array  # For each service, other nodes from the nearest in place and time.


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

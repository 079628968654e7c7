"""The arrays that labelling works on. The nodes are one worker's possible stops, and then home."""

from typing import NamedTuple

import numpy as np

from hhc_core.solving.numba_tools.records import Array, record

NONE = -1
NEVER = 1 << 60
FORBIDDING = 1e18
# Which labels are dropped: any that is later and dearer, only those proven useless, or none.
HASTY, EXACT, EVERY = 0, 1, 2

# A visit settles the obligation `clears` if that is open, and otherwise opens the one in `owes`.
NODE = record("opens", "closes", "duration", "due", "late_rate", "owes", "clears", "is_care")
OBLIGATION = record("node", floats=("penalty",))
TERMS = record(
    "home",
    "ends",
    "overtime_rate",
    "wait_rate",
    "free_waiting",  # The ticks of each route's waiting that are not charged.
    "pause_opens",
    "pause_closes",
    "pause_duration",  # 0 where the worker has no pause without a place.
    "owed_at_first",
    "obligations",
    "words",
    "bucket",  # The ticks in one step of `completion`.
    "buckets",
)
LABEL = record(
    "node",
    "parent",
    "time",  # The earliest start.
    "unhurried",  # The latest start that needs no more waiting than `waited`.
    "waited",
    "owed",
    "has_rested",
    "next_kept",
    floats=("cost",),
)
TALLY = record("labels", "waiting", "found", floats=("limit",))
FOUND = record("label", floats=("cost",))


class Graph(NamedTuple):
    terms: Array
    nodes: Array
    drives: Array
    prices: Array  # Of each arc, with the prize of the node that it enters taken off.
    last_starts: Array  # After a later start at one node, the other is out of reach.
    bars: Array  # For each node, the set of those that can never follow it.
    obligations: Array
    completion: Array  # By node and time, a lower limit on the price of getting home.


class Labels(NamedTuple):
    tally: Array
    labels: Array
    barred: Array  # For each label, the set of nodes that it cannot go on to.
    heap: Array
    kept: Array  # For each node, the last label that was extended from it.
    found: Array


def empty_labels(capacity: int, nodes: int) -> Labels:
    """Makes room for `capacity` labels. The system supplies the memory only as it is written to."""
    return Labels(
        tally=np.zeros(1, TALLY).view(np.recarray),
        labels=np.empty(capacity, LABEL).view(np.recarray),
        barred=np.empty(capacity * (1 + nodes // 63), np.int64),
        heap=np.empty(capacity, np.int64),
        kept=np.empty(nodes + 1, np.int64),
        found=np.empty(capacity, FOUND).view(np.recarray),
    )

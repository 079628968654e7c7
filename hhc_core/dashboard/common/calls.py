"""Whom to tell of changes, and what to say."""

from collections.abc import Iterable

from hhc_core.advise.reports.changes import Call
from hhc_core.dashboard import ui


def call_table(calls: Iterable[Call]) -> None:
    rows = ((f"{call.name} ({call.role})", call.phone, "\n".join(call.messages)) for call in calls)
    ui.table(("Call", "Phone", "Say"), rows)

"""Each worker's day, to print or to download."""

from hhc_core.dashboard import session
from hhc_core.dashboard.common.day_bar import day_bar, required_view
from hhc_core.dashboard.sheets import printing

stored = session.required_day()
day_bar(stored)
printing.sheets(stored, required_view(stored))

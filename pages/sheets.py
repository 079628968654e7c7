"""Each worker's day, to print or to download."""

from hhc_core.dashboard import session
from hhc_core.dashboard.views import printing
from hhc_core.dashboard.views.day_bar import day_bar, required_scene

stored = session.required_day()
day_bar(stored)
printing.sheets(stored, required_scene(stored))

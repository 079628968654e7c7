"""The standing week."""

from hhc_core.dashboard import session
from hhc_core.dashboard.week import week

week.page(session.required_day(may_be_week=True))

"""An agency's own lists of visits, staff and patients."""

from hhc_core.dashboard.views import importing

importing.page()

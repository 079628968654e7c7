"""An agency's own lists of visits, staff and patients."""

from hhc_core.dashboard.imports import importing

importing.page()

"""A week on paper: each person's week, the rota, calendars and the payroll."""

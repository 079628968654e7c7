"""What leaves the office: route sheets, schedules, calendars and tables."""

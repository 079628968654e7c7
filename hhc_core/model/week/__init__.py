"""The standing week, and the days that come from it."""

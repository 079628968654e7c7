"""Repairs of a whole week, and what a coordinator can ask about one."""

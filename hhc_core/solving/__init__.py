"""From a day to a checked plan. Nothing is imported here: the MIP's process must start quickly."""

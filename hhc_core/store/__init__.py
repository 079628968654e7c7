"""Days, their revisions and their plans, in one SQLite file."""

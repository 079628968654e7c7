"""Days and plans, to and from files."""

"""The parts of the Streets page."""

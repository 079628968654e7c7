"""The parts of the Route sheets page."""

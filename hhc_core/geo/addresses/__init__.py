"""From addresses to positions."""

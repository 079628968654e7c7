"""Changes to a day, and what they mean for its plan."""

"""Changes that a coordinator makes to a plan, one visit at a time."""

"""Planning a week in one solve."""

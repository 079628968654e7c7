"""What a coordinator asks of a plan: repair it, change it, explain it, compare it."""

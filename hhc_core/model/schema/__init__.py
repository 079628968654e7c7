"""What a day's cells may hold, and what must hold between its tables."""

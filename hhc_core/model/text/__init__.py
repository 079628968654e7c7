"""Times, dates and rows as people write and read them."""

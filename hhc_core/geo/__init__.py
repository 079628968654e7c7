"""Travel times between the sites of a day, and positions for their addresses."""

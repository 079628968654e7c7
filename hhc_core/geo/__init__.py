"""Travel times between the sites of a day."""

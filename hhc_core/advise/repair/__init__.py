"""Plans the rest of a day again, once something has happened."""

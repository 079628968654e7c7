"""What an earlier plan imposes on a new one: its past, its pins and its routes."""

"""How much input is accepted. Each limit is checked before the memory for it is taken."""

MEGABYTE = 1_000_000
FILE_BYTES = 50 * MEGABYTE
UNPACKED_BYTES = 100 * MEGABYTE
CELLS = 3_000_000  # In one file, all its tables together.
ROWS = 500_000  # In one table.
COLUMNS = 500
SERVICES = 10_000  # In one day.
STANDING_SERVICES = 70_000
WORKERS = 3_000

"""Day and Plan as frozen data, and the checker. Imports nothing else of this project."""

"""The models that python-mip solves: to improve a plan, and to prove it best."""

"""The pricing step of column generation: it finds a worker's cheapest routes at given prices.

A route's price is its cost less a prize for each task on it (its reduced cost). Finding the
cheapest is a shortest-path problem with time windows, which a compiled labelling algorithm solves.
"""

"""Bounds, proofs and better plans from models that choose among whole routes.

A column is one worker's route, as a variable of such a model. There are too many to list, so column
generation starts with a few and repeats two steps. The master, a linear programme over the routes
so far, gives each task a price (its dual value). Pricing then looks for routes that cost less than
the prices of their tasks, and adds them to the master.

A kind is a group of interchangeable workers, who share their columns.
"""

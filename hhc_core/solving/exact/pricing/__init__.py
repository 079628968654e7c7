"""Finds one worker's cheapest routes under given prices, by compiled labelling."""

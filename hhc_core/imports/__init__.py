"""Agencies' own lists: what their columns mean, and how they merge into a day or a week."""

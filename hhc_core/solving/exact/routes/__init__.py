"""Bounds, proofs and better plans from whole routes, by column generation."""

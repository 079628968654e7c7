"""Ruin and recreate, compiled with numba. docs/architecture.md walks through one step."""

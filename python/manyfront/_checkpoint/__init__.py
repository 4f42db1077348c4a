"""Saving a run's table and steps, reading them, and going on from them."""

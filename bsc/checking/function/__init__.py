"""Comparing a user's function with a correlation, and naming the slip when they differ."""

"""Recomputing the numbers that the reports print."""

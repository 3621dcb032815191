"""Checking users' own tables and functions against the register of correlations. Internal."""

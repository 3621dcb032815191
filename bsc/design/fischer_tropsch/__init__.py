"""The Fischer-Tropsch slurry reactor of the Altamira report."""

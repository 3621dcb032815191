"""The reports' design calculations, in SI, for use on any column."""

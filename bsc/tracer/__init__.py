"""Fitting mixing models to measured tracer curves, and the LaPorte tracer study's analysis of many detectors."""

from bsc.tracer.derived import Derived, derive

__all__ = ["Derived", "derive"]

"""The claims of the four reports: one module each, with a function `claims(source)`.

The library holds the right form of an equation. A misprinted form lives here, in the claim that exposes it.
"""

"""The `bsc` command."""

from bsc.cli.app import main

__all__ = ["main"]

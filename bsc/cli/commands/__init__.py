"""One module per command, named after it, with a function `command`.

`bsc --help` imports them all, so each imports numpy and other heavy modules inside its functions.
"""

"""Case files: TOML with units, run by `bsc run`. The file format is public; these modules are not."""

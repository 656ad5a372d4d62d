"""Scripts, not tests: run one with `python packaging/dev.py bench NAME`."""

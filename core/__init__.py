"""Everything Winterwork knows, with no screen. The public names are in `core.api`."""

__version__ = "2.0.0"

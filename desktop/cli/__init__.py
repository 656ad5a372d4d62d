"""The commands, for the office and for scripts."""

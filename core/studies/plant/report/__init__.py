"""The plant study's reports."""

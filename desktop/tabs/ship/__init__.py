"""The Ship tab."""

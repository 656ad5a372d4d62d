"""The Due tab."""

"""Renew them together? The group replacement rules of Dekker and others (1996)."""

"""Puts a report on paper or into a PDF."""

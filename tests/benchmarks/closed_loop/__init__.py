"""Simulated ships that follow the advice for three winters. Only `advice` imports the product."""

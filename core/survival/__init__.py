"""The mathematics of lives: distributions, fits, bounds, posteriors and renewal."""

"""Each kind of part's life model."""

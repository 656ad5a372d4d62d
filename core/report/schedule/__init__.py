"""What is due, and the rows to check."""

"""What one row says."""

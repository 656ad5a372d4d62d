"""What every layer needs: errors, progress, limits, formatting and packaged data."""

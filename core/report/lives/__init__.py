"""What the record says of each kind of part."""

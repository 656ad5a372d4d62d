"""Occasional questions, one module each: a plain function from records to a frozen result."""

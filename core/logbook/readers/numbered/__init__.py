"""Numbered parts that go round between cylinders, the workshop and the rack."""

"""Moved to `context`."""

"""A supplier's table of balises and telegrams: reading it, comparing it, and reviewing it."""

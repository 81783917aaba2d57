"""Anybody's design: a table of balises and telegrams, laid on a line as a plan."""

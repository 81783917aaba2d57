"""Accepting a site: what was read from its balises, held against the design."""

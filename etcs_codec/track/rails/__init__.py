"""The one model of the rails: stretches with lengths, on which everything has a place.

`model` is the network, and `walking` finds what lies ahead or behind on it. `laying` makes one of
a line's sheets, where `chainage` and `rows` turn km into places. `description`, `signalling`
and `danger_points` give what the sheets put on it.
"""

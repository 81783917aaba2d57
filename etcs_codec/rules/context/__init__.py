"""The context of a check: a stream of telegrams, or a design on its network, ready for rules."""

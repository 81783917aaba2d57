"""Driving an on-board unit over a plan, route by route. It holds no rule.

`journeys` says which routes are set, `encoders` what each group then sends, and `runs` what the
train holds on the way.
"""

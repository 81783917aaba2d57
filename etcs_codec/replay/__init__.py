"""A train passing balises: set a route, then run it, once or with every single loss."""

from etcs_codec.onboard import Event, Odometry
from etcs_codec.replay.events import Run
from etcs_codec.replay.route import Route, set_route
from etcs_codec.replay.running import run, sweep

__all__ = ["Event", "Odometry", "Route", "Run", "run", "set_route", "sweep"]

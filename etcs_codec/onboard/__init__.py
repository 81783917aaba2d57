"""A model of the on-board unit: what a train holds after the messages that it has received."""

from etcs_codec.onboard.authority import Timer
from etcs_codec.onboard.events import Event
from etcs_codec.onboard.messages import Message
from etcs_codec.onboard.odometry import Odometry
from etcs_codec.onboard.state import State
from etcs_codec.onboard.unit import Unit

__all__ = ["Event", "Message", "Odometry", "State", "Timer", "Unit"]

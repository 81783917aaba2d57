"""A model of the on-board unit: what a train holds after the messages that it has received."""

from etcs_codec.onboard.authority import PendingTimer
from etcs_codec.onboard.events import Event
from etcs_codec.onboard.messages import ReceivedMessage
from etcs_codec.onboard.odometry import Odometry
from etcs_codec.onboard.state import State
from etcs_codec.onboard.unit import Unit

__all__ = ["Event", "Odometry", "PendingTimer", "ReceivedMessage", "State", "Unit"]

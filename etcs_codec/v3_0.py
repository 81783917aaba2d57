"""The headers, packets and messages of system version 3.0, to build by keyword."""

from etcs_codec.codec.vocabulary import module_hooks

__getattr__, __dir__ = module_hooks("3.0")

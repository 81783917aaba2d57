"""The headers, packets and messages of system version 2.3, to build by keyword."""

from etcs_codec.codec.vocabulary import module_hooks

__getattr__, __dir__ = module_hooks("2.3")

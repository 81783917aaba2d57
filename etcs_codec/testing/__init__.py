"""Hypothesis strategies for telegrams, packets and radio messages, made from the definitions.

Every example is sound in structure, fits its medium and decodes to itself. Only `profiles` also
makes sense on a railway. An option that leaves nothing to draw raises `UsageError` at once.
"""

try:
    from etcs_codec.testing.profiles import profiles
    from etcs_codec.testing.strategies import packets, radio_messages, telegrams
except ModuleNotFoundError as error:
    raise ModuleNotFoundError(
        "etcs_codec.testing needs the `testing` extra: pip install hypothesis", name=error.name
    ) from None

__all__ = ["packets", "profiles", "radio_messages", "telegrams"]

"""Sorting telegrams into passages of a group, as a train does."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from etcs_codec.codec import RadioMessage, Telegram
from etcs_codec.errors import UsageError
from etcs_codec.information.groups import GroupMessage, direction_of
from etcs_codec.information.identity import GroupId, identity_of, position_of


def assemble_group(telegrams: Iterable[Telegram]) -> GroupMessage:
    """The message of one passage of one group, from its telegrams in the order received.

    A telegram that was read twice counts once. Missing or inconsistent balises are in `faults`.
    Raises `UsageError` for no telegrams, several groups, or two telegrams from one balise.
    """
    heard: dict[int, Telegram] = {}
    for telegram in telegrams:
        if isinstance(telegram, RadioMessage):
            raise UsageError("a radio message belongs to no group; assemble_groups passes over it")
        first = next(iter(heard.values()), telegram)
        if telegram is not first and _sender(telegram) != _sender(first):
            names = f"{identity_of(first)} and {identity_of(telegram)}"
            raise UsageError(f"telegrams of two groups, {names}; assemble_groups splits them")
        if heard.setdefault(position_of(telegram), telegram) != telegram:
            where = f"group {identity_of(first)}, N_PIG {position_of(telegram)}"
            raise UsageError(f"{where}: two different telegrams; assemble_groups splits them")
    return GroupMessage(tuple(heard.values()))


def assemble_groups(telegrams: Iterable[Telegram | RadioMessage]) -> Iterator[GroupMessage]:
    """Split a stream of telegrams into passages, lazily, and give the message of each.

    A passage goes on while the group is the same and N_PIG keeps rising or keeps falling. The
    same telegram again at once is a second reading of its balise, unless the train turns back.
    Radio messages, which a log may hold between two balises, belong to no group.
    """
    passage: list[Telegram] = []
    repeated = False
    for telegram in telegrams:
        if isinstance(telegram, RadioMessage):
            continue
        if passage and telegram == passage[-1]:
            repeated = True
            continue
        if passage and not _continues(passage, telegram):
            yield GroupMessage(tuple(passage))
            turned = repeated and _turns_back(passage, telegram)
            passage = passage[-1:] if turned else []
        passage.append(telegram)
        repeated = False
    if passage:
        yield GroupMessage(tuple(passage))


def _sender(telegram: Telegram) -> tuple[int, GroupId]:
    return telegram.header.Q_MEDIA, identity_of(telegram)


def _continues(passage: list[Telegram], telegram: Telegram) -> bool:
    if _sender(telegram) != _sender(passage[0]):
        return False
    return direction_of(map(position_of, (*passage, telegram))) is not None


def _turns_back(passage: list[Telegram], telegram: Telegram) -> bool:
    return len(passage) > 1 and telegram == passage[-2]

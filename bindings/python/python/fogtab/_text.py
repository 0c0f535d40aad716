"""Converts the arguments `encoding` and `replace`, which say how to read a text file."""

from collections.abc import Iterable, Mapping
from typing import TypeAlias

#: The value to read in place of each text, or rules that are written as "TEXT=VALUE".
Replacements: TypeAlias = Mapping[str, str | float | None] | Iterable[str]
TextOptions: TypeAlias = list[tuple[str, str]]


def text_options(encoding: str | None, replace: Replacements = ()) -> TextOptions:
    if isinstance(replace, Mapping):
        replace = [f"{text}={'' if value is None else value}" for text, value in replace.items()]
    options = [("replace", rule) for rule in ([replace] if isinstance(replace, str) else replace)]
    return options if encoding is None else [*options, ("encoding", encoding)]

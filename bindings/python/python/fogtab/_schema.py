"""Argument names, from the input schema that all the language bindings share."""

from collections.abc import Container

from . import _native

_INPUTS = _native.inputs()


def keys(
    task: str, *, passed: str | None = None, groups: Container[str] | None = None
) -> list[str]:
    """List the arguments of a task. `passed` is "array", "number", "text" or "object"."""
    return [
        key
        for key, passing, group, tasks in _INPUTS
        if task in tasks and passed in (None, passing) and (groups is None or group in groups)
    ]

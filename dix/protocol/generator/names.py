"""Spells xcb-proto's names the way the C++ code does."""

import re

RESERVED = frozenset(
    "and auto bool case char class const default delete double explicit float int linux long namespace new not "
    "operator or private register return short signed static switch template this union unix unsigned virtual void "
    "xor".split()
)


def snake_case(name: str) -> str:
    words = re.sub(r"(?<=[a-z0-9])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])", "_", name).lower()
    if words[0].isdigit():
        return f"n{words}"
    return f"{words}_" if words in RESERVED else words


def type_name(name: str) -> str:
    """The core protocol writes its structures in capitals."""
    return name.capitalize() if name.isupper() else name

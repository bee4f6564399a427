"""Writes a protocol's messages as text, for code that walks them at run time. dix/trace/description.cpp reads it.

Text costs no relocations and no memory until it is used. Each message is one line, whole in itself:

    KIND NAME NUMBER DETAIL { MEMBER... }
    MEMBER:  number NAME SIZE MEANING RESOURCE { LABEL VALUE... }  |  structure NAME { MEMBER... }  |  pad SIZE
          |  align SIZE  |  list NAME FORMULA { MEMBER }  |  when NAME FORMULA { MEMBER... }
    FORMULA: NUMBER  |  field NAME  |  element  |  rest  |  sum LIST FORMULA  |  OPERATOR FORMULA...

Members start at the message's first byte. DETAIL is the second byte of events that share a code, and -1 for others.
"""

from dataclasses import replace
from typing import Iterator, Optional, Union
from xml.etree.ElementTree import Element

from encoders import event_code
from model import Case, Enum, Field, List, Member, Module, Pad, Record, Scalar, Switch
from names import snake_case

MEANINGS = {"char": "character", "bool": "boolean", "x::Id": "id", "x::Atom": "atom"}


def describe(module: Module) -> Iterator[str]:
    for record in module.records:
        if record.kind != "struct" and not record.is_variant:
            number = event_code(record, module) if record.kind == "event" else record.number
            name = record.name.removesuffix("Event" if "event" in record.kind else "Reply" * (record.kind == "reply"))
            for detail in record.details or [-1]:
                yield f"{record.kind} {name} {number} {detail} {{ {' '.join(_whole(record, module))} }}"


def _whole(record: Record, module: Module) -> list[str]:
    members = [_member(member, module) for member in record.members]
    second_byte, rest = members[0] if members else "pad 1", members[1:]
    if record.kind == "reply":
        return ["pad 1", second_byte, "pad 2", "number length 4 length - { }", *rest]
    if record.kind == "generic_event":
        return ["pad 4", "number length 4 length - { }", "pad 2", *members]
    if (record.kind == "request" and not module.is_core) or (record.kind == "event" and module.shares_event_code):
        return ["pad 4", *members]
    return ["pad 1", second_byte, "pad 2", *rest] if record.has_sequence else ["pad 1", *members]


def _member(member: Member, module: Module) -> str:
    if isinstance(member, Pad):
        return f"align {member.alignment}" if member.alignment else f"pad {member.size}"
    if isinstance(member, Field):
        if member.is_derived and isinstance(member.type, Scalar):
            return f"number {member.name} {member.type.size} length - {{ }}"
        return _value(member.name, member.type, member.labels, module)
    if isinstance(member, List):
        length = "rest" if member.length is None else _formula(member.length, module)
        return f"list {member.name} {length} {{ {_value('-', member.type, None, module)} }}"
    if isinstance(member, Switch):
        return " ".join(_case(member, case, module) for case in member.cases)
    return ""


def _members(members: list[Member], module: Module) -> str:
    return f"{{ {' '.join(_member(member, module) for member in members)} }}"


def _value(name: str, kind: Union[Scalar, Record], labels: Optional[Enum], module: Module) -> str:
    if isinstance(kind, Record):
        return f"structure {name} {_members(kind.members, module)}"
    meaning = MEANINGS.get(kind.held_as, "integer" if kind.wire.startswith("std::int") else "natural")
    if labels and labels.has_bits:
        meaning = "bits"
    # Atoms have their names from the server.
    items = labels.items if labels and meaning != "atom" else {}
    pairs = "".join(f"{label} {value} " for label, value in items.items())
    return f"number {name} {kind.size} {meaning} {kind.resource or '-'} {{ {pairs}}}"


def _case(switch: Switch, case: Case, module: Module) -> str:
    selector = _formula(switch.selector, module)
    tests = [f"{'&' if case.is_bit else '=='} {selector} {_formula(value, module)}" for value in case.values]
    members = [_in_slot(member) for member in case.members] if module.is_core else case.members
    return f"when {case.name or '-'} {'| ' * (len(tests) - 1)}{' '.join(tests)} {_members(members, module)}"


def _in_slot(member: Member) -> Member:
    """A VALUE of the core protocol takes four bytes, whatever its type."""
    if isinstance(member, Field) and isinstance(member.type, Scalar):
        return replace(member, type=replace(member.type, size=4))
    return member


def _formula(node: Element, module: Module) -> str:
    text = (node.text or "").strip()
    operands = " ".join(_formula(child, module) for child in node)
    if node.tag == "value":
        return str(int(text, 0))
    if node.tag == "enumref":
        return str(module.find_enum(node.attrib["ref"]).items[text])
    if node.tag == "fieldref":
        return f"field {snake_case(text)}"
    if node.tag == "listelement-ref":
        return "element"
    if node.tag == "sumof":
        return f"sum {snake_case(node.attrib['ref'])} {operands or 'element'}"
    return f"{node.get('op', node.tag)} {operands}"

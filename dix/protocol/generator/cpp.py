"""The C++ types and expressions that stand for parts of the model."""

from typing import Union
from xml.etree.ElementTree import Element

from model import Case, Enum, Field, List, Module, Record, Scalar, Switch, is_plain
from names import snake_case


def indent(lines: list[str]) -> list[str]:
    return [f"    {line}" if line else "" for line in lines]


def block(head: str, lines: list[str], end: str = "}") -> list[str]:
    return [f"{head} {{", *indent(lines), end]


def element_type(item: Union[Scalar, Record]) -> str:
    return item.wire if isinstance(item, Scalar) else f"{item.namespace}::{item.name}"


def enum_type(enum: Enum) -> str:
    return f"{enum.namespace}::{enum.name}"


def field_type(field: Field) -> str:
    if field.enum:
        return enum_type(field.enum)
    if isinstance(field.type, Record):
        return element_type(field.type)
    return "std::uint32_t" if field.mask else field.type.held_as


def list_type(member: List, owner: Record) -> str:
    """Requests view the input buffer. Everything else owns its lists."""
    element = element_type(member.type)
    if member.fixed_length is not None and isinstance(member.type, Scalar):
        return f"std::array<{element}, {member.fixed_length}>"
    if owner.kind == "request" and is_plain(member.type):
        return {"char": "std::string_view", "std::uint8_t": "wire::Bytes"}.get(element, f"wire::List<{element}>")
    return "std::string" if element == "char" else f"std::vector<{element}>"


def all_bits(enum: Enum) -> str:
    bits = 0
    for value in enum.items.values():
        bits |= value
    return hex(bits)


def expression(node: Element, module: Module, scope: dict[str, str]) -> str:
    """Computes a length or a selector. `scope` gives the C++ expression for each member met so far."""
    text = (node.text or "").strip()
    if node.tag == "value":
        return f"wire::Count{{{text}}}"
    if node.tag == "fieldref":
        return f"static_cast<wire::Count>({scope[snake_case(text)]})"
    if node.tag == "enumref":
        return hex(module.find_enum(node.attrib["ref"]).items[text])
    if node.tag == "listelement-ref":
        return "static_cast<wire::Count>(element)"
    if node.tag == "sumof":
        inner = {snake_case(ref.text or ""): f"element.{snake_case(ref.text or '')}" for ref in node.iter("fieldref")}
        term = expression(node[0], module, inner) if len(node) else "element"
        return f"wire::sum_of({scope[snake_case(node.attrib['ref'])]}, [](const auto& element) {{ return {term}; }})"
    operands = [expression(child, module, scope) for child in node]
    if node.tag == "op":
        return f"({operands[0]} {node.attrib['op']} {operands[1]})"
    if node.tag == "unop":
        return f"({node.attrib['op']}{operands[0]})"
    if node.tag == "popcount":
        return f"static_cast<wire::Count>(std::popcount({operands[0]}))"
    raise NotImplementedError(f"{module.name}.xml: the expression <{node.tag}>")


def owner_within(owner: str, switch: Switch, case: Case) -> str:
    return f"{owner}{switch.name}.{case.name}." if case.name else f"{owner}{switch.name}."


def case_condition(selector: str, values: list[str], is_bit: bool) -> str:
    if is_bit:
        return f"if ({selector} & ({' | '.join(values)}))"
    return f"if ({' || '.join(f'{selector} == {value}' for value in values)})"

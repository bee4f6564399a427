"""Turns the XML of one protocol into a Module."""

from typing import Callable, Optional, Union
from xml.etree.ElementTree import Element

from model import Case, Descriptor, Enum, Field, List, Member, Module, Pad, Record, Scalar, Switch, size_of, walk
from names import snake_case, type_name

BYTE = Scalar("std::uint8_t", 1, "int")
CHAR = Scalar("char", 1, "char")
PRIMITIVES: dict[str, Union[Scalar, Record]] = {
    "void": BYTE,
    "BYTE": BYTE,
    "CARD8": BYTE,
    "char": CHAR,
    "BOOL": Scalar("std::uint8_t", 1, "bool"),
    "INT8": Scalar("std::int8_t", 1, "int"),
    "INT16": Scalar("std::int16_t", 2, "int"),
    "INT32": Scalar("std::int32_t", 4, "int"),
    "CARD16": Scalar("std::uint16_t", 2, "int"),
    "CARD32": Scalar("std::uint32_t", 4, "std::uint32_t"),
    "CARD64": Scalar("std::uint64_t", 8, "std::uint64_t"),
    # The server computes nothing with GLX's floating-point numbers, so they stay as bits.
    "float": Scalar("std::uint32_t", 4, "std::uint32_t"),
    "double": Scalar("std::uint64_t", 8, "std::uint64_t"),
    "BOOL32": Scalar("std::uint32_t", 4, "bool"),
    "ATOM": Scalar("std::uint32_t", 4, "x::Atom"),
}
MEMBER_TAGS = ("field", "exprfield", "list", "pad", "fd", "switch")
IGNORED_TAGS = ("doc", "reply", "enumref", "required_start_align", "length")


def parse_module(name: str, root: Element, load: Callable[[str], Module]) -> Module:
    module = Module(name, root.get("extension-xname", ""), "x" if name == "xproto" else f"x::{name}")
    if module.is_core:
        module.types.update(PRIMITIVES)
    else:
        module.imports = [load("xproto"), *(load(element.text or "") for element in root.findall("import"))]
    for element in root.findall("enum"):
        module.enums[element.attrib["name"]] = _parse_enum(module, element)
    parser = _Parser(module, root)
    for element in root:
        parser.declare(element)
    return module


def _parse_enum(module: Module, element: Element) -> Enum:
    items = {}
    for item in element.findall("item"):
        number = int(item[0].text or "", 0)
        items[item.attrib["name"]] = 1 << number if item[0].tag == "bit" else number
    return Enum(element.attrib["name"], module.namespace, items, element.find("item/bit") is not None)


class _Parser:
    def __init__(self, module: Module, root: Element) -> None:
        self.module = module
        self.root = root
        self.declared: set[Element] = set()

    def declare(self, element: Element) -> None:
        if element in self.declared:
            return
        self.declared.add(element)
        module, name = self.module, element.get("name", "")
        if element.tag in ("xidtype", "xidunion"):
            module.types.setdefault(name, Scalar("std::uint32_t", 4, "x::Id", name))
        elif element.tag == "typedef":
            module.types.setdefault(element.attrib["newname"], self._type(element.attrib["oldname"]))
        elif element.tag == "struct":
            module.types[name] = self._record("struct", type_name(name), self._members(element))
        elif element.tag == "union":
            module.types[name] = self._record("struct", type_name(name), [self._raw_bytes(element)])
        elif element.tag == "request":
            self._request(element)
        elif element.tag in ("event", "eventcopy"):
            self._event(element)
        elif element.tag in ("error", "errorcopy") and int(element.attrib["number"]) >= 0:  # Others are mere layouts.
            module.errors[name.removeprefix("Bad")] = int(element.attrib["number"])

    def _type(self, name: str) -> Union[Scalar, Record]:
        # An overlay's additions come last in the file, after the elements that use them.
        for element in self.root:
            if element.tag in ("struct", "xidtype") and element.get("name") == name:
                self.declare(element)
        return self.module.find_type(name)

    def _record(self, kind: str, name: str, members: list[Member]) -> Record:
        _find_length_fields(members)
        record = Record(kind, name, self.module.namespace, members)
        self.module.records.append(record)
        return record

    def _request(self, element: Element) -> None:
        name = element.attrib["name"]
        records = [self._record("request", name, self._members(element))]
        records += [self._record("reply", f"{name}Reply", self._members(reply)) for reply in element.findall("reply")]
        for record in records:
            record.number = int(element.attrib["opcode"])
            record.is_variant = element.get("variant") == "true"
            if record.kind == "reply" and self.module.name == "xinput":  # Its replies repeat the request's opcode.
                record.members[0] = Field("opcode", BYTE, constant=record.number)

    def _event(self, element: Element) -> None:
        layout = self.root.find(f"event[@name='{element.get('ref', element.attrib['name'])}']")
        assert layout is not None
        kind = "generic_event" if layout.get("xge") == "true" else "event"
        members = self._members(layout)[1 if self.module.shares_event_code else 0:]
        record = self._record(kind, f"{element.attrib['name']}Event", members)
        record.number = int(element.attrib["number"])
        record.has_sequence = layout.get("no-sequence-number") != "true"
        details = str(record.number) if self.module.shares_event_code else element.get("details", "")
        record.details = [int(detail) for detail in details.split()]

    def _raw_bytes(self, union: Element) -> List:
        """Which alternative a union holds is not in the description, so it stays as bytes."""
        length = Element("value")
        length.text = str(max(size_of(member) or 0 for member in self._members(union)))
        return List("bytes", BYTE, length)

    def _members(self, parent: Element) -> list[Member]:
        for child in parent:
            if child.tag not in MEMBER_TAGS + IGNORED_TAGS:
                raise NotImplementedError(f"{self.module.name}.xml: <{child.tag}> in {parent.get('name')}")
        return [self._member(child) for child in parent if child.tag in MEMBER_TAGS]

    def _member(self, element: Element) -> Member:
        if element.tag == "pad":
            return Pad(int(element.get("bytes", 0)), int(element.get("align", 0)))
        name = snake_case(element.attrib["name"])
        if element.tag == "fd":
            return Descriptor(name)
        if element.tag == "switch":
            return Switch(name, element[0], [self._case(case) for case in element if case.tag in ("bitcase", "case")])
        element_type = self._type(element.attrib["type"])
        if element.tag == "list":
            return List(name, element_type, element[0] if len(element) else None)
        mask = self.module.find_enum(element.attrib["mask"]) if "mask" in element.attrib else None
        field = Field(name, element_type, self._closed_enum(element), mask, size_unit=int(element.get("size-in", 0)))
        for key in ("enum", "altenum", "mask", "altmask"):
            if key in element.attrib:
                field.labels = self.module.find_enum(element.attrib[key])
        return field

    def _case(self, element: Element) -> Case:
        case = Case(element.findall("enumref"), element.tag == "bitcase", self._members(element))
        if "name" in element.attrib:
            case.name = snake_case(element.attrib["name"])
            _find_length_fields(case.members)
        return case

    def _closed_enum(self, element: Element) -> Optional[Enum]:
        enum = self.module.find_enum(element.attrib["enum"]) if "enum" in element.attrib else None
        # Several descriptions say enum= of what is really a mask.
        if enum is None or enum.has_bits:
            return None
        enum.is_closed = True
        return enum


def _find_length_fields(members: list[Member]) -> None:
    expressions = [member.length for member in walk(members) if isinstance(member, List)]
    expressions += [member.selector for member in walk(members) if isinstance(member, Switch)]
    uses = [snake_case(ref.text or "") for e in expressions if e is not None for ref in e.iter("fieldref")]
    fields = {member.name: member for member in members if isinstance(member, Field)}
    for member in members:
        if isinstance(member, List) and member.length is not None and member.length.tag == "fieldref":
            name = snake_case(member.length.text or "")
            if name in fields and uses.count(name) == 1:
                fields[name].length_of = member

"""What a protocol description says, free of XML and of C++ syntax."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Iterator, Optional, Union
from xml.etree.ElementTree import Element


@dataclass(frozen=True)
class Scalar:
    wire: str  # The C++ type of the same size as the field.
    size: int
    held_as: str  # The C++ type of the member: int wherever that holds every value, so handlers need no casts.
    resource: str = ""  # For an ID, what it names.


@dataclass
class Enum:
    name: str
    namespace: str
    items: dict[str, int]
    has_bits: bool
    # Whether some field must hold one of its values. Other enums are just sets of constants.
    is_closed: bool = False


@dataclass
class Field:
    name: str
    type: Union[Scalar, Record]
    enum: Optional[Enum] = None
    mask: Optional[Enum] = None
    # The list whose length this field gives and nothing else. Such a field exists on the wire only.
    length_of: Optional[List] = None
    # So does a field that gives the size of its own structure in these units, and one whose value is fixed.
    size_unit: int = 0
    constant: Optional[int] = None
    # Names for some or all of its values, for people to read.
    labels: Optional[Enum] = None

    @property
    def is_derived(self) -> bool:
        return self.length_of is not None or self.size_unit != 0 or self.constant is not None


@dataclass
class List:
    name: str
    type: Union[Scalar, Record]
    length: Optional[Element]

    @property
    def fixed_length(self) -> Optional[int]:
        return int(self.length.text or "", 0) if self.length is not None and self.length.tag == "value" else None


@dataclass
class Pad:
    size: int = 0
    alignment: int = 0


@dataclass
class Descriptor:
    """A file descriptor, which travels beside the bytes."""

    name: str


@dataclass
class Case:
    values: list[Element]
    is_bit: bool
    members: list[Member]
    # A named case is a structure of its own. The members of others are optional members of the switch.
    name: str = ""


@dataclass
class Switch:
    name: str
    selector: Element
    cases: list[Case]


Member = Union[Field, List, Pad, Descriptor, Switch]


@dataclass
class Record:
    """A structure, request, reply or event."""

    kind: str
    name: str
    namespace: str
    members: list[Member]
    number: int = 0
    has_sequence: bool = True
    # For an event that shares its code with others, the values that its second byte can have.
    details: list[int] = field(default_factory=list)
    # Whether it is an older layout of another request or reply with the same opcode.
    is_variant: bool = False


@dataclass
class Module:
    name: str
    wire_name: str
    namespace: str
    imports: list[Module] = field(default_factory=list)
    types: dict[str, Union[Scalar, Record]] = field(default_factory=dict)
    enums: dict[str, Enum] = field(default_factory=dict)
    records: list[Record] = field(default_factory=list)
    errors: dict[str, int] = field(default_factory=dict)
    major_opcode: int = 0
    first_event: int = 0
    first_error: int = 0

    @property
    def is_core(self) -> bool:
        return self.name == "xproto"

    @property
    def shares_event_code(self) -> bool:
        """XKEYBOARD has one event code, and tells its events apart by their second byte."""
        return self.name == "xkb"

    def visible(self, name: str) -> Iterator[tuple[Module, str]]:
        """The modules in which to look up a name, which may carry a 'module:' prefix."""
        prefix, _, bare = name.rpartition(":")
        if prefix in ("", self.name):
            yield self, bare
        for imported in self.imports:
            yield from imported.visible(name)

    def find_type(self, name: str) -> Union[Scalar, Record]:
        return next(module.types[bare] for module, bare in self.visible(name) if bare in module.types)

    def find_enum(self, name: str) -> Enum:
        return next(module.enums[bare] for module, bare in self.visible(name) if bare in module.enums)


def size_of(item: Union[Member, Scalar, Record]) -> Optional[int]:
    """The size on the wire, if it is always the same."""
    if isinstance(item, Scalar):
        return item.size
    if isinstance(item, Field):
        return size_of(item.type)
    if isinstance(item, Pad):
        return None if item.alignment else item.size
    if isinstance(item, List):
        element = size_of(item.type)
        return None if element is None or item.fixed_length is None else element * item.fixed_length
    if isinstance(item, Record):
        sizes = [size_of(member) for member in item.members]
        return None if None in sizes else sum(size or 0 for size in sizes)
    return None


def fixed_runs(members: list[Member]) -> Iterator[list[Member]]:
    """Groups neighbouring numbers and fixed padding, so that their room is checked once. Other members stand alone.

    A mask ends its run, because its BadValue goes before a BadLength for the fields that follow it.
    """
    run: list[Member] = []
    for member in members:
        if run and not (is_number_or_padding(member) and is_number_or_padding(run[-1]) and not _is_mask(run[-1])):
            yield run
            run = []
        run.append(member)
    if run:
        yield run


def is_number_or_padding(member: Member) -> bool:
    if isinstance(member, Field):
        return isinstance(member.type, Scalar)
    return isinstance(member, Pad) and not member.alignment


def _is_mask(member: Member) -> bool:
    return isinstance(member, Field) and member.mask is not None


def is_plain(item: Union[Member, Scalar, Record]) -> bool:
    """Whether any bytes of the right size are a valid value, so that decoding can wait until it is read."""
    if size_of(item) is None:
        return False
    if isinstance(item, Field):
        return item.enum is None and not item.is_derived and is_plain(item.type)
    if isinstance(item, List):
        return isinstance(item.type, Scalar)
    if isinstance(item, Record):
        return all(is_plain(member) for member in item.members)
    return True


def walk(members: list[Member]) -> Iterator[Member]:
    for member in members:
        yield member
        if isinstance(member, Switch):
            for case in member.cases:
                yield from walk(case.members)

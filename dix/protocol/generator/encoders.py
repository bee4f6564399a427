"""Writes the functions that put replies, events and structures on the wire."""

from typing import Iterator

from cpp import block, case_condition, element_type, expression, owner_within
from model import (Descriptor, Field, List, Member, Module, Pad, Record, Scalar, Switch, fixed_runs,
                   is_number_or_padding, size_of)


def encoder(record: Record, module: Module) -> list[str]:
    writer, members = _Encoder(module), record.members
    if record.kind == "reply":
        if members and not (is_number_or_padding(members[0]) and size_of(members[0]) == 1):
            raise NotImplementedError(f"{module.name}.xml: {record.name} does not start with a field of one byte")
        header = ["fields = out.header(wire::reply_code);", *writer.stores(members[:1], 1, "this->")]
        lines = [*header, *writer.members(members[1:], "this->")]
    elif record.kind == "generic_event":
        header = ["fields = out.header(wire::generic_event_code);",
                  f"fields.store<std::uint8_t>(1, {module.major_opcode});",
                  "out.write<std::uint16_t>(this->event_type);"]
        lines = [*header, *writer.members(members, "this->")]
    else:
        lines = _with_own_size(record, writer.members(members, "this->"))
    return block(f"void {record.name}::encode([[maybe_unused]] wire::Writer& out) const",
                 ["[[maybe_unused]] wire::FieldWriter fields;", *lines])


def _with_own_size(record: Record, lines: list[str]) -> list[str]:
    offset = 0
    for member in record.members:
        if isinstance(member, Field) and member.size_unit:
            size = f"(out.size() - start) / {member.size_unit}"
            patch = f"out.patch<{element_type(member.type)}>(start + {offset}, {size});"
            return ["const auto start = out.size();", *lines, patch]
        offset += size_of(member) or 0
    return lines


def event_code(record: Record, module: Module) -> int:
    return module.first_event + (0 if module.shares_event_code else record.number)


def event_layout(record: Record, module: Module) -> str:
    starts = {2: 1 << 2 if record.has_sequence else 0, 4: 0}
    for offset, scalar, _ in _event_scalars(record, module):
        if scalar.size > 1:
            starts[scalar.size] |= 1 << offset
    return f"wire::EventLayout{{{hex(starts[2])}, {hex(starts[4])}}}"


def event_encoder(record: Record, module: Module) -> list[str]:
    lines = [f"wire::Event encoded{{.layout = {event_layout(record, module)}}};", "encoded.bytes[0] = code;"]
    if module.shares_event_code:
        lines.append(f"encoded.bytes[1] = {record.number};")
    for offset, scalar, value in _event_scalars(record, module):
        lines.append(f"wire::store<{scalar.wire}>(&encoded.bytes[{offset}], {value}, wire::Order::native);")
    return block(f"{record.name}::operator wire::Event() const", [*lines, "return encoded;"])


def _event_scalars(record: Record, module: Module) -> Iterator[tuple[int, Scalar, str]]:
    if module.shares_event_code:
        yield from _scalars(record.members, 4, "this->")
    elif record.has_sequence:
        yield from _scalars(record.members[:1], 1, "this->")
        yield from _scalars(record.members[1:], 4, "this->")
    else:
        yield from _scalars(record.members, 1, "this->")


def _scalars(members: list[Member], offset: int, owner: str) -> Iterator[tuple[int, Scalar, str]]:
    """The offset, type and C++ expression of every number in members of fixed size."""
    for member in members:
        if isinstance(member, (Field, List)):
            suffixes = [f"[{i}]" for i in range(member.fixed_length or 0)] if isinstance(member, List) else [""]
            for index, suffix in enumerate(suffixes):
                at, value = offset + index * (size_of(member.type) or 0), owner + member.name + suffix
                if isinstance(member.type, Scalar):
                    yield at, member.type, value
                else:
                    yield from _scalars(member.type.members, at, f"{value}.")
        offset += size_of(member) or 0


class _Encoder:
    def __init__(self, module: Module) -> None:
        self.module = module
        self.scope: dict[str, str] = {}

    def members(self, members: list[Member], owner: str, optional: bool = False) -> list[str]:
        lines = []
        for run in fixed_runs(members):
            member = run[0]
            if is_number_or_padding(member):
                size = sum(size_of(each) or 0 for each in run)
                lines += [f"fields = out.fields({size});", *self.stores(run, 0, owner, optional)]
            elif isinstance(member, Pad):
                lines.append(f"out.align({member.alignment});")
            elif isinstance(member, Field):
                lines.append(f"{self._value(member, owner, optional)}.encode(out);")
            elif isinstance(member, List):
                lines.append(self._list(member, owner))
            elif isinstance(member, Descriptor):
                lines.append(f"out.descriptor({owner}{member.name});")
            else:
                lines += self._switch(member, owner)
        return lines

    def stores(self, run: list[Member], offset: int, owner: str, optional: bool = False) -> list[str]:
        """Puts the numbers of a run into `fields`, from `offset` on."""
        lines = []
        for member in run:
            if isinstance(member, Field):
                value = self._value(member, owner, optional)
                lines.append(f"fields.store<{element_type(member.type)}>({offset}, {value});")
            offset += size_of(member) or 0
        return lines

    def _value(self, field: Field, owner: str, optional: bool) -> str:
        element, value = element_type(field.type), owner + field.name
        if field.length_of:
            value = f"wire::count_within<{element}>({owner}{field.length_of.name})"
        elif field.is_derived:
            value = str(field.constant or 0)
        elif optional:
            value += ".value()"
        self.scope[field.name] = value
        return value

    def _list(self, member: List, owner: str) -> str:
        value = self.scope[member.name] = owner + member.name
        length = member.length
        # A list that is measured by the reply's own length is what decides that length.
        if length is None or ("length" not in self.scope and any(ref.text == "length" for ref in length.iter())):
            count = f"{value}.size()"
        else:
            count = expression(length, self.module, self.scope)
        return f"out.list<{element_type(member.type)}>({value}, {count});"

    def _switch(self, switch: Switch, owner: str) -> list[str]:
        selector, lines = expression(switch.selector, self.module, self.scope), []
        for case in switch.cases:
            values = [expression(value, self.module, self.scope) for value in case.values]
            members = self.members(case.members, owner_within(owner, switch, case), optional=not case.name)
            lines += block(case_condition(selector, values, case.is_bit), members)
        return lines
